import { Readable } from 'node:stream';
import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { StoredSweep } from '@libs/cluster';
import { oneOf, SweepPipe } from '@libs/http';
import { IMAGE_TYPES, renderFigure, RESULT_FORMATS } from '@libs/report';
import { safeName } from '@libs/sweep';
import { ResultsService } from './results.service.js';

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
  content: string | Buffer | AsyncIterable<string>,
): StreamableFile {
  const options = { type, disposition: `inline; filename="${safeName(name)}${ending}"` };
  const isWhole = typeof content === 'string' || content instanceof Buffer;
  return isWhole
    ? new StreamableFile(Buffer.from(content), options)
    : new StreamableFile(Readable.from(content), options);
}

@ApiTags('results')
@ApiParam({ name: 'id', type: String })
@Controller('v1/sweeps/:id')
export class ResultsController {
  constructor(private readonly service: ResultsService) {}

  @Get('results')
  @ApiOperation({ summary: 'The curves so far' })
  async results(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @Query({ schema: RESULTS }) { format }: z.infer<typeof RESULTS>,
  ): Promise<StreamableFile> {
    const { type, write } = RESULT_FORMATS[format];
    return file(sweep, `.${format}`, type, write(await this.service.results(sweep)));
  }

  @Get('plot')
  @ApiOperation({ summary: 'The curves so far, as a figure' })
  async plot(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @Query({ schema: PLOT }) { format, size, ...choices }: z.infer<typeof PLOT>,
  ): Promise<StreamableFile> {
    const figure = await this.service.figure(sweep, choices);
    return file(sweep, `.${format}`, IMAGE_TYPES[format], await renderFigure(figure, format, size));
  }

  @Get('drops')
  @ApiOperation({ summary: 'With keepDrops: a row of CSV for each drop of each point' })
  drops(@Param('id', SweepPipe) sweep: StoredSweep): StreamableFile {
    return file(sweep, '-drops.csv', RESULT_FORMATS.csv.type, this.service.drops(sweep));
  }

  @Get('journal')
  @ApiOperation({ summary: 'The exact sums, as the progress.jsonl of a result folder' })
  journal(@Param('id', SweepPipe) sweep: StoredSweep): StreamableFile {
    return file(sweep, '.jsonl', 'application/jsonl', this.service.journal(sweep));
  }
}
