import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { VERSION } from '@libs/cellfree';
import { Client } from './client.js';

/** Tells its release at one path, and refuses every sweep. */
async function refusing(version, path, status = 400) {
  const server = createServer(({ method, url }, answer) => {
    if (method === 'POST') answer.writeHead(status).end('{"detail":"not this one"}');
    else if (url === path) answer.end(JSON.stringify({ version }));
    else answer.writeHead(404).end();
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return new Client(`127.0.0.1:${server.address().port}`);
}

it('says that a server which refuses a sweep is older, and keeps its reason', async () => {
  const client = await refusing('0.1.0', '/health');
  await expect(client.submit({})).rejects.toThrow(
    /runs release 0\.1\.0, which is older .* replace that server.*not this one/,
  );
});

it.each([
  [VERSION, '/live', 400],
  ['0.10.0', '/live', 400],
  ['0.1.0', '/health', 401],
])('passes on the refusal of release %s as it is (%s, %i)', async (...server) => {
  await expect((await refusing(...server)).submit({})).rejects.toThrow(/^not this one$/);
});
