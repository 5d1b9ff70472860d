import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { Process } from '../support/processes.js';

it("gives a child's own peak of memory, and not that of the benchmark around it", async () => {
  const ballast = Buffer.alloc(400e6, 1);
  const usage = packagePath('dist', 'bench', 'usage.js');
  const child = new Process(process.execPath, ['--import', usage, '-e', 'Buffer.alloc(1e8, 1)']);
  const [, text] = await child.says(/^usage (.*)$/m);
  const peak = JSON.parse(text).maxRSS * 1024;
  expect(peak).toBeGreaterThan(1e8);
  expect(peak).toBeLessThan(ballast.length);
});
