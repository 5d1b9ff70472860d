import {
  allocate,
  type Allocation,
  type LinkStatistics,
  listPresentFields,
  type Point,
  solveDrop,
} from '@libs/cellfree';
import { localKernel } from '@libs/sweep';
import { pointOf, TEXTBOOK } from '../test/support/points.js';
import { sets } from '../test/support/processes.js';
import type { Baseline } from './baseline.js';
import { interleave, ratio, report, short, spread } from './measure.js';
import { usageOf } from './processes.js';

const DROPS = 4;
const SENT = /^(link|serves|pilots|sinrTargets|beamPower)/;
const ROUNDS = 5;
/** The product's own, which the baseline is held to. */
const MAX_MIN_GAP = 1e-6;

const CONJUGATE = { aps: 100, users: 40, propagation: 'three-slope', precoder: 'conjugate' };
const NETWORKS = {
  'conjugate, 20 pilots': { ...CONJUGATE, pilotSymbols: 20, pilotAssignment: 'greedy' },
  'conjugate, 40 pilots': CONJUGATE,
  'lp-mmse, clusters': { ...TEXTBOOK, precoder: 'lp-mmse' },
  'l-mmse, all APs': { ...TEXTBOOK, precoder: 'l-mmse', clusters: 'all' },
};

interface Timed {
  readonly seconds: number;
  readonly values: (number | null)[];
}

/** Both sides get the same statistics, and are timed by the CPU time of their process. */
export async function benchPerLink(baseline?: Baseline): Promise<void> {
  const rows: string[][] = [];
  for (const [name, values] of Object.entries(NETWORKS)) {
    const point = pointOf({ ...values, coefficients: 'per-link', scheme: 'max-ee' });
    const solved = Array.from({ length: DROPS }, (_, drop) =>
      solveDrop({ key: { seed: 1, drop }, kernel: localKernel('auto') }, [
        { ...point, scheme: 'equal-power' },
      ]),
    );
    const drops = solved.map(({ statistics }) => statistics as LinkStatistics);
    const arrays = solved.map(({ step }) => {
      const fields = listPresentFields('allocate', step).filter(([field]) => SENT.test(field));
      return Object.fromEntries(
        fields.map(([field, { of }]) => [field, [...(of(step) as Float64Array)]]),
      );
    });
    await baseline?.('keep_links', arrays, point.aps, point.apPowerW);
    for (const scheme of ['max-min', 'max-ee'] as const) {
      rows.push([name, scheme, ...(await compare(drops, { ...point, scheme }, baseline))]);
    }
  }
  report(
    `A coefficient for each link, M = 100, K = 40, on ${DROPS} drops`,
    ['network', 'scheme', 'ms a drop', 'NumPy', 'times NumPy', 'ours over NumPy − 1'],
    rows,
  );
  await benchLarge();
}

async function compare(
  drops: LinkStatistics[],
  point: Point,
  baseline?: Baseline,
): Promise<string[]> {
  const ratePerNat = (1 - point.pilotSymbols / point.coherenceSymbols) / Math.LN2;
  const { staticW, aps, antennas, apCircuitW, backhaulFixedW, bandwidthHz } = point;
  const isFair = point.scheme === 'max-min';
  const request: [string, ...number[]] = isFair
    ? ['link_max_min', MAX_MIN_GAP]
    : [
        'link_max_ee',
        Number(point.qos) / ratePerNat,
        1 / point.amplifierEfficiency,
        staticW + aps * (antennas * apCircuitW + backhaulFixedW),
        (point.backhaulWPerGbps * bandwidthHz * ratePerNat) / 1e9,
      ];
  let found: Allocation[] = [];
  let theirs: Timed | undefined;
  const ours = (): number => {
    const before = process.cpuUsage();
    // A copy, so that no round finds the links already packed.
    found = drops.map((statistics) => allocate({ ...statistics }, point) as Allocation);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  const numpy = baseline && (async () => (theirs = await baseline<Timed>(...request)).seconds);
  await interleave({ ours }, ROUNDS);
  const samples = await interleave({ numpy, ours }, ROUNDS);
  const leads = found.map(({ minRate, sumRate, totalPowerW }, drop) => {
    const value = (isFair ? minRate : sumRate / totalPowerW) / ratePerNat;
    return value / (theirs?.values[drop] ?? NaN) - 1;
  });
  const ms = (seconds: number[]): string => spread(seconds.map((each) => (1000 * each) / DROPS));
  if (!baseline) return [ms(samples.ours), '–', '–', '–'];
  const range = [Math.min(...leads), Math.max(...leads)].map((lead) => lead.toExponential(0));
  return [
    ms(samples.ours),
    ms(samples.numpy),
    ratio(samples.numpy, samples.ours),
    range.join(' to '),
  ];
}

async function benchLarge(): Promise<void> {
  const large = { aps: 400, users: 100, pilotSymbols: 20, csi: 'imperfect', qos: 0.5, drops: 3 };
  const rows: string[][] = [];
  for (const precoder of ['conjugate', 'l-mmse']) {
    for (const scheme of ['max-min', 'max-ee']) {
      const values = { ...large, coefficients: 'per-link', precoder, scheme, realizations: 100 };
      const { cpuSeconds, peakMb } = await usageOf(['run', '--threads', 1, ...sets(values)]);
      rows.push([precoder, scheme, short(cpuSeconds), short(peakMb)]);
    }
  }
  report(
    `The whole command at M = 400, K = 100, 20 pilots, all APs, ${large.drops} drops`,
    ['precoder', 'scheme', 'CPU seconds', 'peak MB'],
    rows,
  );
}
