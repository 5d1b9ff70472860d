import { localPrecoder } from '../local.js';

/** Local partial MMSE: each AP alone, against the users that it serves. */
export const localPartialMmse = localPrecoder('served');
