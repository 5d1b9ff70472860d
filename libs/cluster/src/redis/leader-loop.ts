import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { scaleTimeout } from '@libs/common';
import type { Connection } from './connection.js';
import { isRedisOutage } from './faults.js';

const LEASE_MS = scaleTimeout(3000);
const RENEW_MS = scaleTimeout(500);
const BUSY_PAUSE_MS = 25;
const IDLE_PAUSE_MS = 100;

/**
 * Work that one process of the cluster repeats. The lease only saves effort: a second process doing
 * the same at once, as after a freeze, does no harm.
 */
export class LeaderLoop {
  private readonly holder = randomUUID();
  private readonly running: Promise<void>;
  private isStopping = false;

  /** `step` says whether it found anything to do. */
  constructor(
    private readonly connection: Connection,
    private readonly name: string,
    step: () => Promise<boolean>,
  ) {
    this.running = this.repeat(step);
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    await this.running;
    await this.lease(0).catch(() => undefined);
  }

  private async repeat(step: () => Promise<boolean>): Promise<void> {
    let [isHeld, askedMs, lastError] = [false, -Infinity, ''];
    while (!this.isStopping) {
      let wasBusy = false;
      try {
        if (performance.now() - askedMs > RENEW_MS) {
          [isHeld, askedMs] = [await this.lease(LEASE_MS), performance.now()];
        }
        wasBusy = isHeld && (await step());
      } catch (error) {
        const { message } = error as Error;
        if (!isRedisOutage(error) && message !== lastError) new Logger(this.name).error(message);
        lastError = message;
      }
      await sleep(wasBusy ? BUSY_PAUSE_MS : IDLE_PAUSE_MS);
    }
  }

  private async lease(ms: number): Promise<boolean> {
    return (
      (await this.connection.run(
        'lease',
        [this.connection.keys.named('lease', this.name)],
        [this.holder, ms],
      )) === 1
    );
  }
}
