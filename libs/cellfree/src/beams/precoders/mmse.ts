import { centralisedPrecoder } from '../centralised.js';

/** Minimum mean square error, over a user's cluster and against all users. */
export const mmse = centralisedPrecoder({
  suppresses: 'all',
  hasErrors: true,
  isRegularised: true,
});
