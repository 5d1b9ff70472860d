import { Controller, Get } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { KernelName } from '@libs/cellfree';
import {
  autoKernel,
  IssuedJobs,
  SweepRepository,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { Answers } from '@libs/http';
import { QUEUE, WORKERS } from './replies.js';

@ApiTags('workers')
@Controller('v1')
export class WorkersController {
  constructor(
    private readonly registry: WorkerRegistry,
    private readonly issued: IssuedJobs,
    private readonly sweeps: SweepRepository,
  ) {}

  @Get('workers')
  @Answers('The connected workers', WORKERS)
  async workers(): Promise<{ items: WorkerInfo[]; kernel?: KernelName }> {
    const items = await this.registry.list();
    return { items, kernel: autoKernel(items) };
  }

  /** Jobs are issued only once there is a worker, so a sweep that waits for one counts as a job. */
  @Get('queue')
  @Answers('Jobs that wait or run, for an autoscaler', QUEUE)
  async queue(): Promise<{ length: number }> {
    const [jobs, sweeps] = await Promise.all([this.issued.list(), this.sweeps.active()]);
    const ids = new Set(sweeps.map(({ id }) => id));
    return { length: Math.max(ids.size, jobs.filter(({ sweep }) => ids.has(sweep)).length) };
  }
}
