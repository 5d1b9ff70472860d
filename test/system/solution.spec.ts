import { expect, it } from 'vitest';
import { cellfree, outputOf, sets } from '../support/processes.js';
import { folderWith } from '../support/schemes.js';

it("an infeasible drop says whether one's own scheme returned nothing, or the QoS is out of reach", async () => {
  const cwd = folderWith({ 'mine.mjs': 'export const allocate = () => null;' });
  const shown = (values) =>
    outputOf(
      cellfree(['drop', 0, ...sets({ aps: 8, users: 3, csi: 'perfect', ...values })], { cwd }),
    );
  expect(await shown({ scheme: './mine.mjs' })).toMatch(
    /^infeasible: \S*mine\.mjs returned nothing .*counts as infeasible/,
  );
  expect(await shown({ scheme: 'max-ee', qos: 19 })).toMatch(/^infeasible: no allocation gives/);
});
