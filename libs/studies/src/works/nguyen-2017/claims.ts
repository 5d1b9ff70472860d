import { count } from '@libs/common';
import type { PointLabel, ResultPoint, Results } from '@libs/sweep';
import type { Claim, Runs } from '../../study.js';
import type { SolverStudy } from './solver-study.js';

/** What counts as a noticeable change of EE. */
const NOTICEABLE = 0.01;
const A_FEW_STEPS = 10;

export function select({ points }: Results, wanted: PointLabel): ResultPoint[] {
  return points.filter((point) =>
    Object.entries(wanted).every(([name, value]) => point[name as keyof PointLabel] === value),
  );
}

const ee = (point: ResultPoint): number => point.eeMbitPerJ ?? NaN;
const percent = (share: number): string =>
  `${share < -5e-4 ? '−' : '+'}${Math.abs(100 * share).toFixed(1)}%`;

export function findPeak(curve: readonly ResultPoint[], value = ee): ResultPoint {
  return curve.reduce((best, point) =>
    value(best) >= value(point) || Number.isNaN(value(point)) ? best : point,
  );
}

function gainClaim(claim: string, points: readonly ResultPoint[]): Claim {
  const gains = points.map(({ eeGainMbitPerJ }) => eeGainMbitPerJ ?? NaN);
  const size = (gain: number): string => (Math.abs(gain) < 5e-3 ? 0 : gain).toFixed(2);
  return {
    claim,
    measured: `gain from ${size(Math.min(...gains))} to ${size(Math.max(...gains))} Mbit/J`,
    rule: 'At every M and for both kinds of CSI, the gain is above two standard errors and above a millionth of the EE.',
    holds: points.every(
      (point, i) => gains[i] > Math.max(2 * (point.eeGainStdError ?? NaN), 1e-6 * ee(point)),
    ),
  };
}

function bestApsClaim(what: string, claimed: number, curves: readonly ResultPoint[][]): Claim {
  const pairs = curves.map((curve) => ({
    best: findPeak(curve),
    theirs: curve.filter(({ aps }) => aps === claimed)[0],
  }));
  return {
    claim: `${what} is best at M = ${claimed}`,
    measured: pairs
      .map(
        ({ best, theirs }) =>
          `${best.csi} CSI: best at M = ${best.aps} with ${ee(best).toFixed(1)} Mbit/J, against ${ee(theirs).toFixed(1)} at M = ${claimed}`,
      )
      .join('; '),
    rule: 'The 95% interval at that M overlaps the one at the best M.',
    holds: pairs.every(({ best, theirs }) => (theirs.eeCi95High ?? NaN) >= (best.eeCi95Low ?? NaN)),
  };
}

function powerClaim(
  claim: string,
  results: Results,
  scheme: string,
  [fromW, toW]: [number, number],
  isRise: boolean,
): Claim {
  const changes = ['perfect', 'imperfect'].map((csi) => {
    const at = (apPowerW: number): number => ee(select(results, { csi, scheme, apPowerW })[0]);
    return at(toW) / at(fromW) - 1;
  });
  return {
    claim,
    measured: `from ${fromW} to ${toW} W: ${percent(changes[0])} with perfect CSI, ${percent(changes[1])} with imperfect CSI`,
    rule: `For both kinds of CSI, EE ${isRise ? 'rises by more' : 'changes by less'} than ${100 * NOTICEABLE}%.`,
    holds: changes.every((change) =>
      isRise ? change > NOTICEABLE : Math.abs(change) < NOTICEABLE,
    ),
  };
}

/** Each claim of the paper beside what this run measured. */
export function judgeClaims(
  runs: Runs,
  { mostSteps, surrogates: { printed }, drops }: SolverStudy,
): Claim[] {
  const [byAps, byPower] = [runs['ee-vs-aps'].results, runs['ee-vs-power'].results];
  const curvesOf = (scheme: string): ResultPoint[][] =>
    ['perfect', 'imperfect'].map((csi) => select(byAps, { csi, scheme }));
  const [optimised, equal] = [curvesOf('max-ee'), curvesOf('equal-power')];
  const tails = [...optimised, ...equal].map((curve) =>
    curve.slice(curve.indexOf(findPeak(curve))),
  );
  const falls = tails.map((tail) => ee(tail[tail.length - 1]) / ee(tail[0]) - 1);
  return [
    gainClaim('Power control beats equal power (read with a QoS of 1 bit/s/Hz)', optimised.flat()),
    gainClaim(
      "It does so with each user's equal-power rate as its QoS",
      select(runs['qos-readings'].results, { scheme: 'max-ee', qos: 'equal-power' }),
    ),
    bestApsClaim('With perfect CSI, power control', 40, [optimised[0]]),
    bestApsClaim('With imperfect CSI, power control', 60, [optimised[1]]),
    bestApsClaim('Equal power', 80, equal),
    {
      claim: 'Beyond the best M, more APs do not improve EE',
      measured: `from its peak to the largest M, EE changes by ${percent(Math.min(...falls))} to ${percent(Math.max(...falls))}`,
      rule: 'Every curve has its peak before the largest M, and falls at each step after it.',
      holds: tails.every(
        (tail) => tail.length > 1 && tail.slice(1).every((point, i) => ee(point) < ee(tail[i])),
      ),
    },
    powerClaim(
      'With power control, EE rises with AP power up to 1 W',
      byPower,
      'max-ee',
      [0.2, 1],
      true,
    ),
    powerClaim('With power control, EE saturates above 1 W', byPower, 'max-ee', [1, 2.2], false),
    powerClaim(
      'With equal power, EE rises with AP power up to 1 W',
      byPower,
      'equal-power',
      [0.2, 1],
      true,
    ),
    powerClaim('With equal power, EE saturates above 1 W', byPower, 'equal-power', [1, 2.2], false),
    {
      claim: 'The algorithms converge in a few iterations',
      measured: `the most steps from equal power to within 0.1%, in ${drops} drops: ${mostSteps[0]} for Dinkelbach, ${mostSteps[1]} for path-following`,
      rule: `No drop takes more than ${A_FEW_STEPS} steps.`,
      holds: Math.max(...mostSteps) <= A_FEW_STEPS,
    },
    {
      claim: 'The printed surrogate is a lower bound of the objective',
      measured: `it lay above the objective at ${count(printed.above)} of ${count(printed.probes)} allocations about 10% from equal power, by up to ${(100 * printed.mostExcess).toFixed(2)}%`,
      rule: 'It is above the objective at none.',
      holds: printed.above === 0,
    },
  ];
}
