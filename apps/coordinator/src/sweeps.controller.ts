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
import { ApiBody, ApiHeader, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { StoredSweep, SweepHead } from '@libs/cluster';
import {
  Answers,
  AnswersFile,
  BodyBytes,
  locationOf,
  SweepHeadPipe,
  SweepPipe,
  wholeNumber,
  yesOrNo,
} from '@libs/http';
import type { Status } from '@libs/sweep';
import { EventsService } from './events.service.js';
import { TakesSweep } from './openapi.js';
import { STATUS, STATUS_PAGE } from './replies.js';
import { type StatusPage, StatusService } from './status.service.js';
import { SweepsService } from './sweeps.service.js';

const PAGE = z.object({ offset: wholeNumber(0, 1e9, 0), limit: wholeNumber(1, 500, 50) });
const SUBMISSION = z.object({
  fresh: yesOrNo('Reuse nothing from other sweeps'),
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
  @Answers('Submit a sweep', STATUS, 201)
  async submit(
    @BodyBytes() body: Buffer,
    @Query({ schema: SUBMISSION }) flags: z.infer<typeof SUBMISSION>,
    @Headers() headers: Record<string, string | undefined>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Status> {
    const idempotencyKey = headers['idempotency-key'] || undefined;
    const id = await this.sweeps.submit(body, { ...flags, idempotencyKey });
    reply.header('location', locationOf(reply.request, id));
    return this.statuses.of(id);
  }

  @Get()
  @Answers('List sweeps, the newest first', STATUS_PAGE)
  list(@Query({ schema: PAGE }) { offset, limit }: z.infer<typeof PAGE>): Promise<StatusPage> {
    return this.statuses.page(offset, limit);
  }

  @Get(':id')
  @Answers('State, progress and errors', STATUS)
  status(@Param('id', SweepHeadPipe) { id }: SweepHead): Promise<Status> {
    return this.statuses.of(id);
  }

  @Get(':id/events')
  @Header('x-accel-buffering', 'no')
  @AnswersFile('The status as server-sent events, until the sweep is over', {
    'text/event-stream': 'The data of each event is a status, as JSON.',
  })
  async follow(@Param('id', SweepHeadPipe) { id }: SweepHead): Promise<StreamableFile> {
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
  @Answers('Raise drops or tighten precision', STATUS)
  async extend(
    @Param('id', SweepPipe) sweep: StoredSweep,
    @BodyBytes() changes: Buffer,
  ): Promise<Status> {
    return this.statuses.of(await this.sweeps.extend(sweep, changes));
  }

  @Post(':id/pause')
  @Answers('Start no more jobs; running ones finish', STATUS)
  async pause(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'pause'));
  }

  @Post(':id/resume')
  @Answers('Go on with a paused sweep', STATUS)
  async resume(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'resume'));
  }

  @Post(':id/cancel')
  @Answers('Stop at once, and keep the results so far', STATUS)
  async cancel(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'cancel'));
  }

  @Post(':id/retry')
  @Answers('Go on with a failed or cancelled sweep', STATUS)
  async retry(@Param('id', SweepPipe) sweep: StoredSweep): Promise<Status> {
    return this.statuses.of(await this.sweeps.control(sweep, 'retry'));
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Stop a sweep and remove it with its results' })
  delete(@Param('id', SweepHeadPipe) { id }: SweepHead): Promise<void> {
    return this.sweeps.delete(id);
  }
}
