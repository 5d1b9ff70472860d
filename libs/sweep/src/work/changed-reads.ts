import { digestRead, findAllowed } from '@libs/user-code';
import type { Sweep } from '../plan/sweep.js';
import { splitRead } from '../summary/code.js';
import type { Ledger } from './ledger.js';

/** Gives a function that names a file which a ledger's code has read, and which has changed since. */
export function makeChangeFinder({
  spec: { schemeDigests = {} },
}: Pick<Sweep, 'spec'>): (ledger: Ledger) => string | undefined {
  const present = new Map<string, string | undefined>();
  function digestNow(key: string): string | undefined {
    const [name, path] = splitRead(key);
    const file = Object.hasOwn(schemeDigests, name)
      ? findAllowed(name, schemeDigests[name])
      : undefined;
    if (!present.has(key)) present.set(key, file && digestRead(file, path));
    return present.get(key);
  }
  return ({ summary: { code } }) => {
    const changed =
      code?.reads &&
      Object.entries(code.reads).find(([key, digest]) => (digestNow(key) ?? digest) !== digest);
    return changed && splitRead(changed[0])[1];
  };
}
