import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { launchBrowser } from '../support/browser.js';
import { Cluster } from '../support/cluster.js';
import { Visit } from '../support/dashboard.js';

const SWEEP = {
  name: 'first',
  aps: [8, 16],
  users: 4,
  apPowerW: ['17 dBm', '20 dBm', '23 dBm'],
  csi: 'imperfect',
  qos: 0.5,
  drops: 8,
  realizations: 32,
};
const LAPTOP = { width: 1280, height: 800 };
const PHONE = { width: 360, height: 740 };
const PATIENT = { timeout: 90_000 };

const columnOf = (page, n) => () => page.locator(`.results td:nth-child(${n})`).allTextContents();
const shows = (read, expected) => expect.poll(read, PATIENT).toEqual(expected);

/** A laptop's user has a mouse. The phone's layout is worked by keyboard alone. */
const USERS = {
  mouse: { viewport: LAPTOP, use: (control) => control.click() },
  keyboard: { viewport: PHONE, use: (control) => control.press('Enter') },
};

async function exploresFigure({ page, button, sees, flaws }, hand, points) {
  const { use } = USERS[hand];
  const spots = page.getByRole('application', { name: 'Points of the figure' });
  const [first] = points;
  if (hand === 'mouse') {
    const reply = await page.request.get(
      page.url().replace('#', 'v1') + '/plot?format=json&size=wide',
    );
    const picture = await reply.json();
    const spot = picture.spots.find(({ point }) => point === 0);
    const zoom = (await spots.boundingBox()).width / picture.width;
    await spots.hover({ position: { x: zoom * spot.x, y: zoom * spot.y } });
  } else {
    await button('Download LaTeX').focus();
    // Past the five lists.
    for (let i = 0; i < 6; i++) await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowRight');
    await sees('equal-power, Access points: 8, AP power limit: 20 dBm');
    await page.keyboard.press('ArrowDown');
    await sees('equal-power, Access points: 16, AP power limit: 20 dBm');
    await page.keyboard.press('Home');
  }
  const [mean, low, high] = [first.eeMbitPerJ, first.eeCi95Low, first.eeCi95High].map((value) =>
    Number(value.toPrecision(4)),
  );
  await shows(
    () => page.locator('.tip > *').allTextContents(),
    [
      'equal-power, Access points: 8, AP power limit: 17 dBm',
      `Energy efficiency (Mbit/J): ${mean}, 95% from ${low} to ${high}`,
      '8 drops',
    ],
  );
  expect(await flaws()).toEqual([]);

  const entry = button('Show equal-power, Access points: 8');
  await use(entry);
  await shows(() => entry.getAttribute('aria-pressed'), 'false');
  await spots.press('Home');
  await sees('equal-power, Access points: 16, AP power limit: 17 dBm');
}

async function exploresTable({ page, button }, hand, points) {
  const { use } = USERS[hand];
  await use(button('max-ee'));
  await use(button('EE (Mbit/J)'));
  await use(button('EE (Mbit/J)'));
  const falling = points
    .filter(({ scheme }) => scheme === 'max-ee')
    .map(({ eeMbitPerJ }) => eeMbitPerJ)
    .sort((a, b) => b - a)
    .map((value) => value.toFixed(3));
  await shows(columnOf(page, 4), falling);
  await page.getByLabel('Compare with').selectOption({ label: 'second' });
  await button('Show Users: 2').waitFor();

  await page.reload();
  await button('Stop comparing with second').waitFor();
  await shows(columnOf(page, 4), Array(12).fill('max-ee'));
  await page.locator('th[aria-sort=descending]').getByText('EE (Mbit/J)').waitFor();
  await use(button('Stop comparing with second'));
}

