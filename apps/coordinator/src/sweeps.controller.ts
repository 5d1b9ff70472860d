import { Readable } from 'node:stream';
import {
  Controller,
  Delete,
  Get,
  Header,
  Headers,
  HttpCode,
  Param,
  Post,
  Query,
  Res,
  StreamableFile,
} from '@nestjs/common';
import { ApiBody, ApiHeader, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { StoredSweep } from '@libs/cluster';
import { BodyEntries, SweepPipe, wholeNumber, yesOrNo } from '@libs/http';
import type { Entry, Status } from '@libs/sweep';
import { EventsService } from './events.service.js';
import { ActsOnSweep, AnswersStatus, TakesSweep } from './openapi.js';
import { type StatusPage, StatusService } from './status.service.js';
import { SweepsService } from './sweeps.service.js';

const PAGE = z.object({ offset: wholeNumber(0, 1e9, 0), limit: wholeNumber(1, 500, 50) });
const SUBMISSION = z.object({
  fresh: yesOrNo('Take nothing over from other sweeps'),
  paused: yesOrNo('Start no jobs until the sweep is resumed'),
});

@ApiTags('sweeps')
@Controller('v1/sweeps')
export class SweepsController {
  constructor(
    private readonly sweeps: SweepsService,
    private readonly statuses: StatusService,
    private readonly events: EventsService,
  ) {}

  @Post()
  @TakesSweep()
  @ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'The same key and sweep give the same id.',
  })
  @AnswersStatus('Submit a sweep', 201)
  async submit(
    @BodyEntries() entries: Entry[],
    @Query({ schema: SUBMISSION }) flags: z.infer<typeof SUBMISSION>,
    @Headers() headers: Record<string, string | undefined>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Status> {
    const idempotencyKey = headers['idempotency-key'] || undefined;
    const id = await this.sweeps.submit(entries, { ...flags, idempotencyKey });
    reply.header('location', `/v1/sweeps/${id}`);
    return this.statuses.of(id);
  }

  @Get()
  @ApiOperation({ summary: 'List sweeps, the newest first' })
  list(@Query({ schema: PAGE }) { offset, limit }: z.infer<typeof PAGE>): Promise<StatusPage> {
    return this.statuses.page(offset, limit);
  }

  @Get(':id')
  @AnswersStatus('State, progress and errors')
  status(@Param('id') id: string): Promise<Status> {
    return this.statuses.of(id);
  }

  @Get(':id/events')
  @Header('x-accel-buffering', 'no')
  @ApiOperation({ summary: 'The status as server-sent events, until the sweep is over' })
  async follow(@Param('id') id: string): Promise<StreamableFile> {
    const stream = Readable.from(this.events.follow(await this.statuses.of(id)), {
      highWaterMark: 1,
    });
    return new StreamableFile(stream, { type: 'text/event-stream' });
  }

  @Post(':id/extend')
  @ApiBody({
    schema: {
      type: 'object',
      properties: { drops: { type: 'integer' }, precision: { type: 'number' } },
      example: { drops: 1000 },
    },
  })
  @ActsOnSweep('Raise drops or tighten precision')
  async extend(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @BodyEntries() changes: Entry[],
  ): Promise<Status> {
    return this.statuses.of(await this.sweeps.extend(sweep, changes));
  }

  @Post(':id/pause')
  @ActsOnSweep('Start no more jobs; running ones finish')
  async pause(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'pause'));
  }

  @Post(':id/resume')
  @ActsOnSweep('Go on with a paused sweep')
  async resume(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'resume'));
  }

  @Post(':id/cancel')
  @ActsOnSweep('Stop at once, and keep the results so far')
  async cancel(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'cancel'));
  }

  @Post(':id/retry')
  @ActsOnSweep('Go on with a failed or cancelled sweep')
  async retry(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'retry'));
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiParam({ name: 'id', type: String })
  @ApiOperation({ summary: 'Stop a sweep and remove it with its results' })
  delete(@Param('id', SweepPipe) sweep: StoredSweep): Promise<void> {
    return this.sweeps.delete(sweep);
  }
}
