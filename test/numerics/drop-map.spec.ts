import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { toEntries, withUserFiles } from '@libs/sweep';
import { scratchFolder } from '../support/basics.js';
import { viewMap } from '../../libs/figures/src/pictures.js';
import { mapDrop } from '../../libs/figures/src/map/drop-map.js';
import { mapPicture } from '../../libs/figures/src/map/picture.js';

/** User 1 is beside AP 1, and user 2 is 400 m beyond AP 2. */
const SITE = {
  apPositions: [
    [0, 0],
    [600, 0],
  ],
  userPositions: [
    [20, 10],
    [1000, 0],
  ],
  antennas: 4,
  wrapAround: false,
  shadowingDb: 0,
  precoder: 'conjugate',
  csi: 'perfect',
};
const mapOf = (more) => mapDrop(0, { entries: toEntries({ ...SITE, ...more }) });

it('a map has who serves whom, loads that add up to the radiated power, and the rates', () => {
  const { map, solution } = mapOf({ clusters: 'gain-share', clusterShare: 0.9, qos: 0 });
  expect(map.links).toEqual([
    { ap: 0, user: 0, share: 1 },
    { ap: 1, user: 1, share: 1 },
  ]);
  expect(0.2 * (map.aps[0].load + map.aps[1].load)).toBeCloseTo(solution.radiatedPowerW, 12);
  expect(map.users.map(({ rate }) => rate)).toEqual(solution.rates);
});

it('the map of an infeasible drop names the AP that runs out and the user who takes its power', () => {
  const { map, solution } = mapOf({ qos: 3 });
  expect(solution.status).toBe('infeasible');
  expect(map.notes.join(' ')).toMatch(
    /AP 2, the fullest, spends (100|9\d)% of its limit on user 2/,
  );
  const most = Number(/common rate is ([\d.]+)/.exec(map.title)[1]);
  expect([most, most + 0.002].map((qos) => mapOf({ qos }).solution.status)).toEqual([
    'solved',
    'infeasible',
  ]);
});

it('a metre is as long across a map as up it', async () => {
  const { spots, svg } = await viewMap(mapOf({ qos: 0 }).map, 'column');
  const [near, far, ap] = spots;
  const perMetre = (far.x - ap.x) / 1000;
  expect((ap.y - near.y) / perMetre).toBeCloseTo(10, 1);
  expect(svg).toMatch(/>2: \d\.\d\d</);
});

it("a drop for which a scheme of one's own returned nothing is not called infeasible", () => {
  const scheme = join(scratchFolder(), 'shy.mjs');
  writeFileSync(scheme, 'export const allocate = () => null;');
  const { map } = mapDrop(0, withUserFiles({ entries: toEntries({ ...SITE, qos: 0, scheme }) }));
  expect(map.title).toMatch(/^Drop 0: shy.mjs returned nothing/);
});

it('a sleeping AP has no link on the map, and is named in its legend and notes', async () => {
  const { map } = mapOf({ sleep: 'weakest', awakeAps: 1, scheme: 'equal-power' });
  expect(map.aps.map(({ isAwake }) => isAwake)).toEqual([true, false]);
  expect(map.links.map(({ ap }) => ap)).toEqual([0, 0]);
  expect(map.notes).toContain('1 of 2 APs sleep.');
  const { svg, spots } = await mapPicture(map, 'double');
  expect(svg).toContain('Sleeping AP');
  expect(spots.at(-1).lines).toEqual(['Sleeps']);
});

it('the map of an infeasible uplink has the watts of the users, and names the one at its limit', () => {
  const { map } = mapOf({ link: 'uplink', qos: 3 });
  expect(map.aps.map(({ load }) => load)).toEqual([null, null]);
  expect(map.users[1].powerW).toBeCloseTo(0.1, 6);
  expect(map.notes).toContain('User 2 sends the most, 100% of its limit.');
});
