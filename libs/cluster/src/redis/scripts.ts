import { readFileSync } from 'node:fs';
import { packagePath } from '@libs/cellfree';
import { NEEDED_COMMANDS } from './commands.js';

/** These change a sweep, and start with prelude.lua. */
const SWEEP_SCRIPTS = [
  'create',
  'commit',
  'begin-job',
  'fail-job',
  'control',
  'extend',
  'settle-kernel',
  'end-search',
  'keep',
  'regroup',
  'reopen',
  'delete',
] as const;
const OTHER_SCRIPTS = ['lease', 'read-fields', 'read-kept', 'freeze-v1', 'remove-v1'] as const;
export type SweepScript = (typeof SWEEP_SCRIPTS)[number];
export type Script = SweepScript | (typeof OTHER_SCRIPTS)[number];

/** These run for every job, or must work when little else does, and are safe to stop halfway. */
const UNGUARDED: readonly Script[] = ['begin-job', 'delete'];

function read(name: string): string {
  return readFileSync(packagePath('libs', 'cluster', 'lua', `${name}.lua`), 'utf8');
}

/**
 * Redis does not undo a script that its ACL stops halfway, which could count drops and not keep
 * them. So from Redis 7 on, a script first asks whether it may run all of its commands.
 */
function guarded(lua: string): string {
  const calls = NEEDED_COMMANDS.filter(({ name }) => lua.includes(`'${name.toUpperCase()}'`)).map(
    ({ name, arguments: count }) => `  mustAllow('${name}'${', KEYS[1]'.repeat(count)})\n`,
  );
  return `${read('guard')}if redis.acl_check_cmd then\n${calls.join('')}end\n${lua}`;
}

export function scripts(): [Script, string][] {
  const prelude = read('prelude');
  return [
    ...SWEEP_SCRIPTS.map((name): [Script, string] => {
      const lua = prelude + read(name);
      return [name, UNGUARDED.includes(name) ? lua : guarded(lua)];
    }),
    ...OTHER_SCRIPTS.map((name): [Script, string] => [name, read(name)]),
  ];
}
