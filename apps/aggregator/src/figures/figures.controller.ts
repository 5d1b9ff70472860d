import { Controller, Get, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiParam, ApiTags } from '@nestjs/swagger';
import type { z } from 'zod';
import type { StoredSweep } from '@libs/cluster';
import { ClientLeft, SideThreads, SweepPipe } from '@libs/http';
import { FIGURE_TYPES, IMAGE_TYPES, RESULT_FORMATS } from '@libs/report';
import { readFigure, safeName } from '@libs/sweep';
import {
  drawFigure,
  drawMap,
  findInfeasible,
  type Named,
  writeSheet,
  writeSweepFile,
  writeTable,
} from './figures.tasks.js';
import { COMPARISON, MAP, SEARCH, SWEEPS } from './queries.js';
import { Answers, AnswersPicture, FOUND, SHEET, TABLE } from './replies.js';

const TASKS = new URL('./figures.tasks.js', import.meta.url);
const TYPES = { ...FIGURE_TYPES, json: RESULT_FORMATS.json.type, yaml: 'application/yaml' };
const TAKES_ID = ApiParam({ name: 'id', type: String });

function file({ name, content }: Named, format: keyof typeof TYPES): StreamableFile {
  const disposition = `inline; filename="${safeName(name)}.${format}"`;
  return new StreamableFile(content, { type: TYPES[format], disposition });
}

/** Sweeps as people look at them. */
@ApiTags('figures')
@Controller('v1')
export class FiguresController {
  constructor(
    private readonly threads: SideThreads,
    private readonly ids: SweepPipe,
  ) {}

  @Get('plot')
  @AnswersPicture('One figure of several sweeps', FIGURE_TYPES)
  async compare(
    @Query({ schema: COMPARISON }) { sweep, format, ...given }: z.infer<typeof COMPARISON>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const request = { ids: await this.idsOf(sweep), format, settings: readFigure(given) };
    return file(await this.threads.run(TASKS, drawFigure, request, left), format);
  }

  @Get('table')
  @Answers('The main columns of one or more sweeps, rounded and in the units given', [], TABLE)
  async table(
    @Query({ schema: SWEEPS }) { sweep }: z.infer<typeof SWEEPS>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    const content = await this.threads.run(TASKS, writeTable, await this.idsOf(sweep), left);
    return new StreamableFile(content, { type: TYPES.json });
  }

  @Get('sweeps/:id/map')
  @TAKES_ID
  @AnswersPicture('The map of one drop of one point', IMAGE_TYPES)
  async map(
    @Param('id', SweepPipe) { id }: StoredSweep,
    @Query({ schema: MAP }) query: z.infer<typeof MAP>,
    @ClientLeft() left: AbortSignal,
  ): Promise<StreamableFile> {
    return file(await this.threads.run(TASKS, drawMap, { id, ...query }, left), query.format);
  }

  @Get('sweeps/:id/infeasible')
  @TAKES_ID
  @Answers("A point's next infeasible drop, or how far a search of some seconds came", [], FOUND)
  infeasible(
    @Param('id', SweepPipe) { id }: StoredSweep,
    @Query({ schema: SEARCH }) query: z.infer<typeof SEARCH>,
    @ClientLeft() left: AbortSignal,
  ): ReturnType<typeof findInfeasible> {
    return this.threads.run(TASKS, findInfeasible, { id, ...query }, left);
  }

  @Get('sweeps/:id/parameters')
  @TAKES_ID
  @Answers('Each key of the sweep as it would be typed, and whether it is the default', [], SHEET)
  async parameters(@Param('id', SweepPipe) { id }: StoredSweep): Promise<StreamableFile> {
    return new StreamableFile(await this.threads.run(TASKS, writeSheet, id), { type: TYPES.json });
  }

  @Get('sweeps/:id/file')
  @TAKES_ID
  @Answers('The sweep as a file that gives it again', [TYPES.yaml])
  async sweepFile(@Param('id', SweepPipe) { id }: StoredSweep): Promise<StreamableFile> {
    return file(await this.threads.run(TASKS, writeSweepFile, id), 'yaml');
  }

  private async idsOf(given: string | string[]): Promise<string[]> {
    return [
      ...new Set(
        await Promise.all([given].flat().map(async (each) => (await this.ids.transform(each)).id)),
      ),
    ];
  }
}
