import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The tightest CPU quota of this process's control group and its parents, in either version. */
export function cgroupCpus(root = '/'): number {
  const mount = join(root, 'sys/fs/cgroup');
  const quotas = [
    `${read(join(mount, 'cpu/cpu.cfs_quota_us'))} ${read(join(mount, 'cpu/cpu.cfs_period_us'))}`,
  ];
  let group = /^0::(\/.*)$/m.exec(read(join(root, 'proc/self/cgroup')))?.[1] ?? '/';
  for (; group !== '/'; group = dirname(group)) quotas.push(read(join(mount, group, 'cpu.max')));
  quotas.push(read(join(mount, 'cpu.max')));
  const cpus = quotas
    .map((text) => text.split(' ').map(Number))
    .map(([quota, period]) => quota / period);
  return Math.min(...cpus.filter((share) => share > 0));
}

/** The CPUs that this process was given, by affinity, a quota or Slurm. */
export function grantedCpus(): number {
  const slurm = Number(process.env.SLURM_CPUS_PER_TASK) || Infinity;
  return Math.max(1, Math.min(availableParallelism(), Math.ceil(cgroupCpus()), slurm));
}
