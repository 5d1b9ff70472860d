import { Injectable } from '@nestjs/common';
import { LedgerRepository, type StoredSweep } from '@libs/cluster';
import { chooseFigure, type CurveChoices, dropsCsv, type Figure } from '@libs/report';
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
  constructor(private readonly ledgers: LedgerRepository) {}

  /** The state was read before the ledgers, so `completed` results are always whole. */
  async results({ id, spec, plan, state }: StoredSweep): Promise<Results> {
    return resultsOf(spec, plan, await this.ledgers.readAll(id), state);
  }

  async figure(sweep: StoredSweep, choices: CurveChoices): Promise<Figure> {
    return chooseFigure(
      await this.results(sweep),
      (point) => this.ledgers.kept(sweep.id, point),
      choices,
    );
  }

  drops({ id, spec, plan }: StoredSweep): AsyncIterable<string> {
    if (!spec.keepDrops)
      throw new InputError(
        'this sweep did not keep its drops; submit it with keepDrops: true',
        'keepDrops',
      );
    return dropsCsv(plan, this.ledgers.kept(id));
  }

  /** The sweep's progress in the form that a result folder keeps it. */
  async *journal({ id, spec, numerics }: StoredSweep): AsyncGenerator<string> {
    const line = (value: JournalHeader | JournalLine): string => `${JSON.stringify(value)}\n`;
    const ledgers = await this.ledgers.readAll(id);
    yield line({ formatVersion: FORMAT_VERSION, numerics, spec, remoteId: id });
    for (const [network, ledger] of ledgers) yield line({ network, ledger });
    for await (const kept of this.ledgers.kept(id)) yield line({ kept });
  }
}
