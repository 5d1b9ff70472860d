import { createReadStream, mkdirSync, openSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { Point, SolvedDrop } from '@libs/cellfree';
import { counted, InputError, LIMITS } from '@libs/common';
import { MatStack, type Slice } from '@libs/formats';
import { replaceFile } from '@libs/local';
import { dropSolver, localKernel, resolveOnePoint, progressAt } from '@libs/sweep';
import { dropArrays, dropSeed } from '@libs/user-code';
import { formatOfFile } from '../image-file.js';
import { examples, readSweep, setOption } from '../options.js';
import { say, warn } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';

const MEASURES = ['eeMbitPerJ', 'sumRate', 'minRate', 'totalPowerW', 'radiatedPowerW'] as const;

interface ExportFlags {
  readonly set?: string[];
  readonly out: string;
}

interface Drops {
  readonly first: number;
  readonly count: number;
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('Write drops of one point to a MAT-file')
    .argument('<from:to>', 'the first and the last drop, from 0', parseDrops)
    .argument('[spec]', 'a sweep file')
    .addOption(setOption())
    .requiredOption('--out <file>', 'the file to write, which ends in .mat')
    .addHelpText('after', examples('export 0:999 --set aps=40 --out drops.mat'))
    .action(exportDrops);
}

function parseDrops(text: string): Drops {
  const [, from, to = from] = /^(\d+)(?::(\d+))?$/.exec(text) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (first <= last && last < LIMITS.drops) return { first, count: last - first + 1 };
  throw new InvalidArgumentError(
    `Give the first and the last drop, from 0 to ${LIMITS.drops - 1}, as in 0:99.`,
  );
}

async function exportDrops(
  { first, count }: Drops,
  specFile: string | undefined,
  { set, out }: ExportFlags,
): Promise<void> {
  formatOfFile(out, ['mat']);
  const { spec, point, warnings } = resolveOnePoint(readSweep(specFile, set));
  warnings.forEach(warn);
  const solve = dropSolver({ spec, point });

  const draft = openDraft(out);
  const stack = new MatStack(draft, count, {
    point: JSON.stringify({
      ...point,
      seed: spec.seed,
      kernel: localKernel(spec.kernel),
      schemeDigests: spec.schemeDigests,
    }),
    apPowerW: point.apPowerW,
  });
  const tally = { solved: 0, infeasible: 0, failed: 0 };
  await withProgress(out, async (show) => {
    const startedMs = performance.now();
    for (let done = 1; done <= count; done++) {
      const number = first + done - 1;
      const drop = solve(number);
      stack.add(sliceDrop(drop, point, number, spec.seed));
      const [outcome] = drop.outcomes;
      if (++tally[outcome.status] === 1 && outcome.status === 'failed')
        warn(`drop ${number} failed: ${outcome.reason}`);
      show(progressAt(done, count, (1000 * done) / (performance.now() - startedMs)));
    }
    await replaceFile(out, createReadStream('', { fd: draft, start: 0 }));
  });
  const unsolved = (['infeasible', 'failed'] as const)
    .filter((status) => tally[status] > 0)
    .map((status) => `, ${tally[status]} ${status}`);
  say(`wrote ${out}: ${counted(count, 'drop')}${unsolved.join('')}`);
}

/** It has no name, so that nothing is left of it however the command ends. */
function openDraft(out: string): number {
  const name = `${out}.${process.pid}.draft`;
  try {
    if (statSync(out, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
    mkdirSync(dirname(out), { recursive: true });
    const draft = openSync(name, 'wx+');
    rmSync(name);
    return draft;
  } catch (error) {
    throw new InputError(`cannot write ${out}: ${(error as Error).message}`);
  }
}

/** What a scheme is given, and what came of it. That is NaN where the drop was not solved. */
function sliceDrop(
  { layout, statistics, outcomes: [outcome] }: SolvedDrop,
  point: Point,
  number: number,
  seed: number,
): Slice[] {
  const { aps, users } = point;
  const solved = outcome.status === 'solved' ? outcome : undefined;
  const numbers = (name: string, shape: number[], values?: ArrayLike<number>): Slice => ({
    name,
    shape,
    values: values
      ? Float64Array.from(values)
      : new Float64Array(shape.reduce((a, b) => a * b, 1)).fill(NaN),
  });
  const flag = (name: string, isTrue = false): Slice => ({
    name,
    shape: [],
    values: Uint8Array.of(Number(isTrue)),
  });
  const linkPowersW = numbers('linkPowersW', [aps, users], solved?.linkPowersW());
  const userPowersW = new Float64Array(users);
  linkPowersW.values.forEach((watts, link) => (userPowersW[link % users] += watts));
  return [
    numbers('number', [], [number]),
    numbers('seed', [], [dropSeed(seed, number)]),
    numbers('apPositions', [aps, 2], layout.apPositions.flat()),
    numbers('userPositions', [users, 2], layout.userPositions.flat()),
    ...dropArrays({ statistics, gainsDb: layout.gainsDb, point }),
    flag('solved', outcome.status === 'solved'),
    flag('infeasible', outcome.status === 'infeasible'),
    flag('qosMet', solved?.qosMet),
    numbers('userPowersW', [users], userPowersW),
    linkPowersW,
    numbers('rates', [users], solved?.rates),
    ...MEASURES.map((name) => numbers(name, [], solved && [solved[name]])),
  ];
}
