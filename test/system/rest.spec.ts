import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { expect, it } from 'vitest';
import { onCleanUp, scratchFolder, until } from '../support/basics.js';
import { Cluster } from '../support/cluster.js';
import { cellfree, startCellfree } from '../support/processes.js';

const SMALL = { aps: [8, 12], users: 4, drops: 20, realizations: 50 };

it('bad requests get a problem document that names the field, and queue nothing', async () => {
  const { api } = await (await Cluster.start()).server();
  const bomb = ['a: &a [1, 1, 1]', 'b: &b [*a, *a, *a]', 'c: [*b, *b, *b]'].join('\n');
  for (const [body, status, detail, field] of [
    [{ apPowerW: -0.2 }, 400, /apPowerW must be above 0, got -0.2/, 'apPowerW'],
    [{ usres: 4 }, 400, /did you mean users\?/, 'usres'],
    ['{"aps": 20, "aps": 40}', 400, /aps is given twice/, 'aps'],
    [{ aps: { from: 1, to: 1e15 } }, 400, /a sweep may have 100,000 points/, 'aps'],
    [{ apPositions: 'examples/own-site-aps.csv' }, 400, /send the pairs themselves/, 'apPositions'],
    [{ aps: 8 }, 400, /no point of the sweep can run: zero-forcing needs/],
    ['{"aps": ', 400, /not valid YAML or JSON/],
    [bomb, 400, /alias may not refer to another alias/],
  ]) {
    const response = await api.send('/v1/sweeps', body);
    const problem = await response.json();
    expect(response.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(problem).toMatchObject({
      status,
      title: 'Bad Request',
      detail: expect.stringMatching(detail),
    });
    expect(problem.errors[0].field).toBe(field);
  }
  const oversized = request(`${api.url}/v1/sweeps`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'content-length': 17 << 20 },
  }).on('error', () => undefined);
  oversized.write('{');
  expect((await once(oversized, 'response'))[0].statusCode).toBe(413);
  oversized.destroy();
  expect(
    (await api.send('/v1/sweeps', SMALL, 'POST', { 'content-type': 'text/plain' })).status,
  ).toBe(415);
  expect((await api.send('/v1/sweeps/0123456789ab')).status).toBe(404);
  expect(await (await api.send('/v1/sweeps?limit=0')).json()).toMatchObject({
    status: 400,
    errors: [{ field: 'limit' }],
  });
  expect((await api.json('/v1/sweeps')).total).toBe(0);
});

it('serves lists, partial results, events, files, metrics and its own description', async () => {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const keyed = (body) => api.send('/v1/sweeps', body, 'POST', { 'idempotency-key': 'k' });
  const sweep = { ...SMALL, name: '../"é\\ =x', keepDrops: true };
  const created = await keyed(sweep);
  const { id } = await created.json();
  const path = `/v1/sweeps/${id}`;
  expect([created.status, created.headers.get('location')]).toEqual([201, path]);
  expect((await (await keyed(sweep)).json()).id).toBe(id);
  expect((await keyed(SMALL)).status).toBe(422);
  expect(await api.json(`${path}/results`)).toMatchObject({
    state: 'queued',
    points: Array(8).fill({ drops: 0, eeMbitPerJ: null }),
  });
  expect((await api.send(`${path}/plot`)).status).toBe(200);
  expect((await api.send(`${path}/extend`, { drops: 5 })).status).toBe(400);

  const billion = await api.json('/v1/sweeps', { ...SMALL, drops: 1e9 });
  expect(billion.progress.total).toBe(8e9);
  expect(await api.json('/v1/sweeps?limit=1&offset=1')).toMatchObject({
    total: 2,
    items: [{ id }],
  });
  await api.act(billion.id, 'cancel');
  expect(await api.json('/v1/queue')).toEqual({ length: 1 });

  const events = await api.send(`${path}/events`);
  await cluster.worker();
  const states = [...(await events.text()).matchAll(/^data: (.*)$/gm)].map(
    ([, data]) => JSON.parse(data).state,
  );
  expect([events.headers.get('content-type'), states[0], states.at(-1)]).toEqual([
    'text/event-stream',
    'queued',
    'completed',
  ]);
  expect((await api.send(`${path}/pause`, {})).status).toBe(409);
  expect(await api.json('/v1/queue')).toEqual({ length: 0 });

  for (const [query, start] of [
    ['results?format=mat', 'MATLAB 5.0'],
    ['plot?format=pdf', '%PDF'],
    ['plot?format=png&y=rateCdf', '\x89PNG'],
    ['plot?y=sumRate', '<svg'],
    ['drops', 'aps,users'],
  ]) {
    const response = await api.send(`${path}/${query}`);
    expect(Buffer.from(await response.arrayBuffer()).toString('latin1', 0, start.length)).toBe(
      start,
    );
    expect(response.headers.get('content-disposition')).toMatch(/^inline; filename="e-x[\w.-]+"$/);
  }
  expect((await api.send(`${path}/plot?y=nothing`)).status).toBe(400);
  expect(await api.text('/metrics')).toMatch(/^cellfree_workers 1$/m);
  expect(await api.json('/health')).toMatchObject({ status: 'ok', redis: 'up' });
  expect(await api.text('/docs')).toMatch(/swagger-ui/);
  expect(Object.keys((await api.json('/docs-json')).paths)).toEqual(
    expect.arrayContaining(['/v1/sweeps', '/v1/sweeps/{id}/results', '/v1/sweeps/{id}/pause']),
  );
});

