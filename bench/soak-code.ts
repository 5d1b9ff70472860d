import { readdirSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/basics.js';

/** The user's code in the soak. Each file draws at random, so a drop with another's seed would show. */
const FILES = {
  'shuffled.py': `import numpy as np
def pilots(drop):
    return np.random.permutation(drop.point["users"]) % drop.point["pilotSymbols"]`,
  'scaled.m': `function watts = scaled(drop)
  watts = 1 + rand(size(drop.signal));
  watts = watts * drop.limitW / max(drop.share * watts);
end`,
  'spread.mjs': `export const measure = ({ rates }) => ({ spread: Math.max(...rates) * Math.random() });`,
};

export function writeCode(): string {
  const folder = realpathSync(scratchFolder());
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  return folder;
}

/** The keys of a sweep that uses the files. */
export function nameCode(locate: (name: keyof typeof FILES) => string): object {
  return {
    pilotAssignment: ['index', locate('shuffled.py')],
    scheme: ['max-ee', locate('scaled.m')],
    measures: locate('spread.mjs'),
  };
}

export function allowCode(folder: string): string[] {
  return Object.keys(FILES).flatMap((name) => ['--allow', join(folder, name)]);
}

/** Kills those that `isChosen` picks of the processes that run the files. They alone work in that folder. */
export function killCode(folder: string, isChosen: (program: string) => boolean): void {
  for (const pid of readdirSync('/proc').map(Number).filter(Number.isInteger)) {
    try {
      if (readlinkSync(`/proc/${pid}/cwd`) === folder && isChosen(readlinkSync(`/proc/${pid}/exe`)))
        process.kill(pid, 'SIGKILL');
    } catch {
      // It has ended, or is another user's.
    }
  }
}
