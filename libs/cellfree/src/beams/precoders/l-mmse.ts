import { localPrecoder } from '../local.js';

/** Local MMSE: each AP alone, against all users. */
export const localMmse = localPrecoder('all');