it('without a token, another web site cannot drive the server, and it stays on loopback', async () => {
  const cluster = await Cluster.start();
  const { api } = await cluster.server();
  const statusWith = async (headers) => {
    const sent = request(`${api.url}/v1/sweeps`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
    }).end(JSON.stringify(SMALL));
    return (await once(sent, 'response'))[0].resume().statusCode;
  };
  for (const headers of [
    { host: 'site.example' },
    { host: '127.0.0.1.site.example' },
    { origin: 'https://site.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    expect(await statusWith(headers)).toBe(403);
  }
  expect(await statusWith({ origin: api.url })).toBe(201);
  expect(
    await cellfree(['serve', '--redis', cluster.redis.url, '--host', '0.0.0.0', '--port', 0]),
  ).toMatchObject({ status: 2, stderr: expect.stringMatching(/set CELLFREE_TOKEN/) });
});

it('with a token, every route of sweep data needs it', async () => {
  const { api, server } = await (await Cluster.start()).server({ token: 'open-sesame' });
  const id = await api.submit(SMALL);
  const routes = Object.entries((await api.json('/docs-json')).paths).filter(
    ([path]) => !['/health', '/live'].includes(path),
  );
  expect(routes.length).toBeGreaterThan(12);
  for (const [path, methods] of [...routes, ['/%761/sweeps', { get: {} }]]) {
    for (const method of Object.keys(methods)) {
      for (const headers of [{}, { authorization: 'Bearer open-sesamE' }]) {
        expect(
          (await fetch(api.url + path.replace('{id}', id), { method, headers })).status,
          `${method} ${path}`,
        ).toBe(401);
      }
    }
  }
  for (const path of ['/health', '/', '/docs'])
    expect((await fetch(api.url + path)).status).toBe(200);
  expect(server.stderr).not.toContain('sesam');
});

it('a prefix keeps two groups on one Redis apart', async () => {
  const cluster = await Cluster.start();
  const [a, b] = await Promise.all([
    cluster.server({ args: ['--prefix', 'a'] }),
    cluster.server({ args: ['--prefix', 'b'] }),
    cluster.worker('--prefix', 'a'),
  ]);
  const [inB, inA] = [await b.api.submit(SMALL), await a.api.submit(SMALL)];
  await a.api.reaches(inA, 'completed');
  expect(await b.api.status(inB)).toMatchObject({ state: 'queued', progress: { done: 0 } });
  expect((await b.api.send(`/v1/sweeps/${inA}`)).status).toBe(404);
  expect(await b.api.workers()).toEqual([]);
});

it('Redis works with a password and over TLS, and no secret reaches a log', async () => {
  const cluster = await Cluster.start('hunter2/@#%');
  const folder = scratchFolder();
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-keyout',
      key,
      '-out',
      cert,
      '-subj',
      '/CN=test',
      '-addext',
      'subjectAltName=IP:127.0.0.1',
    ],
    { stdio: 'ignore' },
  );
  const tunnel = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (outer) => {
    const inner = connect(cluster.redis.port, '127.0.0.1').on('error', () => outer.destroy());
    outer
      .on('error', () => inner.destroy())
      .pipe(inner)
      .pipe(outer);
  }).listen(0, '127.0.0.1');
  onCleanUp(() => tunnel.close());
  await once(tunnel, 'listening');

  const { api, server } = await cluster.server();
  const url = cluster.redis.url.replace('redis:', 'rediss:').replace(/\d+$/, tunnel.address().port);
  const worker = startCellfree(['worker', '--redis', url], { env: { NODE_EXTRA_CA_CERTS: cert } });
  await api.reaches(await api.submit(SMALL), 'completed');
  const untrusting = startCellfree(['worker', '--redis', url]);
  await untrusting.says(/self.signed certificate/);

  const wrong = await cellfree([
    'worker',
    '--redis',
    cluster.redis.url.replace('hunter2', 'hunter3'),
  ]);
  expect(wrong).toMatchObject({ status: 2, stderr: expect.stringMatching(/refused the login/) });
  const malformed = await cellfree(['worker', '--redis', 'redis://:hunter2/@127.0.0.1']);
  expect(malformed.status).toBe(2);
  await cluster.redis.kill();
  await until('the outage to be logged', () => /is away/.test(server.stderr));
  for (const { stderr } of [server, worker, untrusting, wrong, malformed])
    expect(stderr).not.toContain('hunter');
});

it('refuses a Redis that evicts keys, warns of one without AOF, and waits for one that is down', async () => {
  const cluster = await Cluster.start();
  await cluster.redis.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru');
  expect(await cellfree(['serve', '--redis', cluster.redis.url, '--port', 0])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/set it to noeviction/),
  });
  await cluster.redis.call('CONFIG', 'SET', 'maxmemory-policy', 'noeviction');
  await cluster.redis.call('CONFIG', 'SET', 'appendonly', 'no');
  const warned = await cluster.worker();
  expect(warned.stderr).toMatch(/no append-only file/);

  await cluster.redis.kill();
  expect((await warned.stop()).status).toBe(0);
  const [{ api }] = await Promise.all([cluster.server(), cluster.worker()]);
  expect((await api.send('/health')).status).toBe(503);
  await cluster.redis.restart();
  await until('health', () => api.json('/health'));
  expect((await api.reaches(await api.submit(SMALL), 'completed')).progress.done).toBe(160);
});
