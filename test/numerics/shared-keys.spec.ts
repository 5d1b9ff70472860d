import { expect, it } from 'vitest';
import { buildTask, makeSweep, resolveSpec, solveTask, toEntries } from '@libs/sweep';

const specOf = (sweep) => resolveSpec({ entries: toEntries({ kernel: 'wasm', ...sweep }) }).spec;

it('points that share a key have the same drops', () => {
  const site = {
    apPositions: [
      [0, 0],
      [90, 0],
      [0, 70],
    ],
    userPositions: [
      [10, 5],
      [60, 50],
    ],
  };
  const sweep = makeSweep({
    spec: specOf({
      ...site,
      ...{
        wrapAround: [true, false],
        areaKm: [0.1, 0.2],
        userPowerW: [0.1, 0.01],
        realizations: [16, 32],
      },
      ...{ precoder: ['zero-forcing', 'conjugate'], solver: ['newton', 'paper'], qos: 0.1 },
      ...{ shadowing: ['independent', 'two-component'], decorrelationM: [9, 50] },
      scheme: ['equal-power', 'max-min', 'max-ee'],
    }),
  });
  const summaryOf = (point) =>
    solveTask(buildTask({ points: [point], from: 0, to: 1 }, sweep)).parts[0].summary;
  expect(sweep.plan.duplicates.size).toBeLessThan(sweep.plan.points.length / 2);
  for (const [first, ...duplicates] of sweep.plan.duplicates.values())
    expect(duplicates.map(summaryOf)).toEqual(duplicates.map(() => summaryOf(first)));
});
