/** The process that runs one JavaScript scheme. */
import { Socket } from 'node:net';
import { basename } from 'node:path';
import {
  CHANNEL,
  decode,
  type DropRequest,
  encode,
  type LoadRequest,
  onFrames,
} from '../process/frames.js';
import { attachDebugger } from './debugger.js';
import { dropOf, seedMathRandom } from './drop.js';
import { type Allocate, importedNeighbours, loadAllocate } from './load.js';
import { explain, failure, replyTo } from './replies.js';

let path = '';
let allocate: Allocate | undefined;

async function load(frame: Uint8Array): Promise<Buffer> {
  const { header, body } = decode<LoadRequest>(frame);
  const source = new TextDecoder().decode(body);
  path = header.path;
  if (header.isInteractive) await attachDebugger(source);
  seedMathRandom(0);
  allocate = await loadAllocate(path, source);
  return allocate
    ? encode({ status: 'loaded', imports: importedNeighbours(path, source) })
    : failure(`${basename(path)} must export a function allocate(drop)`);
}

async function solve(scheme: Allocate, frame: Uint8Array): Promise<Buffer> {
  const drop = dropOf(decode<DropRequest>(frame));
  seedMathRandom(drop.seed);
  return replyTo(await scheme(drop), path);
}

const channel = new Socket({ fd: CHANNEL });
channel.on('close', () => process.exit()).on('error', () => undefined);
onFrames(channel, (frame) => {
  void (allocate ? solve(allocate, frame) : load(frame))
    .catch((error: unknown) => failure(explain(error, path)))
    .then((reply) => channel.write(reply));
});
