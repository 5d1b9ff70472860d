import { allocate, type Point, type UserStatistics } from '@libs/cellfree';
import { seededRandom } from './basics.js';
import { pointOf, statisticsOf } from './points.js';

export interface StressReport {
  solved: number;
  infeasible: number;
  readonly failures: string[];
}

/** Seeded drops of `max-ee` across the ranges: M from K + 1, 1 mW to 10 W, QoS from 0 to infeasible. */
export function stress(
  drops: number,
  more: (pick: <Item>(...items: Item[]) => Item, users: number) => object = () => ({}),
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
    const statistics = statisticsOf(point, drop) as UserStatistics;
    const best = allocate(statistics, { ...point, scheme: 'max-min' });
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
      'equal-power',
      'equal-power-min',
    );
    const outcome = allocate(statistics, { ...point, qos });
    if (outcome.status === 'failed')
      report.failures.push(
        `drop ${drop} of ${JSON.stringify({ ...values, qos })}: ${outcome.reason}`,
      );
    else report[outcome.status]++;
  }
  return report;
}
