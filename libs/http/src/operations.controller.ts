import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics, register } from 'prom-client';
import { z } from 'zod';
import { VERSION } from '@libs/cellfree';
import { RedisHealth } from '@libs/cluster';
import { Answers, AnswersFile } from './openapi.js';

const HEALTH = z.object({ status: z.literal('ok'), redis: z.literal('up'), version: z.string() });

@ApiTags('operations')
@Controller()
export class OperationsController {
  constructor(private readonly redis: RedisHealth) {
    collectDefaultMetrics({ eventLoopMonitoringPrecision: 100 });
  }

  @Get('health')
  @ApiOperation({ security: [] })
  @Answers('200 while Redis can do the work, else 503 with the cause', HEALTH)
  async health(): Promise<{ status: string; redis: string; version: string }> {
    const fault = await this.redis.fault();
    if (fault) throw fault;
    return { status: 'ok', redis: 'up', version: VERSION };
  }

  @Get('live')
  @ApiOperation({ security: [] })
  @Answers('200 while the server answers, whatever Redis does', HEALTH.omit({ redis: true }))
  live(): { status: string; version: string } {
    return { status: 'ok', version: VERSION };
  }

  @Get('metrics')
  @Header('content-type', register.contentType)
  @AnswersFile('Metrics for Prometheus', { 'text/plain': 'In its text format.' })
  metrics(): Promise<string> {
    return register.metrics();
  }
}
