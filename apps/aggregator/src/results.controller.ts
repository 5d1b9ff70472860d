import { Readable } from 'node:stream';
import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { StoredSweep } from '@libs/cluster';
import { ClientLeft, oneOf, SideThreads, SweepPipe } from '@libs/http';
import { IMAGE_TYPES, RESULT_FORMATS } from '@libs/report';
import { safeName } from '@libs/sweep';
import { ResultsService } from './results.service.js';
import { drawPlot, writeResults } from './results.tasks.js';

const TASKS = new URL('./results.tasks.js', import.meta.url);
/** Results of no more points take some tens of milliseconds, less than the start of a thread. */
const FEW_POINTS = 500;

const RESULTS = z.object({ format: oneOf(['json', 'csv', 'mat']) });
const word = (description: string): z.ZodOptional<z.ZodString> =>
  z.string({ error: 'may be given once' }).optional().describe(description);
const PLOT = z.object({
  format: oneOf(['svg', 'png', 'pdf']),
  size: oneOf(['column', 'wide']),
  x: word('A parameter'),
  y: word('A column of the results, or rateCdf'),
  series: word('Parameters drawn as series, with commas between; the others give panels'),
});

function file(
  { name }: StoredSweep,
  ending: string,
  type: string,
  content: string | Uint8Array | AsyncIterable<string>,
): StreamableFile {
  const options = { type, disposition: `inline; filename="${safeName(name)}${ending}"` };
  if (typeof content === 'string') return new StreamableFile(Buffer.from(content), options);
  return content instanceof Uint8Array
    ? new StreamableFile(content, options)
    : new StreamableFile(Readable.from(content), options);
}

@ApiTags('results')
@ApiParam({ name: 'id', type: String })
@Controller('v1/sweeps/:id')
export class ResultsController {
  constructor(
    private readonly service: ResultsService,
    private readonly threads: SideThreads,
  ) {}

  @Get('results')
  @ApiOperation({ summary: 'The curves so far' })
  async results(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @Query({ schema: RESULTS }) { format }: z.infer<typeof RESULTS>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const { type, write } = RESULT_FORMATS[format];
    const content =
      sweep.points > FEW_POINTS
        ? await this.threads.run(TASKS, writeResults, { id: sweep.id, format }, left)
        : write(await this.service.results(sweep));
    return file(sweep, `.${format}`, type, content);
  }

  @Get('plot')
  @ApiOperation({ summary: 'The curves so far, as a figure' })
  async plot(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @Query({ schema: PLOT }) { format, size, ...choices }: z.infer<typeof PLOT>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const request = { id: sweep.id, format, size, choices };
    const image = await this.threads.run(TASKS, drawPlot, request, left);
    return file(sweep, `.${format}`, IMAGE_TYPES[format], image);
  }

  @Get('drops')
  @ApiOperation({ summary: 'With keepDrops: a row of CSV for each drop of each point' })
  async drops(@Param('id', SweepPipe) sweep: StoredSweep): Promise<StreamableFile> {
    return file(sweep, '-drops.csv', RESULT_FORMATS.csv.type, await this.service.drops(sweep));
  }

  @Get('journal')
  @ApiOperation({ summary: 'The exact sums, as the progress.jsonl of a result folder' })
  journal(@Param('id', SweepPipe) sweep: StoredSweep): StreamableFile {
    return file(sweep, '.jsonl', 'application/jsonl', this.service.journal(sweep));
  }
}
