import { centralisedPrecoder } from '../centralised.js';

/** Partial MMSE: only against the users that share an AP with the beam's own. */
export const partialMmse = centralisedPrecoder({
  suppresses: 'served',
  hasErrors: true,
  isRegularised: true,
});
