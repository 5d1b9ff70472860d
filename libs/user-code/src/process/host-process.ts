import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import type { Command } from './command.js';
import { decode, type Frame, type Question, type Reply } from './frames.js';
import { hostPath } from './programs.js';
import type { Ended, Order, RelayData } from './relay.js';

/** A limit is used up in slices, so that the time a machine sleeps or a job is suspended is not. */
const SLICE_MS = 250;
const FINISH_SECONDS = 2;
const KILL_SECONDS = 5;

export type Heard = Frame<Reply | Question> | Ended | 'timeout';

/** What is left of a time limit. */
export interface Budget {
  leftMs: number;
}

/** A process that is called like a function. It does not keep its caller alive, nor outlive it. */
export class HostProcess {
  private readonly sent = new Int32Array(new SharedArrayBuffer(4));
  private readonly port: MessagePort;
  private readonly relay: Worker;
  private received = 0;
  private isRunning = true;

  constructor(name: string, command: Command) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.relay = new Worker(hostPath('relay'), {
      workerData: { name, command, port: port2, sent: this.sent } satisfies RelayData,
      transferList: [port2],
      execArgv: [],
    });
    this.relay.unref();
  }

  /** After anything but a frame, the process is gone. */
  exchange(frame: Buffer<ArrayBuffer>, budget: Budget): Heard {
    this.port.postMessage(frame, [frame.buffer]);
    const message = this.next(budget);
    if (message instanceof ArrayBuffer) return decode(message);
    this.kill();
    return message ?? 'timeout';
  }

  kill(): void {
    this.stop('kill', KILL_SECONDS);
  }

  /** Lets the user's code close its files, if it does so soon. */
  end(): void {
    this.stop('finish', FINISH_SECONDS);
  }

  private stop(order: Order, limitSeconds: number): void {
    this.port.postMessage(order);
    while (this.isRunning && this.next({ leftMs: 1000 * limitSeconds }));
    if (this.isRunning && order !== 'kill') return this.kill();
    this.isRunning = false;
    void this.relay.terminate();
  }

  private next(budget: Budget): ArrayBuffer | Ended | undefined {
    while (budget.leftMs > 0 && Atomics.load(this.sent, 0) === this.received) {
      const [sliceMs, startedMs] = [Math.min(budget.leftMs, SLICE_MS), performance.now()];
      Atomics.wait(this.sent, 0, this.received, sliceMs);
      budget.leftMs -= Math.min(sliceMs, performance.now() - startedMs);
    }
    if (Atomics.load(this.sent, 0) === this.received) return undefined;
    this.received = (this.received + 1) | 0;
    const message = receiveMessageOnPort(this.port)?.message as ArrayBuffer | Ended;
    this.isRunning = message instanceof ArrayBuffer;
    return message;
  }
}
