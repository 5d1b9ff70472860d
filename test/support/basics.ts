import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const cleanUps: (() => unknown)[] = [];

export function onCleanUp(action: () => unknown): void {
  cleanUps.push(action);
}

/** Ends every process and removes every folder that these helpers made, the latest first. */
export async function cleanUp(): Promise<void> {
  for (const action of cleanUps.splice(0).reverse()) await action();
}

export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cellfree-test-'));
  onCleanUp(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

type Falsy = false | 0 | '' | null | undefined;

/** Polls until `probe` gives something. The limit only ends a wait that would never end. */
export async function until<Value>(
  what: string,
  probe: () => Value | Falsy | Promise<Value | Falsy>,
  limitMs = 90_000,
): Promise<Value> {
  const deadline = performance.now() + limitMs;
  let cause: unknown;
  while (performance.now() < deadline) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await sleep(50);
  }
  throw new Error(`gave up waiting for ${what}`, { cause });
}

/** A seeded generator of numbers in [0, 1) that shares nothing with the product's (Park and Miller). */
export function seededRandom(seed: number): () => number {
  const modulus = 2_147_483_647;
  // In an array, since a closure's variable would box each new number.
  const state = Float64Array.of(1 + ((seed * 7919 + 104_729) % (modulus - 1)));
  const next = (): number => {
    // The remainder, which `%` takes several times as long to find for numbers of this size.
    const product = state[0] * 48_271;
    return (state[0] = product - Math.floor(product / modulus) * modulus) / modulus;
  };
  for (let warmUp = 0; warmUp < 10; warmUp++) next();
  return next;
}
