import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/basics.js';
import type { Cluster } from '../test/support/cluster.js';
import { CLI, outputOf, Process } from '../test/support/processes.js';

export const benchFile = (name: string): string => join(import.meta.dirname, `${name}.js`);

/** Runs a command in a new folder, from its start to its exit. */
export async function usageOf(
  args: readonly (string | number)[],
  env?: NodeJS.ProcessEnv,
): Promise<{ cpuSeconds: number; peakMb: number }> {
  const child = new Process(process.execPath, ['--import', benchFile('usage'), CLI, ...args], {
    cwd: scratchFolder(),
    env,
  });
  await outputOf(child.finished);
  const [, text] = await child.says(/^usage (.*)$/m);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(text) as NodeJS.ResourceUsage;
  return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMb: (maxRSS * 1024) / 1e6 };
}

export function residentMb({ pid }: Process): number {
  return (
    (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) * 1024) /
    1e6
  );
}

export async function redisInfo({ redis }: Cluster): Promise<(field: string) => number> {
  const info = await redis.call('INFO');
  return (field) => Number(new RegExp(`^${field}:(\\S+)`, 'm').exec(info)?.[1]);
}
