import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { encode } from '../process/frames.js';

const MAX_MESSAGE = 1000;
const OUR_FOLDER = new URL('../../../schemes/src', import.meta.url).href;

export function failure(reason: string): Buffer {
  return encode({ status: 'failed', reason });
}

/** The reply for what `allocate` returned. */
export function replyTo(result: unknown, path: string): Buffer {
  if (result === null) return encode({ status: 'infeasible' });
  const shape: number[] = [];
  for (let first: unknown = result; isList(first) && shape.length < 4; first = first[0])
    shape.push(first.length);
  const watts: number[] = [];
  const indices: number[] = [];
  const firstFault = (value: unknown): string | undefined => {
    const depth = indices.length;
    if (depth === shape.length && typeof value === 'number') return void watts.push(value);
    if (!isList(value) || value.length !== shape[depth])
      return depth === 0 ? shown(value) : `${shown(value)} at [${indices.join('][')}]`;
    for (let i = 0; i < value.length; i++) {
      indices.push(i);
      const fault = firstFault(value[i]);
      if (fault) return fault;
      indices.pop();
    }
    return undefined;
  };
  const fault = firstFault(result);
  if (!fault) return encode({ status: 'solved', shape }, [Float64Array.from(watts)]);
  return failure(
    `${basename(path)}: allocate returned ${fault}, and must return numbers in rows of one length, or null`,
  );
}

/**
 * The user's line and the error, then the stack without our frames or Node's. Paths start at the
 * scheme's folder, to be the same on every machine.
 */
export function explain(error: unknown, path: string): string {
  if (!(error instanceof Error)) return `${basename(path)}: it threw ${shown(error)}`;
  const folder = join(dirname(path), '/');
  const lines = (error.stack ?? '')
    .split('\n')
    .filter((line) => !line.includes(OUR_FOLDER) && !/^\s+at (.*[( ])?node:/.test(line))
    .map((line) => line.slice(0, MAX_MESSAGE).replaceAll(pathToFileURL(folder).href, folder));
  const place = lines
    .map((line) => line.split(folder).at(1) ?? '')
    .map((rest) => /^(?!.*node_modules)(.+?:\d+)(:\d+\)?)?$/.exec(rest)?.[1])
    .find(Boolean);
  const message = error.message.split('\n')[0].slice(0, MAX_MESSAGE);
  return [`${place ?? basename(path)}: ${error.name}: ${message}`, ...lines]
    .join('\n')
    .replaceAll(folder, '')
    .trimEnd();
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function shown(value: unknown): string {
  return inspect(value, {
    depth: 1,
    maxArrayLength: 4,
    maxStringLength: 40,
    breakLength: Infinity,
  });
}
