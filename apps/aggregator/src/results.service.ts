import { Injectable } from '@nestjs/common';
import { KeptRepository, LedgerRepository, type StoredSweep } from '@libs/cluster';
import { InputError } from '@libs/common';
import { dropsCsv } from '@libs/formats';
import {
  addChecksum,
  buildResults,
  FIRST_FORMAT_WITH_CHECKSUMS,
  fitsFormat2,
  type Format1Layout,
  FORMAT_VERSION,
  type JournalHeader,
  type KeptDrops,
  type Ledger,
  linesInFormat1,
  type Results,
} from '@libs/sweep';

@Injectable()
export class ResultsService {
  constructor(
    private readonly ledgers: LedgerRepository,
    private readonly kept: KeptRepository,
  ) {}

  /** The state was read before the ledgers, so `completed` results are always whole. */
  async results(sweep: StoredSweep): Promise<Results> {
    return buildResults(sweep, await this.ledgers.readAll(sweep.id), sweep.state);
  }

  async drops(sweep: StoredSweep): Promise<AsyncIterable<string>> {
    if (!sweep.spec.keepDrops)
      throw new InputError(
        'this sweep did not keep its drops; submit it with keepDrops: true',
        'keepDrops',
      );
    const ledgers = await this.ledgers.readAll(sweep.id);
    return dropsCsv(sweep.plan, this.kept.source(sweep, ledgers), ledgers);
  }

  /** The sweep's progress as a result folder keeps it: in format 1, if given its layout. */
  async *journal(
    { id, spec, numerics }: StoredSweep,
    newestFormat: number,
    format1?: Format1Layout,
  ): AsyncGenerator<string> {
    const ledgers = await this.ledgers.readAll(id);
    const keptOf = (ledger: Ledger): AsyncIterable<KeptDrops> => this.kept.of(id, ledger);
    const formatVersion = newestFormat <= 2 && fitsFormat2(spec) ? 2 : FORMAT_VERSION;
    const hasChecksums = !format1 && formatVersion >= FIRST_FORMAT_WITH_CHECKSUMS;
    const line = (value: object): string =>
      hasChecksums ? addChecksum(JSON.stringify(value)) : `${JSON.stringify(value)}\n`;
    const header: JournalHeader = { formatVersion, numerics, spec, remoteId: id };
    if (format1) {
      yield line({ ...header, formatVersion: 1, spec: format1.old });
      for await (const each of linesInFormat1(format1, ledgers, keptOf)) yield line(each);
      return;
    }
    yield line({ ...header, runs: [] });
    for (const ledger of ledgers.values()) {
      if (spec.keepDrops) for await (const kept of keptOf(ledger)) yield line({ kept });
      yield line({ ledger });
    }
  }
}
