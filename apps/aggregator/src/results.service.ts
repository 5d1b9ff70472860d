import { Injectable } from '@nestjs/common';
import { KeptRepository, LedgerRepository, type StoredSweep } from '@libs/cluster';
import { dropsCsv } from '@libs/report';
import {
  FORMAT_VERSION,
  InputError,
  type JournalHeader,
  type JournalLine,
  type Results,
  resultsOf,
} from '@libs/sweep';

@Injectable()
export class ResultsService {
  constructor(
    private readonly ledgers: LedgerRepository,
    private readonly kept: KeptRepository,
  ) {}

  /** The state was read before the ledgers, so `completed` results are always whole. */
  async results(sweep: StoredSweep): Promise<Results> {
    return resultsOf(sweep, await this.ledgers.readAll(sweep.id), sweep.state);
  }

  async drops(sweep: StoredSweep): Promise<AsyncIterable<string>> {
    if (!sweep.spec.keepDrops)
      throw new InputError(
        'this sweep did not keep its drops; submit it with keepDrops: true',
        'keepDrops',
      );
    return dropsCsv(sweep.plan, this.kept.source(sweep, await this.ledgers.readAll(sweep.id)));
  }

  /** The sweep's progress in the form that a result folder keeps it. */
  async *journal({ id, spec, numerics }: StoredSweep): AsyncGenerator<string> {
    const line = (value: JournalHeader | JournalLine): string => `${JSON.stringify(value)}\n`;
    const ledgers = await this.ledgers.readAll(id);
    yield line({ formatVersion: FORMAT_VERSION, numerics, spec, remoteId: id, runs: [] });
    for (const ledger of ledgers.values()) {
      if (spec.keepDrops) for await (const kept of this.kept.of(id, ledger)) yield line({ kept });
      yield line({ ledger });
    }
  }
}
