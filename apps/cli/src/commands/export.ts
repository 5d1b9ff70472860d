import { createReadStream, mkdirSync, openSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import {
  countEntries,
  fieldShape,
  isUplink,
  listPresentFields,
  type NamedArray,
  readField,
  scalar,
  type SolvedDrop,
} from '@libs/cellfree';
import { counted, InputError, LIMITS } from '@libs/common';
import { MatStack, type Slice } from '@libs/formats';
import { replaceFile } from '@libs/local';
import { dropSolver, localKernel, resolveOnePoint, progressAt } from '@libs/sweep';
import { stageSeed } from '@libs/user-code';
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
    apPowerW: isUplink(point) ? point.uplinkPowerW : point.apPowerW,
  });
  const tally = { solved: 0, infeasible: 0, failed: 0 };
  const warned = new Set<string>();
  await withProgress(out, async (show) => {
    const startedMs = performance.now();
    for (let done = 1; done <= count; done++) {
      const number = first + done - 1;
      const drop = solve(number);
      stack.add(sliceDrop(drop));
      drop.warnings.filter((each) => warned.size < warned.add(each).size).forEach(warn);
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
  say(
    `a sweep with seed ${spec.seed} sees these same drops; to test what you train on them, give it another seed`,
  );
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

/** They are in the file once, follow from the others, or would only make it large. */
const LEFT_OUT = ['apPowerW', 'limitW', 'noiseW', 'coefficients', 'distancesM', 'errorCovariance'];

/** What `allocate` is given, and what came of it. What the drop did not come to is NaN or false. */
function sliceDrop({
  step,
  key,
  layout,
  awake,
  association,
  pilots,
  statistics,
  outcomes: [outcome],
}: SolvedDrop): Slice[] {
  const { point } = step;
  const { aps, users } = point;
  const solved = outcome.status === 'solved' ? outcome : undefined;
  const numbers = (name: string, shape: number[], values?: Float64Array): Slice => ({
    name,
    shape,
    values: values ?? new Float64Array(countEntries(shape)).fill(NaN),
  });
  // The fields that the first stages give, each with what shows that its stage has run.
  const early: Record<string, ArrayLike<unknown> | undefined> = {
    apPositions: layout.apPositions,
    userPositions: layout.userPositions,
    gainsDb: layout.gainsDb,
    awake,
    pilots,
    serves: association.serves,
  };
  const present = listPresentFields('allocate', step);
  const given = present.flatMap(([name, field]): Slice | [] => {
    if (LEFT_OUT.includes(name)) return [];
    if (early[name]?.length ?? statistics) return readField(name, field, step) as NamedArray;
    const shape = fieldShape(field, point);
    return ['awake', 'serves'].includes(name)
      ? { name, shape, values: new Uint8Array(countEntries(shape)) }
      : numbers(name, shape);
  });
  return [
    scalar('number', key.drop),
    scalar('seed', stageSeed(key, 'allocate')),
    ...given,
    scalar('solved', outcome.status === 'solved'),
    scalar('infeasible', outcome.status === 'infeasible'),
    scalar('qosMet', solved?.qosMet ?? false),
    numbers('userPowersW', [users], solved?.userPowersW?.()),
    ...(isUplink(point) ? [] : [numbers('linkPowersW', [aps, users], solved?.linkPowersW?.())]),
    numbers('rates', [users], solved?.rates),
    ...MEASURES.map((name) => scalar(name, solved?.[name] ?? NaN)),
  ];
}
