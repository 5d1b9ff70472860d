import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics, register } from 'prom-client';
import { VERSION } from '@libs/cellfree';
import { RedisHealth } from '@libs/cluster';

@ApiTags('operations')
@Controller()
export class OperationsController {
  constructor(private readonly redis: RedisHealth) {
    collectDefaultMetrics({ eventLoopMonitoringPrecision: 100 });
  }

  @Get('health')
  @ApiOperation({
    summary: '200 while Redis can do the work, else 503 with the cause',
    security: [],
  })
  async health(): Promise<{ status: string; redis: string; version: string }> {
    const fault = await this.redis.fault();
    if (fault) throw fault;
    return { status: 'ok', redis: 'up', version: VERSION };
  }

  @Get('live')
  @ApiOperation({ summary: '200 while the server answers, whatever Redis does', security: [] })
  live(): { status: string } {
    return { status: 'ok' };
  }

  @Get('metrics')
  @Header('content-type', register.contentType)
  @ApiOperation({ summary: 'Metrics for Prometheus' })
  metrics(): Promise<string> {
    return register.metrics();
  }
}
