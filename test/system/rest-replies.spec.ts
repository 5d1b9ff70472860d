import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { onCleanUp } from '../support/basics.js';
import { launchBrowser } from '../support/browser.js';
import { Api, Cluster } from '../support/cluster.js';
import { cellfree, outputOf } from '../support/processes.js';

const SMALL = { aps: [4, 8, 12], users: 4, drops: 5, realizations: 50 };
const TOKEN = 'secret';
const BASE = '/node/host/3000';

let started;
/** One server for the whole file. */
const stack = () =>
  (started ??= Cluster.start().then(async (cluster) => ({
    cluster,
    ...(await cluster.server({ token: TOKEN, args: ['--base-path', BASE] })),
  })));

/** The schema, but refusing any field that it does not name. */
function closed(schema) {
  if (typeof schema !== 'object' || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(schema).map(([key, part]) => [key, closed(part)]));
  return schema.type === 'object' ? { additionalProperties: false, ...copy } : copy;
}

/** Serves the server under `prefix` only, and keeps Authorization for itself. */
async function proxyTo(url, prefix, isStripped) {
  const proxy = createServer((asked, answer) => {
    if (!asked.url.startsWith(prefix)) return void answer.writeHead(404).end();
    const headers = { ...asked.headers, authorization: '', 'x-forwarded-for': '127.0.0.1' };
    const path = isStripped ? asked.url.slice(prefix.length) : asked.url;
    const passed = request(url + path, { method: asked.method, headers }, (reply) =>
      reply.pipe(answer.writeHead(reply.statusCode, reply.headers)),
    );
    asked.pipe(passed.on('error', () => answer.destroy()));
  }).listen(0, '127.0.0.1');
  onCleanUp(() => proxy.close().closeAllConnections());
  await once(proxy, 'listening');
  return `http://127.0.0.1:${proxy.address().port}${prefix}`;
}

