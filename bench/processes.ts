import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratchFolder } from '../test/support/basics.js';
import type { Cluster } from '../test/support/cluster.js';
import { CLI, outputOf, Process } from '../test/support/processes.js';

export const benchFile = (name: string): string => join(import.meta.dirname, `${name}.js`);

type Arguments = readonly (string | number)[];

interface Usage {
  readonly cpuSeconds: number;
  readonly peakMb: number;
}

export const usageOf = (command: Arguments, env?: NodeJS.ProcessEnv): Promise<Usage> =>
  usageOfNode([CLI, ...command], env);

/** Runs Node in a new folder, from its start to its exit. */
export async function usageOfNode(args: Arguments, env?: NodeJS.ProcessEnv): Promise<Usage> {
  const child = new Process(process.execPath, ['--import', benchFile('usage'), ...args], {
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
