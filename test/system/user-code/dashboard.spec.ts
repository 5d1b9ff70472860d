import { expect, it } from 'vitest';
import { Cluster } from '../../support/cluster.js';
import { Visit } from '../../support/dashboard.js';
import { fileWith } from '../../support/user-code.js';

it("the form offers a worker's file at its stages, and the page shows and draws its measure", async () => {
  const file = fileWith(
    'mine.mjs',
    'export const pilots = () => [0, 1, 0];\nexport const measure = ({ number }) => ({ delayMs: 1000 + number });',
  );
  const cluster = await Cluster.start();
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker('--allow', file)]);
  const { page, offences, sees } = await Visit.open(`${api.url}/#/new`);
  for (const [key, text] of Object.entries({ aps: '6, 8', users: '3', drops: '5' }))
    await page.locator(`#${key}`).fill(text);
  await page.locator('option', { hasText: 'mine.mjs' }).waitFor({ state: 'attached' });
  for (const summary of await page.locator('details:not([open]) summary').elementHandles())
    await summary.click();
  await page.locator('#pilotSymbols').fill('2');
  await page.getByRole('group', { name: 'Pilot assignment' }).getByLabel('mine.mjs').check();
  expect(await page.getByRole('checkbox', { name: 'mine.mjs' }).count()).toBe(1);
  await page.locator('#measures').selectOption('mine.mjs');
  await page.getByRole('button', { name: 'Start sweep' }).click();
  await page.locator('.badge.completed').waitFor();

  await sees('1,002');
  await page.getByLabel('Metric').selectOption('measures.delayMs');
  await page.getByAltText('delayMs').waitFor();
  expect(offences).toEqual([]);
});
