import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { StoredSweep, SweepHead } from '@libs/cluster';
import { RESULT_FORMATS } from '@libs/formats';
import {
  AnswersFile,
  ClientLeft,
  isLargeSweep,
  oneOf,
  POINT_LABEL,
  WorkerThreads,
  SPEC,
  SweepHeadPipe,
  SweepPipe,
  wholeNumber,
} from '@libs/http';
import { MEASURES, safeName, STATES } from '@libs/sweep';
import { ResultsService } from './results.service.js';
import { layOutFormat1, writeResults } from './results.tasks.js';

const TASKS = new URL('./results.tasks.js', import.meta.url);
const CHUNK_LENGTH = 64_000;

const QUERY = z.object({ format: oneOf(['json', 'csv', 'mat']) });
const JOURNAL_QUERY = z.object({
  format: wholeNumber(1, 1000, 1).describe('The newest format that the client reads.'),
});
const COLUMNS = Object.entries(MEASURES).map(
  ([name, { description, isWanted }]): [string, z.ZodType] => {
    const value = (name === 'precisionMet' ? z.boolean() : z.number()).nullable();
    return [name, (isWanted ? value.optional() : value).describe(description)];
  },
);
const RESULTS = z.object({
  formatVersion: z.int(),
  state: z.enum(STATES),
  spec: SPEC,
  points: z.array(POINT_LABEL.extend(Object.fromEntries(COLUMNS))),
  skipped: z.array(POINT_LABEL.extend({ reason: z.string() })),
  measureDrops: z
    .record(z.string(), z.int().array())
    .optional()
    .describe('For each measure of your own and each point, the drops that have a value.'),
});

/** A client that reads as fast as we write would otherwise never let the event loop turn. */
async function* inChunks(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const line of lines) {
    if ((chunk += line).length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
    await nextTurn();
  }
  yield chunk;
}

function file(
  { name }: SweepHead,
  ending: string,
  type: string,
  content: Uint8Array | AsyncIterable<string>,
): StreamableFile {
  const options = { type, disposition: `inline; filename="${safeName(name)}${ending}"` };
  return content instanceof Uint8Array
    ? new StreamableFile(content, options)
    : new StreamableFile(Readable.from(inChunks(content)), options);
}

@ApiTags('results')
@Controller('v1/sweeps/:id')
export class ResultsController {
  constructor(
    private readonly service: ResultsService,
    private readonly threads: WorkerThreads,
  ) {}

  @Get('results')
  @AnswersFile('The curves so far', {
    'application/json': RESULTS,
    'text/csv': 'A row for each point, with the fields of the JSON as columns.',
    [RESULT_FORMATS.mat.type]: 'A variable for each of those columns.',
  })
  async results(
    @Param('id', SweepHeadPipe) sweep: SweepHead,
    @Query({ schema: QUERY }) { format }: z.infer<typeof QUERY>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const [isLarge, request] = [isLargeSweep(sweep.points), { id: sweep.id, format }];
    const content = await this.threads.runIf(isLarge, TASKS, writeResults, request, left);
    return file(sweep, `.${format}`, RESULT_FORMATS[format].type, content);
  }

  @Get('drops')
  @AnswersFile('With keepDrops: a row of CSV for each drop of each point', {
    'text/csv': 'The drops.csv of a result folder.',
  })
  async drops(@Param('id', SweepPipe) sweep: StoredSweep): Promise<StreamableFile> {
    return file(sweep, '-drops.csv', RESULT_FORMATS.csv.type, await this.service.drops(sweep));
  }

  @Get('journal')
  @AnswersFile('The exact sums', { 'application/jsonl': 'The progress.jsonl of a result folder.' })
  async journal(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @Query({ schema: JOURNAL_QUERY }) { format }: z.infer<typeof JOURNAL_QUERY>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const [isLarge, request] = [
      isLargeSweep(sweep.points),
      { spec: sweep.spec, numerics: sweep.numerics },
    ];
    const format1 =
      format === 1
        ? await this.threads.runIf(isLarge, TASKS, layOutFormat1, request, left)
        : undefined;
    return file(sweep, '.jsonl', 'application/jsonl', this.service.journal(sweep, format, format1));
  }
}
