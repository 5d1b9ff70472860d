import type { Point } from '../power-control/index.js';
import { QOS_TOLERANCE } from '../power-control/outcome.js';
import type { NamedArray } from './arrays.js';
import type { Solved } from './drop-outcome.js';
import { type Drop, DropFault } from './drop.js';
import { addMeasures, readReal } from './read-reply.js';
import type { Stage, Step } from './stage.js';

const LARGEST = 1e50;

export const simulate: Stage<Drop['simulated']> = {
  parameter: 'model',
  rules: ['built-in'],
  reads: 'network',
  shows: 'cost',
  purpose: 'Your whole model of one drop, in place of our beams and powers.',
  returns: {
    form: 'names',
    meaning:
      'Numbers by name. `rates` (K, in bit/s/Hz) and `totalPowerW` fill our columns. Any other is a measure of your own.',
  },
  gives: {},
  fromFile: (_, ask) => ask().arrays,
  accept: (simulated) => ({ simulated }),
};

/** The values of one result, and those that all results share. */
function chooseOutput(all: readonly NamedArray[], wanted: string): NamedArray[] {
  const outputs = [...new Set(all.flatMap(({ output }) => output ?? []))];
  if (outputs.includes(wanted) || (wanted === 'none' && outputs.length === 0))
    return all.filter(({ output = wanted }) => output === wanted);
  const list = outputs.slice(0, 20).join(', ');
  if (wanted === 'none')
    throw new DropFault(
      `simulate returned several results; list them in the sweep, as in "output: [${list}]"`,
    );
  throw new DropFault(
    `simulate returned no result called ${wanted}; ${list ? `it has ${list}` : 'remove output, or return a result for each name'}`,
  );
}

function readRates(given: NamedArray, users: number): Float64Array {
  const reply = {
    arrays: [given],
    subject: 'for rates, simulate returned',
    isMatlab: users === 1 && given.shape.length === 0,
  };
  const rates = readReal(reply, { shape: [users], words: 'rates, one for each user' });
  const bad = rates.findIndex((rate) => !(rate >= 0 && rate < LARGEST));
  if (bad < 0) return rates;
  throw new DropFault(
    `simulate gave user ${bad} the rate ${rates[bad]}; a rate must be finite and not negative`,
  );
}

function readWatts({ values }: NamedArray): number {
  if (values.length === 1 && values[0] > 1 / LARGEST && values[0] < LARGEST) return values[0];
  throw new DropFault(
    `simulate gave totalPowerW as ${values.slice(0, 4).join(', ')}, which must be one number above 0`,
  );
}

function judgeRates(
  rates: Float64Array,
  totalPowerW: number | undefined,
  { qos, bandwidthHz }: Point,
): Solved {
  const sumRate = rates.reduce((a, b) => a + b, 0);
  return {
    status: 'solved',
    rates,
    sumRate,
    minRate: Math.min(...rates),
    totalPowerW,
    eeMbitPerJ: totalPowerW && (bandwidthHz * sumRate) / 1e6 / totalPowerW,
    // The other kinds of QoS refer to our equal power, which a whole model does not have.
    qosMet:
      typeof qos === 'string'
        ? undefined
        : rates.every(
            (rate, k) => (typeof qos === 'number' ? qos : qos[k]) - rate <= QOS_TOLERANCE,
          ),
  };
}

/** A point's outcome, from what the whole model returned for all points that share its call. */
export function takeResult({ drop, point }: Step): Partial<Drop> {
  if (!drop.simulated) return { outcome: { status: 'infeasible' } };
  const given = chooseOutput(drop.simulated, point.output);
  const ours = ['rates', 'totalPowerW'];
  const [rates, watts] = ours.map((name) => given.findLast((each) => each.name === name));
  const totalPowerW = watts && readWatts(watts);
  return {
    outcome: rates
      ? judgeRates(readRates(rates, point.users), totalPowerW, point)
      : { status: 'solved', totalPowerW },
    measures: addMeasures(
      drop.measures,
      given.filter(({ name }) => !ours.includes(name)),
    ),
  };
}
