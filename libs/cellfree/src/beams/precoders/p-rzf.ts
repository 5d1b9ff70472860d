import { centralisedPrecoder } from '../centralised.js';

/** Partial regularised zero-forcing: partial MMSE that takes the estimates for the truth. */
export const partialRzf = centralisedPrecoder({
  suppresses: 'served',
  hasErrors: false,
  isRegularised: true,
});