async function exploresMap({ page, button, sees, flaws }, hand) {
  const { use } = USERS[hand];
  await use(button('Map of Access points: 8, AP power limit: 17 dBm, Scheme: max-ee'));
  await page.getByAltText(/^Drop 0/).waitFor();
  await use(button('Next'));
  await page.getByAltText(/^Drop 1/).waitFor();
  await use(button('Find an infeasible one'));
  await page.getByAltText(/is infeasible: the best common rate is 0\.[0-4].* on user \d/).waitFor();
  const spots = page.getByRole('application', { name: 'Users and APs' });
  await spots.press('Home');
  await sees(/bit\/s\/Hz, under its QoS/);
  await spots.press('ArrowDown');
  await sees('Serves 4 users');
  expect(await flaws()).toEqual([]);
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(page.url()).not.toContain('map=');
}

async function editsSweep({ page, button, sees, flaws }, hand) {
  const { use } = USERS[hand];
  expect(await page.locator('.sheet').first().locator('dd').allTextContents()).toEqual([
    ...['8, 16', '4', '17 dBm, 20 dBm, 23 dBm', '0.5 bit/s/Hz', 'imperfect', '32', '8'],
  ]);
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    use(button('Download Sweep file')),
  ]);
  expect(parse(readFileSync(await file.path(), 'utf8'))).toMatchObject(SWEEP);

  await use(page.getByRole('link', { name: 'Edit and run again' }));
  await sees('12 points × 8 drops = 96. 12 points will be reused');
  expect(await page.locator('#apPowerW').inputValue()).toBe('17 dBm, 20 dBm, 23 dBm');
  await page.locator('#aps').fill('8, 12');
  await sees('12 points × 8 drops = 96. 6 points will be reused');
  await use(page.locator('summary', { hasText: 'Power control' }));
  await page.getByLabel('newton').waitFor();
  expect(await page.locator('#fractionalKappa').count()).toBe(0);
  await page.getByLabel('fractional', { exact: true }).press('Space');
  await page.locator('#fractionalKappa').waitFor();
  expect(await flaws()).toEqual([]);
}

it('a sweep is explored on a laptop by mouse, and at the width of a phone by keyboard', async () => {
  const cluster = await Cluster.start();
  const [{ api }, browser] = await Promise.all([
    cluster.server(),
    launchBrowser(),
    cluster.worker(),
  ]);
  const id = await api.submit(SWEEP);
  await api.reaches(await api.submit({ ...SWEEP, name: 'second', users: 2 }), 'completed');
  await api.reaches(id, 'completed');
  const { points } = await api.json(`/v1/sweeps/${id}/results`);
  for (const [hand, { viewport }] of Object.entries(USERS)) {
    const visit = await Visit.open(`${api.url}/#/sweeps/${id}`, viewport, browser);
    await visit.page.locator('.picture img').waitFor();
    for (const steps of [exploresFigure, exploresTable, exploresMap, editsSweep])
      await steps(visit, hand, points);
    expect([...visit.offences, ...visit.consoleErrors]).toEqual([]);
    await visit.page.close();
  }

  // The server's part is the same at any size, so a table of 100,000 rows is made here.
  const { page, press, sees, offences } = await Visit.open(api.url, LAPTOP, browser);
  const rows = Array.from({ length: 100_000 }, (_, row) => row);
  const aps = { name: 'aps', label: 'APs', unit: null, isNumber: true };
  const drops = { name: 'drops', title: 'Drops', decimals: 0, suffix: '' };
  const json = {
    sizes: [rows.length],
    parameters: [
      { ...aps, values: rows.slice(0, 1000).map(String), codes: rows.map((row) => row % 1000) },
    ],
    measures: [{ ...drops, values: rows.map((row) => (row * 7919) % 100_000) }],
    advice: 'it is large',
  };
  await page.route('**/table?*', (route) => route.fulfill({ json }));
  await page.goto(`${api.url}/#/sweeps/${id}?sort=-drops`);
  await sees('1 to 50 of 100,000');
  await sees('solver: global');
  await press('Next');
  await shows(
    columnOf(page, 2),
    rows.slice(0, 50).map((row) => (99_949 - row).toLocaleString('en-US')),
  );
  await page.locator('#where-aps').fill('8..16, 20');
  await page.keyboard.press('Enter');
  await sees('1,000 of 100,000 points');
  await sees('1 to 50 of 1,000');
  expect(offences).toEqual([]);
});
