import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/basics.js';
import { cgroupCpus } from './cpus.js';

it.each([
  [Infinity, {}],
  [Infinity, { 'cpu.max': 'max 100000' }],
  [2.5, { 'cpu.max': '250000 100000' }],
  [3, { 'job/cpu.max': '300000 100000', 'job/step/cpu.max': '800000 100000' }],
  [4, { 'cpu/cpu.cfs_quota_us': '400000', 'cpu/cpu.cfs_period_us': '100000' }],
  [Infinity, { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' }],
])('a quota of %d CPUs is read from %j', (cpus, files) => {
  const root = scratchFolder();
  for (const [name, text] of Object.entries({
    ...files,
    '../../../proc/self/cgroup': '0::/job/step',
  })) {
    const path = join(root, 'sys/fs/cgroup', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${text}\n`);
  }
  expect(cgroupCpus(root)).toBe(cpus);
});
