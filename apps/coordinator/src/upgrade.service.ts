import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, Logger, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { isRedisOutage, LayoutV1 } from '@libs/cluster';
import { counted } from '@libs/common';

const LOOK_EVERY_MS = 1000;
/** The server answers after this long, even if it is still moving sweeps. */
const FIRST_LOOK_MS = 10_000;

/** Moves what an earlier release stored, and watches for its servers and workers. */
@Injectable()
export class UpgradeService implements OnModuleInit, OnModuleDestroy {
  /** What must be replaced. */
  warnings: string[] = [];
  private readonly log = new Logger('upgrade');
  private readonly stop = new AbortController();
  private lastError = '';

  constructor(private readonly layout: LayoutV1) {}

  async onModuleInit(): Promise<void> {
    const first = this.look();
    void first.then(() => this.watch());
    await Promise.race([first, sleep(FIRST_LOOK_MS, undefined, { ref: false })]);
  }

  onModuleDestroy(): void {
    this.stop.abort();
  }

  private async watch(): Promise<void> {
    const { signal } = this.stop;
    while (await sleep(LOOK_EVERY_MS, true, { signal }).catch(() => false)) await this.look();
  }

  private async look(): Promise<void> {
    try {
      const earlier = await this.layout.processes();
      const warnings = [
        earlier.hasServer &&
          'a server of an earlier release runs on this Redis, and what is sent to it is moved here; replace it',
        earlier.workers > 0 &&
          `${counted(earlier.workers, 'worker')} of an earlier release cannot take jobs of this one; replace each`,
      ].filter((each) => each !== false);
      for (const warning of warnings) if (!this.warnings.includes(warning)) this.log.warn(warning);
      this.warnings = warnings;
      for (const sweep of await this.layout.moveAll(earlier))
        this.log.log({ msg: 'moved from an earlier release', sweep });
    } catch (error) {
      const { message } = error as Error;
      if (!isRedisOutage(error) && message !== this.lastError) this.log.error(message);
      this.lastError = message;
    }
  }
}
