import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { builtPath, type Command } from './command.js';
import { decode, type Frame, type Reply } from './frames.js';
import type { Ended, Order, RelayData } from './relay.js';

/** A limit is used up in slices, so that the time a machine sleeps or a job is suspended is not. */
const SLICE_MS = 250;
const FINISH_SECONDS = 2;
const KILL_SECONDS = 5;

export type Answer = Frame<Reply> | Ended | 'timeout';

/** A process that is called like a function. It does not keep its caller alive, nor outlive it. */
export class SchemeProcess {
  private readonly sent = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly relay: Worker;
  private received = 0;
  private isRunning = true;

  constructor(name: string, command: Command) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.relay = new Worker(builtPath('process/relay.js'), {
      workerData: { name, command, port: port2, sent: this.sent } satisfies RelayData,
      transferList: [port2],
      execArgv: [],
    });
    this.relay.unref();
  }

  /** After any answer but a frame, the process is gone. */
  ask(frame: Buffer<ArrayBuffer>, limitSeconds: number): Answer {
    this.port.postMessage(frame, [frame.buffer]);
    const message = this.next(limitSeconds);
    if (message instanceof Uint8Array) return decode(message);
    this.stop('kill', KILL_SECONDS);
    return message ?? 'timeout';
  }

  /** Lets the scheme close its files, if it does so soon. */
  end(): void {
    this.stop('finish', FINISH_SECONDS);
  }

  private stop(order: Order, limitSeconds: number): void {
    this.port.postMessage(order);
    while (this.isRunning && this.next(limitSeconds));
    if (this.isRunning && order !== 'kill') return this.stop('kill', KILL_SECONDS);
    this.isRunning = false;
    void this.relay.terminate();
  }

  private next(limitSeconds: number): Uint8Array | Ended | undefined {
    for (let leftMs = limitSeconds * 1000; Atomics.load(this.sent, 0) === this.received;) {
      if (leftMs <= 0) return undefined;
      const sliceMs = Math.min(leftMs, SLICE_MS);
      if (Atomics.wait(this.sent, 0, this.received, sliceMs) === 'timed-out') leftMs -= sliceMs;
    }
    this.received = (this.received + 1) | 0;
    const message = receiveMessageOnPort(this.port)?.message as Uint8Array | Ended;
    this.isRunning = message instanceof Uint8Array;
    return message;
  }
}
