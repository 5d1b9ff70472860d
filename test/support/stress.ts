import { allocate, type Point } from '@libs/cellfree';
import { seededRandom } from './basics.js';
import { anyStatisticsOf, pointOf } from './points.js';

export interface StressReport {
  solved: number;
  infeasible: number;
  readonly failures: string[];
}

type Pick = <Item>(...items: Item[]) => Item;

/** Seeded drops of `max-ee` across the ranges: M from K + 1, 1 mW to 10 W, QoS from 0 to infeasible. */
export function stress(
  drops: number,
  more: (pick: Pick, users: number) => object = () => ({}),
): StressReport {
  const random = seededRandom(2017);
  const pick = <Item>(...items: Item[]): Item => items[Math.floor(random() * items.length)];
  const report: StressReport = { solved: 0, infeasible: 0, failures: [] };
  for (let drop = 0; drop < drops; drop++) {
    const users = pick(1, 2, 3, 4, 8, 16, 16, 24);
    const values = {
      users,
      aps: users + pick(1, 1, 2, 4, 10, 30, 100),
      apPowerW: 10 ** (4 * random() - 3),
      csi: pick('perfect', 'imperfect', 'imperfect'),
      realizations: 64,
      ...more(pick, users),
    };
    const point = pointOf(values);
    const statistics = anyStatisticsOf(point, drop);
    const best = allocate(statistics, { ...point, scheme: 'max-min' });
    const note = (changes: object, fault: string): void => {
      report.failures.push(
        `drop ${drop} of ${JSON.stringify({ ...values, ...changes })}: ${fault}`,
      );
    };
    if (best.status === 'failed') note({ scheme: 'max-min' }, best.reason);
    const edge = best.status === 'solved' ? best.minRate : 0;
    const qos = pick<Point['qos']>(
      0,
      1e-6,
      0.1,
      1,
      1,
      10 * random(),
      edge * random(),
      edge * (1 - 10 ** (-12 * random())),
      edge,
      ...(point.coefficients === 'per-link' ? [edge * (1 + 10 ** (-9 * random()))] : []),
      'equal-power',
      'equal-power-min',
    );
    const outcome = allocate(statistics, { ...point, qos });
    if (outcome.status === 'failed') note({ qos }, outcome.reason);
    else if (outcome.status === 'solved' && !outcome.qosMet) note({ qos }, 'the QoS is not met');
    else if (outcome.status === 'infeasible' && typeof qos === 'number' && qos < edge * (1 - 1e-9))
      note({ qos }, `infeasible, though max-min gives ${edge}`);
    else report[outcome.status]++;
  }
  return report;
}

/** For `stress`: a coefficient for each link, with every local precoder, clusters and shared pilots. */
export function perLinkModels(pick: Pick, users: number): object {
  return {
    coefficients: 'per-link',
    scheme: pick('max-ee', 'max-sum-rate'),
    precoder: pick('conjugate', 'conjugate', 'l-mmse', 'lp-mmse'),
    aps: pick(1, 2, 5, 10, 20, 40),
    antennas: pick(1, 1, 2, 4),
    areaKm: pick(0.2, 1, 1, 3),
    propagation: pick('cost-hata', 'three-slope', 'umi'),
    pilotSymbols: pick(users, Math.ceil(users / 2), Math.ceil(users / 4)),
    pilotAssignment: pick('index', 'random', 'greedy', 'least-interference'),
    clusters: pick('all', 'strongest-per-pilot', 'gain-share'),
    angularSpreadDeg: pick<unknown>('none', 'none', 0, 15),
    backhaulWPerGbps: pick(0.25, 0.25, 100, 1000),
  };
}
