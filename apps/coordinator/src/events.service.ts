import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { isRedisOutage } from '@libs/cluster';
import { isOver, type Status } from '@libs/sweep';
import { StatusService } from './status.service.js';

const EVERY_MS = 400;

@Injectable()
export class EventsService implements OnModuleDestroy {
  private isClosing = false;

  constructor(private readonly statuses: StatusService) {}

  onModuleDestroy(): void {
    this.isClosing = true;
  }

  /** The status as server-sent events, until the sweep is over or deleted. */
  async *follow(first: Status): AsyncGenerator<string> {
    let [status, sent] = [first, ''];
    while (!this.isClosing) {
      const text = JSON.stringify(status);
      // The comment keeps proxies from closing the stream, and shows when the client has gone.
      yield text === sent ? ':\n\n' : `data: ${text}\n\n`;
      sent = text;
      if (isOver(status.state)) return;
      await sleep(EVERY_MS);
      try {
        status = await this.statuses.of(first.id);
      } catch (error) {
        if (!isRedisOutage(error)) return;
      }
    }
  }
}