describe.concurrent('a server', () => {
  it('gives only replies whose every field is in its OpenAPI document', async () => {
    const { api, cluster } = await stack();
    await cluster.worker();
    const { paths, components } = await api.json('/docs-json');
    const ajv = new Ajv({ strict: false });
    const unseen = new Set(
      Object.entries(paths).flatMap(([path, methods]) =>
        Object.keys(methods).map((method) => `${method} ${path}`),
      ),
    );
    const check = async (route, { id, query = '', body, status } = {}) => {
      const [method, path] = route.split(' ');
      const url = path.replace('{id}', id) + query;
      const response = await api.send(url, body ?? (method === 'get' ? undefined : {}), method);
      expect(response.ok ? undefined : response.status, url).toBe(status);
      const declared = response.ok
        ? paths[path][method].responses[response.status]
        : components.responses.Problem;
      const [type] = response.headers.get('content-type')?.split(';') ?? [];
      unseen.delete(route);
      if (response.status === 204) return expect(declared).toBeDefined();
      const schema = declared.content?.[type]?.schema;
      expect(schema, `${route} as ${type}`).toBeDefined();
      if (!/[/+]json$/.test(type)) return response.body.cancel();
      const reply = await response.json();
      expect(ajv.validate(closed(schema), reply), `${route}: ${JSON.stringify(ajv.errors)}`).toBe(
        true,
      );
      return reply;
    };

    // It has skipped points, failed drops, a site and both sections.
    const site = {
      userPositions: [
        [5, 5],
        [5, 5],
      ],
      pilotSymbols: 1,
      shadowingDb: 0,
    };
    const sections = { apPowerW: '20 dBm', figure: { y: 'sumRate' } };
    const body = { ...site, ...sections, aps: [2, 6], drops: 3, precision: 0.1, keepDrops: true };
    await check('post /v1/plans', { body });
    await check('post /v1/plans', { body: { aps: -1 }, status: 400 });
    const { id } = await check('post /v1/sweeps', { body, query: '?paused=true' });
    for (const action of ['resume', 'pause', 'cancel', 'retry'])
      await check(`post /v1/sweeps/{id}/${action}`, {
        id:
          action === 'resume'
            ? await api.submit({ ...SMALL, drops: 1e9, name: 'endless' })
            : 'endless',
      });
    await check('delete /v1/sweeps/{id}', { id: 'endless' });
    await check('post /v1/sweeps/{id}/journal', { id, body: [] });
    await api.act(id, 'resume');
    await check('post /v1/sweeps/{id}/extend', { id, body: { drops: 4 } });
    expect((await api.reaches(id, 'completed')).errors).not.toEqual([]);
    await check('get /v1/sweeps/{id}', { id: 'nothing', status: 404 });
    await check('get /v1/sweeps/{id}', { id });
    for (const format of ['json', 'csv', 'mat'])
      await check('get /v1/sweeps/{id}/results', { id, query: `?format=${format}` });
    for (const route of unseen) await check(route, { id });
  });

  it('takes a name or the start of an id for an id, and lists what an ambiguous one could mean', async () => {
    const { api } = await stack();
    const name = 'é/50% a?b#c';
    const submit = async () => (await api.json('/v1/sweeps?paused=true', { ...SMALL, name })).id;
    const first = await submit();
    for (const text of [name.normalize('NFD'), first.slice(0, 7)])
      expect((await api.status(encodeURIComponent(text))).id).toBe(first);
    await api.text(`/v1/sweeps/${encodeURIComponent(name)}/results`);
    const second = await submit();
    const env = { CELLFREE_SERVER: api.url, CELLFREE_TOKEN: TOKEN };
    expect(await cellfree(['delete', name], { env })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`any of 2 sweeps.*\n${second} .* paused .*\n${first} `),
    });
    for (const id of [first, second]) expect((await api.status(id)).name).toBe(name);
  });

  it('refuses a JSON body of over 300,000 values', async () => {
    const { api } = await stack();
    const response = await api.send('/v1/sweeps', { apPositions: Array(160_000).fill([1, 2]) });
    expect(await response.json()).toMatchObject({
      status: 400,
      detail: expect.stringMatching(/300,000 values/),
    });
  });

  it('goes on answering while it writes large results', async () => {
    const { api } = await stack();
    const large = { ...SMALL, aps: 8, apPowerW: '0.01:0.01:1', staticW: '1:25' };
    const { id } = await api.json('/v1/sweeps?paused=true', large);
    let isWritten = false;
    const response = api.send(`/v1/sweeps/${id}/results`).finally(() => (isWritten = true));
    await sleep(50);
    for (let i = 0; i < 3; i++) await api.json('/live');
    expect(isWritten).toBe(false);
    expect((await (await response).json()).points).toHaveLength(10_000);
  });

  it('works behind a proxy with a path prefix, whether that strips it or not', async () => {
    const [{ api }, browser] = await Promise.all([stack(), launchBrowser()]);
    const urls = [
      await proxyTo(api.url, '/user/me/proxy/3000', true),
      await proxyTo(api.url, BASE, false),
    ];
    for (const url of urls) {
      const headers = { 'x-cellfree-token': TOKEN };
      const created = await new Api(url).send('/v1/sweeps?paused=true', SMALL, 'POST', headers);
      const { id } = await created.json();
      expect(new URL(created.headers.get('location'), created.url).href).toBe(
        `${url}/v1/sweeps/${id}`,
      );
      const env = { CELLFREE_SERVER: url, CELLFREE_TOKEN: TOKEN };
      expect(await outputOf(cellfree(['status', id], { env }))).toMatch(/paused/);

      const page = await browser.newPage();
      await page.goto(`${url}/docs/`);
      await page.locator('.opblock-summary-path[data-path="/health"]').click();
      await page.getByRole('button', { name: 'Try it out' }).click();
      const answered = page.waitForResponse(/health$/);
      await page.getByRole('button', { name: 'Execute' }).click();
      expect([(await answered).url(), (await answered).status()]).toEqual([`${url}/health`, 200]);
      await page.close();
    }
    expect((await fetch(urls[1])).url).toBe(`${urls[1]}/`);
  });
});
