import { fstatSync, writeFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isReaderGone } from './hangup.js';

/** Tells of output that was lost, unless that is because its reader has left. */
export function watchOutput(onLoss: (error: Error) => void): void {
  const { stdout } = process;
  const isFile = fstatSync(stdout.fd).isFile();
  if (isFile) {
    // Node's own stream overlooks it when a disk takes only a part of a write.
    stdout._write = (chunk: Buffer, _, done) => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    };
  }
  stdout.on('error', (error: Error) => {
    if (!isFile && isReaderGone(error)) return;
    const advice = 'send it to a place that has room and can be written to';
    onLoss(new Error(`the standard output is incomplete: ${error.message}; ${advice}`));
  });
}

/** Waits until all that was printed is written, or its loss is told. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // Even an empty write fails on a full device, so there is none unless something waits.
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
  await nextTurn();
}
