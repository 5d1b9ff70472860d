import {
  drawLayout,
  type FileCaller,
  fromDb,
  isMatlabFile,
  noiseW,
  type Point,
  solveDrop,
  type StageName,
  STAGES,
  type Step,
  toRows,
} from '@libs/cellfree';
import { InputError } from '@libs/common';
import { localKernel } from '@libs/sweep';
import { callFunction, endHosts, readUserFile, type UserFile } from '@libs/user-code';
import { pointOf, TEXTBOOK } from '../test/support/points.js';
import { sets } from '../test/support/processes.js';
import { fileWith, fixture } from '../test/support/user-code.js';
import type { Baseline } from './baseline.js';
import { interleave, ratio, report, secondsOf, short, spread, type Trial } from './measure.js';
import { usageOf } from './processes.js';

const ROUNDS = 7;
const CALLS = 20;
const ENDINGS = { python: 'py', javascript: 'mjs', octave: 'm' };
const PER_LINK = { ...TEXTBOOK, precoder: 'conjugate', coefficients: 'per-link' };
const KEY = { seed: 1, drop: 1 };

/** The built-in rule that the fixtures copy at each stage. */
const COPIED: Partial<Record<StageName, object>> = {
  positions: { placement: 'grid' },
  gains: { propagation: 'cost-hata', shadowingDb: 0 },
  awake: { sleep: 'weakest' },
  pilots: {},
  clusters: {},
  allocate: {},
};

/** Each reads the gains, and does next to nothing. */
const BARE = {
  py: 'def pilots(drop): return drop.gainsDb[0] * 0\ndef allocate(drop): return drop.gainsDb * 0 + 1e-4 * drop.serves',
  mjs: `export const pilots = (drop) => drop.gainsDb[0].map(() => 0);
    export const allocate = (drop) => drop.gainsDb.map((row, m) => row.map((_, k) => 1e-4 * drop.serves[m][k]));`,
  m: `function r = bare(drop)
    if strcmp(drop.stage, 'pilots'), r = drop.gainsDb(1, :) * 0 + 1; else, r = drop.gainsDb * 0 + 1e-4 * drop.serves; end
    end`,
};

function solveWith(point: Point, stage: StageName, callFile: FileCaller, name = 'any.py'): void {
  solveDrop({ key: KEY, kernel: localKernel('auto'), callFile }, [
    { ...point, [STAGES[stage].parameter]: name },
  ]);
}

/** A drop as it is when this stage begins. */
function stepBefore(stage: StageName, point: Point): Step {
  const steps: Step[] = [];
  solveWith(
    point,
    stage,
    (_, __, step) => (steps.push(step), { arrays: null, kept: [], records: [], warnings: [] }),
  );
  return { ...steps[0], point };
}

const perCall =
  (action: () => unknown): Trial =>
  async () =>
    (1000 / CALLS) * (await secondsOf(() => Array.from({ length: CALLS }, action)));

/** Nothing where its language is not installed. */
function timeFile(
  file: UserFile,
  stage: StageName,
  step: Step,
  isCallAlone: boolean,
): Trial | undefined {
  const call = (): ReturnType<FileCaller> =>
    callFunction(file, { stage, step, point: step.point, options: {} });
  try {
    call();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
  const reply = { subject: stage, isMatlab: isMatlabFile(file.name) };
  return perCall(
    isCallAlone ? call : () => STAGES[stage].fromFile(step, () => ({ ...call(), ...reply })),
  );
}

async function benchCalls(): Promise<void> {
  const cases = [
    ...(['pilots', 'allocate'] as const).map((stage) => ({ stage, isBare: true })),
    ...(Object.keys(COPIED) as StageName[]).map((stage) => ({ stage, isBare: false })),
  ];
  const rows = [];
  for (const { stage, isBare } of cases) {
    const step = stepBefore(stage, pointOf({ ...PER_LINK, ...COPIED[stage] }));
    const files = Object.entries(ENDINGS).map(([language, ending]) => {
      const path = isBare
        ? fileWith(`bare.${ending}`, BARE[ending as keyof typeof BARE])
        : fixture(`copies.${ending}`);
      return [language, timeFile(readUserFile(path), stage, step, isBare)] as const;
    });
    const ours = isBare ? undefined : perCall(() => STAGES[stage].builtIn?.(step));
    const times = await interleave({ ours, ...Object.fromEntries(files) }, ROUNDS);
    const cells = ['ours', ...Object.keys(ENDINGS)].map((name) =>
      times[name] ? spread(times[name]) : '–',
    );
    rows.push([isBare ? `${stage}, the call alone` : stage, ...cells]);
    endHosts();
  }
  report(
    'Own code at 100 APs and 40 users, per link: ms a call',
    ['Stage', 'Built in', 'Python', 'JavaScript', 'Octave'],
    rows,
  );
}

async function benchBeams(baseline: Baseline): Promise<void> {
  const rows = [];
  const file = readUserFile(fixture('copies.py'));
  for (const [precoder, processing, batch] of [
    ['lp-mmse', 'local', 250],
    ['p-mmse', 'centralised', 50],
  ] as const) {
    const point = { ...pointOf({ ...TEXTBOOK, precoder }), processing };
    const callFile: FileCaller = (_, stage, step, part) =>
      callFunction(file, { stage, step, part, point, options: {} });
    const { gainsDb, ...positions } = drawLayout(KEY, point);
    const gains = toRows(
      gainsDb.map((db) => fromDb(db) / noiseW(point)),
      point.users,
    );
    const drop = { point, gains, ...positions };
    const times = await interleave(
      {
        ours: () => secondsOf(() => solveWith(point, 'beams', callFile, file.name)),
        numpy: async () =>
          (await baseline('textbook_drop', drop, point.realizations, batch)).seconds,
      },
      3,
    );
    endHosts();
    const peaks = [];
    for (const realizations of [250, 2000]) {
      const values = {
        ...TEXTBOOK,
        precoder: file.path,
        processing,
        realizations,
        csi: 'imperfect',
      };
      peaks.push(short((await usageOf(['drop', 1, ...sets(values)])).peakMb));
    }
    rows.push([
      precoder,
      spread(times.ours),
      spread(times.numpy),
      ratio(times.ours, times.numpy),
      peaks.join(', '),
    ]);
  }
  const header = [
    'Beams',
    'Own file, s',
    'textbook.py, s',
    'Ratio',
    'Peak MB at 250 and 2,000 realizations',
  ];
  report("Own beams in Python, on the textbook's network", header, rows);
}

export async function benchOwnCode(baseline?: Baseline): Promise<void> {
  await benchCalls();
  if (baseline) await benchBeams(baseline);
}
