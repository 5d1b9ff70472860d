import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics, register } from 'prom-client';
import { VERSION } from '@libs/cellfree';
import { Connection } from '@libs/cluster';

@ApiTags('operations')
@Controller()
export class OperationsController {
  constructor(private readonly connection: Connection) {
    collectDefaultMetrics({ eventLoopMonitoringPrecision: 100 });
  }

  @Get('health')
  @ApiOperation({ summary: '200 while Redis answers, and 503 otherwise', security: [] })
  async health(): Promise<{ status: string; redis: string; version: string }> {
    await this.connection.redis.ping();
    return { status: 'ok', redis: 'up', version: VERSION };
  }

  @Get('metrics')
  @Header('content-type', register.contentType)
  @ApiOperation({ summary: 'Metrics for Prometheus' })
  metrics(): Promise<string> {
    return register.metrics();
  }
}
