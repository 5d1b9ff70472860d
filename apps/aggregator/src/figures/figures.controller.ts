import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import { type SweepHead, SweepRepository } from '@libs/cluster';
import { FIGURE_TYPES } from '@libs/figures';
import { RESULT_FORMATS } from '@libs/formats';
import {
  Answers,
  AnswersFile,
  ClientLeft,
  isLargeSweep,
  WorkerThreads,
  sweepCalled,
  SweepHeadPipe,
} from '@libs/http';
import { readFigure, safeName } from '@libs/sweep';
import { drawMap, findInfeasible } from './drops.tasks.js';
import { drawFigure, writeSheet, writeSweepFile, writeTable } from './figures.tasks.js';
import { MAP, OTHERS, PLOT, SEARCH } from './queries.js';
import { FIGURE_FILES, FOUND, MAP_FILES, SHEET, TABLE } from './replies.js';

const TASKS = new URL('./figures.tasks.js', import.meta.url);
const DROP_TASKS = new URL('./drops.tasks.js', import.meta.url);
const TYPES = { ...FIGURE_TYPES, json: RESULT_FORMATS.json.type, yaml: 'application/yaml' };

function file(name: string, format: keyof typeof TYPES, content: Uint8Array): StreamableFile {
  const disposition = `inline; filename="${safeName(name)}.${format}"`;
  return new StreamableFile(content, { type: TYPES[format], disposition });
}

/** Sweeps as people look at them. */
@ApiTags('figures')
@Controller('v1/sweeps/:id')
export class FiguresController {
  constructor(
    private readonly threads: WorkerThreads,
    private readonly sweeps: SweepRepository,
  ) {}

  @Get('plot')
  @AnswersFile('The curves so far, as a figure', FIGURE_FILES)
  async plot(
    @Param('id', SweepHeadPipe) sweep: SweepHead,
    @Query({ schema: PLOT }) { with: others, format, ...given }: z.infer<typeof PLOT>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const { ids } = await this.compared(sweep, others);
    const request = { ids, format, settings: readFigure(given) };
    return file(sweep.name, format, await this.threads.run(TASKS, drawFigure, request, left));
  }

  @Get('table')
  @Answers('The main columns of the results, rounded and in the units that were given', TABLE)
  async table(
    @Param('id', SweepHeadPipe) sweep: SweepHead,
    @Query({ schema: OTHERS }) { with: others }: z.infer<typeof OTHERS>,
  ): Promise<StreamableFile> {
    const { ids, isLarge } = await this.compared(sweep, others);
    return file(sweep.name, 'json', await this.threads.runIf(isLarge, TASKS, writeTable, ids));
  }

  @Get('map')
  @AnswersFile('The map of one drop of one point', MAP_FILES)
  async map(
    @Param('id', SweepHeadPipe) { id, name }: SweepHead,
    @Query({ schema: MAP }) query: z.infer<typeof MAP>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const image = await this.threads.run(DROP_TASKS, drawMap, { id, ...query }, left);
    return file(`${name}-point-${query.point}-drop-${query.drop}`, query.format, image);
  }

  @Get('infeasible')
  @Answers("A point's next infeasible drop, or how far a search of some seconds came", FOUND)
  infeasible(
    @Param('id', SweepHeadPipe) { id }: SweepHead,
    @Query({ schema: SEARCH }) query: z.infer<typeof SEARCH>,
    @ClientLeft() left: AbortSignal,
  ): Promise<z.infer<typeof FOUND>> {
    return this.threads.run(DROP_TASKS, findInfeasible, { id, ...query }, left);
  }

  @Get('parameters')
  @Answers('Each key of the sweep as it would be typed, and whether it is the default', SHEET)
  async parameters(@Param('id', SweepHeadPipe) sweep: SweepHead): Promise<StreamableFile> {
    const sheet = await this.threads.runIf(isLargeSweep(sweep.points), TASKS, writeSheet, sweep.id);
    return file(sweep.name, 'json', sheet);
  }

  @Get('file')
  @AnswersFile('The sweep as a file that gives it again', { [TYPES.yaml]: 'Its spec.yaml.' })
  async sweepFile(@Param('id', SweepHeadPipe) { id, name }: SweepHead): Promise<StreamableFile> {
    return file(name, 'yaml', await this.threads.run(TASKS, writeSweepFile, id));
  }

  private async compared(
    sweep: SweepHead,
    others: string | string[] = [],
  ): Promise<{ ids: string[]; isLarge: boolean }> {
    const found = await Promise.all([others].flat().map((text) => sweepCalled(text, this.sweeps)));
    const all = [sweep, ...found];
    return {
      ids: [...new Set(all.map(({ id }) => id))],
      isLarge: isLargeSweep(all.reduce((sum, { points }) => sum + points, 0)),
    };
  }
}
