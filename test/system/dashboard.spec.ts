import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { until } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { Visit } from '../support/dashboard.js';

it('a sweep is made in the form, watched, paused, extended and downloaded', async () => {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const { page, offences, press, sees, policy } = await Visit.open(api.url);
  expect(policy).toMatch(/default-src 'none'; script-src 'self';/);
  await sees('No sweeps yet');
  await sees('No worker is connected');
  await page.getByRole('link', { name: 'New sweep' }).click();
  await page.getByLabel('Start from an example').selectOption('ee-vs-power');
  await sees('44 points × 200 drops = 8,800');

  await page.getByLabel('AP power limit').fill('-1');
  await page.locator('#apPowerW ~ .error').getByText('must be above 0, got -1').waitFor();
  await page.getByLabel('AP power limit').fill('200 mW');
  await page.getByLabel('Access points').fill('20:10:40');
  await page.getByLabel('perfect', { exact: true }).uncheck();
  await page.locator('#drops').fill('1000000');
  await sees('6 points × 1,000,000 drops');
  await press('Start sweep');
  await sees('The curves appear with the first finished drops');

  await cluster.worker();
  const chart = page.locator('.picture img');
  const drawn = () =>
    chart.evaluate(async (image) => {
      await image.decode();
      const canvas = Object.assign(image.ownerDocument.createElement('canvas'), {
        width: 600,
        height: 400,
      });
      canvas.getContext('2d').drawImage(image, 0, 0, 600, 400);
      return canvas.toDataURL();
    });
  const first = await until('the curves', drawn);
  await until('the curves to change', async () => (await drawn()) !== first);
  await sees(/infeasible drops at \d point/);

  await press('Pause');
  await page.locator('.badge.paused').waitFor();
  await page.getByLabel('New drops').fill('2000000');
  await press('Extend');
  await sees('of 12,000,000 drops');
  await until(
    'the queue to empty',
    async () => (await cluster.redis.call('HLEN', 'cellfree:v2:issued')) === 0,
  );
  const [download] = await Promise.all([page.waitForEvent('download'), press('Download CSV')]);
  const id = page.url().split('/').at(-1);
  expect(download.suggestedFilename()).toBe('ee-vs-power.csv');
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    await api.text(`/v1/sweeps/${id}/results?format=csv`),
  );

  for (const [action, state] of [
    ['Resume', 'running'],
    ['Cancel', 'cancelled'],
    ['Retry', 'running'],
  ]) {
    await press(action);
    await page.locator(`.badge.${state}`).waitFor();
  }
  expect(offences).toEqual([]);
});

it('on a phone: signs in by keyboard, shows a name of HTML as text, and rides out an outage', async () => {
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server({ token: 'open sesame' }), cluster.worker()]);
  const name = '<img src=x onerror=alert(1)><b>bold</b>';
  await api.reaches(
    await api.submit({ name, aps: [8, 12], users: 4, drops: 20, keepDrops: true }),
    'completed',
  );
  const { page, offences, sees } = await Visit.open(api.url, { width: 360, height: 740 });
  for (const [token, answer] of [
    ['wrong', 'That is not the token'],
    ['open sesame', name],
  ]) {
    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
    await sees(answer);
  }
  await page.getByRole('link', { name }).press('Enter');
  await page.getByRole('heading', { name }).waitFor();
  await page.getByLabel('Metric').selectOption('rateCdf');
  await page.getByAltText('Cumulative share of users').waitFor();
  expect(await page.locator('main b, img[src=x]').count()).toBe(0);
  expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBe(360);

  const banner = page.getByRole('alert').getByText('Redis is full; raise its maxmemory');
  await cluster.redis.call('CONFIG', 'SET', 'maxmemory', 1);
  await banner.waitFor();
  await cluster.redis.call('CONFIG', 'SET', 'maxmemory', 0);
  await banner.waitFor({ state: 'detached' });

  await cluster.redis.kill();
  await sees('Disconnected');
  await cluster.redis.restart();
  await page.getByText('Disconnected').waitFor({ state: 'detached' });
  expect(offences).toEqual([]);
});

it('every example opens in the form as its file says', async () => {
  const { api } = await (await Cluster.start()).server();
  const { page } = await Visit.open(api.url);
  const { examples } = await api.json('/v1/catalogue');
  await page.goto(`${api.url}/#/new`);
  for (const example of examples) {
    const planned = page.waitForResponse(
      (reply) =>
        reply.url().endsWith('/plans') && reply.request().postDataJSON().name === example.name,
    );
    await page.getByLabel('Start from an example').selectOption(example.name);
    const [ofForm, ofFile] = [
      await (await planned).json(),
      await (await api.send('/v1/plans', example)).json(),
    ];
    expect(ofForm.spec).toEqual(ofFile.spec);
    if (ofForm.spec) continue;
    // No worker here has the files of its schemes, and the form says so.
    expect(example.name).toBe('own-scheme');
    await page.getByText('is not known, and a server never opens a file').waitFor();
  }
  expect(examples.length).toBeGreaterThanOrEqual(7);
});
