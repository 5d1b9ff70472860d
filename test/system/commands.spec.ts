import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath, VERSION } from '@libs/cellfree';
import { runSweep, solveNetwork } from '@libs/sdk';
import { createProgram } from '../../apps/cli/src/program.js';
import { scratchFolder } from '../support/basics.js';
import { cellfree, outputOf } from '../support/processes.js';
import { needsPython } from '../support/schemes.js';

it('every command has help with an example, and there is a version', async () => {
  const { commands } = createProgram();
  expect(commands.map((command) => command.name())).toContain('run');
  for (const command of commands) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Examples?:\n  cellfree ${command.name()}\\b`));
  }
  expect(await outputOf(cellfree(['--version']))).toBe(`${VERSION}\n`);
  expect(await cellfree(['rnu'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean run/),
  });
});

it("solve gives the library's allocation for a file of gains, and says what is wrong with a bad one", async () => {
  const cwd = scratchFolder();
  const solve = (text, ...args) => {
    writeFileSync(join(cwd, 'g.csv'), text);
    return cellfree(['solve', 'g.csv', '--json', ...args], { cwd });
  };
  const text = 'AP;u1;u2\r\na;-100,5;-110\r\nb;-112;-95\r\nc;-105;-104\r\nd;-99;-120\r\n';
  const { warnings, ...expected } = solveNetwork([
    [-100.5, -110],
    [-112, -95],
    [-105, -104],
    [-99, -120],
  ]);
  expect([expected.status, warnings]).toEqual(['solved', []]);
  expect(JSON.parse(await outputOf(solve(text)))).toEqual(expected);
  expect(JSON.parse(await outputOf(solve(text, '--set', 'qos=30')))).toMatchObject({
    status: 'infeasible',
    eeMbitPerJ: null,
  });
  expect(await solve('-100 -101 -102\n-103 -104 -105')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/looks transposed/),
  });
  expect(await solve(' '.repeat(17 << 20))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/over the limit of 16 MB/),
  });
});

it('a sweep file that is empty, or not in UTF-8, is read with a warning', async () => {
  const cwd = scratchFolder();
  for (const [content, warning] of [
    ['', /sets no key/],
    [Buffer.from('name: Zoë', 'latin1'), /not UTF-8/],
  ]) {
    writeFileSync(join(cwd, 's.yaml'), content);
    expect(await cellfree(['drop', 0, 's.yaml'], { cwd })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(warning),
    });
  }
});

it('reproduce writes both figures and a report that needs no other file', async () => {
  const cwd = scratchFolder();
  const verdicts = await outputOf(cellfree(['reproduce', '--drops', 8], { cwd }));
  expect(verdicts).toMatch(
    /Power control beats equal power.* holds\n.*equal-power rate as its QoS +differs/,
  );
  expect(verdicts).toMatch(/printed surrogate.* differs/);
  for (const figure of ['ee-vs-aps', 'ee-vs-power']) {
    expect(readdirSync(join(cwd, 'results/paper', figure))).toEqual(
      expect.arrayContaining(['figure.png', 'figure.pdf', 'results.csv']),
    );
  }
  const report = readFileSync(join(cwd, 'results/paper/report.html'), 'utf8');
  expect(report.match(/(?:src|href)="\w*/g)).toEqual(Array(6).fill('src="data'));
  expect(report).toMatch(/it lay above the objective at none\./);
  expect(report.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined/);
});

it.for(readdirSync(packagePath('examples')).filter((file) => file.endsWith('.yaml')))(
  'the example %s runs without a warning',
  async (file, context) => {
    if (file === 'own-scheme.yaml') needsPython(context, 'numpy, scipy');
    const few = ['--set', 'drops=3', '--set', 'precision=none'];
    const { stdout, stderr } = await cellfree(
      ['run', packagePath('examples', file), ...few, '--out', 'out', '--json'],
      { cwd: scratchFolder() },
    );
    // A run that takes over ten seconds, as on a busy machine, also shows its progress.
    const said = stderr.replace(/^[\w-]+: \d+% \([\d,]+ of [\d,]+ drops\).*\n/gm, '');
    expect(said).toMatch(/^(.*\.csv: read .*\n)?results are in out\n$/);
    expect(
      JSON.parse(stdout).points.filter(({ eeMbitPerJ }) => eeMbitPerJ > 0).length,
    ).toBeGreaterThan(2);
  },
);

it('every option of the model works with every other', async () => {
  const { points, skipped } = await runSweep({
    aps: 6,
    users: 4,
    areaKm: 0.3,
    qos: 0.1,
    drops: 2,
    realizations: 32,
    antennas: [1, 2],
    pilotSymbols: [2, 4],
    wrapAround: [true, false],
    precoder: ['zero-forcing', 'conjugate'],
    propagation: ['cost-hata', 'three-slope', 'umi'],
    shadowing: ['independent', 'user-correlated', 'two-component'],
    scheme: ['equal-power', 'max-ee', 'max-min', 'max-sum-rate'],
    userPositions: [
      [10, 10],
      [290, 40],
      [150, 150],
      [20, 200],
    ],
  });
  expect([points.length, skipped.length]).toEqual([1152, 0]);
  expect(points.filter(({ failed, drops }) => failed > 0 || drops !== 2)).toEqual([]);
});
