import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { KERNEL_NAMES } from '@libs/cellfree';
import { safeName, type Shard, type Spec, sweepHash } from '@libs/sweep';

const RESULTS = 'results';
const AFTER_NAME = new RegExp(
  `^(-(${KERNEL_NAMES.join('|')}))?-[0-9a-f]{8}(-shard-\\d+-of-\\d+)?$`,
);

export function defaultFolder(spec: Spec, shard?: Shard): string {
  const kernel = spec.kernel === 'auto' ? '' : `-${spec.kernel}`;
  const part = shard ? `-shard-${shard.index}-of-${shard.of}` : '';
  return join(RESULTS, `${safeName(spec.name)}${kernel}-${sweepHash(spec).slice(0, 8)}${part}`);
}

/** The default folders of the other sweeps of this name. */
export function namesakes(spec: Spec, shard?: Shard): string[] {
  const [name, own] = [safeName(spec.name), defaultFolder(spec, shard)];
  return (existsSync(RESULTS) ? readdirSync(RESULTS) : [])
    .filter((folder) => folder.startsWith(name) && AFTER_NAME.test(folder.slice(name.length)))
    .map((folder) => join(RESULTS, folder))
    .filter((path) => path !== own);
}
