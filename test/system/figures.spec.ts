import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/basics.js';
import { cellfree, outputOf } from '../support/processes.js';

const SWEEP = {
  aps: [8, 12],
  apPowerW: ['17 dBm', '20 dBm', '23 dBm'],
  csi: 'perfect',
  qos: 0,
  drops: 3,
  realizations: 20,
  figure: { y: 'sumRate', yLabel: 'Throughput', names: { 'max-ee': 'Ours_1' } },
};

it('run keeps to a figure section, plot joins folders, and drop draws its map', async () => {
  const cwd = scratchFolder();
  const command = (...args) => outputOf(cellfree(args, { cwd }));
  const read = (path) => readFileSync(join(cwd, path), 'utf8');
  writeFileSync(join(cwd, 'sweep.json'), JSON.stringify(SWEEP));
  const [table] = await Promise.all([
    ...[2, 4].map((users) =>
      command('run', 'sweep.json', '--set', `users=${users}`, '--threads', 1, '--out', `k${users}`),
    ),
    command('drop', 0, '--set', 'aps=8', '--set', 'users=2', '--set', 'qos=30', '--out', 'map.svg'),
  ]);
  expect(table).toMatch(/apPowerW \(dBm\).* gap +Sum rate \(bit\/s\/Hz\)\n +8 +17 +equal-power/);
  expect(read('k2/spec.yaml')).toContain('apPowerW: [17 dBm, 20 dBm, 23 dBm]');
  for (const text of ['Throughput', 'Ours_1, Access points: 8', 'AP power limit (dBm)'])
    expect(read('k2/figure.svg')).toContain(`>${text}<`);
  expect(read('map.svg')).toContain('Drop 0 is infeasible');

  await command('plot', 'k2', 'k4', '--where', 'aps=12', '--no-note', '--format', 'tex');
  const entries = [...read('comparison.tex').matchAll(/legendentry\{\\strut (.*)\}/g)];
  expect(entries.map(([, name]) => name)).toEqual(
    ['equal-power', 'Ours\\_1'].flatMap((name) => [`${name}, Users: 2`, `${name}, Users: 4`]),
  );
  expect(read('comparison.tex')).not.toContain('95\\%');
});
