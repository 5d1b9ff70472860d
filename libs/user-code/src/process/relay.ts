/** The thread that tends the pipes of one host, while the thread that asked sleeps. */
import { spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { type MessagePort, workerData } from 'node:worker_threads';
import type { Command } from './command.js';
import { CHANNEL, LENGTHS_BYTES, startFrame } from './frames.js';

export interface RelayData {
  readonly name: string;
  readonly command: Command;
  readonly port: MessagePort;
  /** Counts the relay's messages, to wake the thread that waits for one. */
  readonly sent: Int32Array;
}

/** A frame to pass on; or to let the process finish; or to kill it. */
export type Order = Uint8Array | 'finish' | 'kill';

export interface Ended {
  /** As a shell gives it: 128 + n after signal n. Null if that is unknown. */
  readonly exitStatus: number | null;
  /** The last that it printed. */
  readonly output: string;
}

const LIFELINE = 4;
const STATUS_WAIT_MS = 1000;
const SHOWN_BYTES = 8192;

/**
 * Runs the host, and kills it when the lifeline closes. The system closes that however this thread
 * or process ends, and code that hangs could not be relied on to notice. The host's exit status
 * goes back on the lifeline. The first shell leaves at once, because a terminated thread cannot reap
 * its children. Off the terminal the host has a process group, and what it started dies with it.
 */
const SUPERVISOR = `
group=$1; shift
exec 5<&0
{
  "$@" <&5 4>&- 5>&- &
  host=$!
  exec 3>&- >/dev/null 2>&1
  trap '' HUP PIPE TERM USR1 USR2
  { read -r _ <&4; kill -9 $host; } &
  wait $host
  echo $? >&4
  kill -9 $! $group
} &`;

const { name, command, port, sent } = workerData as RelayData;
const { argv, cwd, env, isInteractive } = command;

function send(message: ArrayBuffer | Ended): void {
  port.postMessage(message, message instanceof ArrayBuffer ? [message] : []);
  Atomics.add(sent, 0, 1);
  Atomics.notify(sent, 0);
}

// As when no process can be started. The thread that waits would hear of it in no other way.
process.on('uncaughtException', ({ message }) => send({ exitStatus: null, output: message }));

function onFrames(receive: (frame: ArrayBuffer) => void): void {
  const lengths = Buffer.alloc(LENGTHS_BYTES);
  let [filling, filled] = [lengths, 0];
  channel.on('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(filling, filled, at);
      at += copied;
      if ((filled += copied) < filling.length) return;
      if (filling === lengths) {
        filling = startFrame(lengths);
      } else {
        receive(filling.buffer);
        [filling, filled] = [lengths, 0];
      }
    }
  });
}

let output = '';
let printedBytes = 0;
let isLoaded = false;

function show(text: string): void {
  if (printedBytes > SHOWN_BYTES) return;
  printedBytes += text.length;
  const notice = `\n(${name} prints more, which is not shown; \`cellfree drop\` shows all of one drop)\n`;
  try {
    writeSync(2, printedBytes > SHOWN_BYTES ? text.slice(0, SHOWN_BYTES) + notice : text);
  } catch {
    // Nobody reads it, which is no fault of the user's code.
  }
}

// What the user's code prints never goes to the standard output, which may be JSON or CSV.
const child = spawn('/bin/sh', ['-c', SUPERVISOR, 'sh', isInteractive ? '' : '0', ...argv], {
  cwd,
  env,
  detached: !isInteractive,
  stdio: isInteractive ? [0, 2, 2, 'pipe', 'pipe'] : ['ignore', 'pipe', 'pipe', 'pipe', 'pipe'],
});

const [channel, lifeline] = [CHANNEL, LIFELINE].map((fd) => child.stdio[fd] as Socket);
// A broken pipe means that the process has ended, which the lifeline tells.
for (const pipe of [channel, lifeline]) pipe.on('error', () => undefined);

for (const stream of [child.stdout, child.stderr]) {
  stream?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-SHOWN_BYTES);
    if (isLoaded) show(text);
  });
}

onFrames((frame) => {
  // Until now it was held back: had the process ended, it would be part of the error.
  if (!isLoaded) show(output);
  isLoaded = true;
  send(frame);
});

// If the shell that reports the status was killed, only the closed channel shows that the host has ended.
channel.on('close', () => setTimeout(() => lifeline.end(), STATUS_WAIT_MS).unref());

let told = '';
lifeline.setEncoding('utf8').on('data', (text: string) => (told += text));
lifeline.on('close', () =>
  // After the last of its output has been read.
  setImmediate(() => send({ exitStatus: told ? Number(told) : null, output })),
);

port.on('message', (order: Order) => {
  if (order === 'finish') channel.end();
  else if (order === 'kill') lifeline.end();
  else channel.write(order);
});
