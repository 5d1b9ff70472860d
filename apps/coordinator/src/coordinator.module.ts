import { Module } from '@nestjs/common';
import { JobQueueModule } from '@libs/cluster';
import { EventsService } from './events.service.js';
import { FeederService } from './feeder.service.js';
import { MetricsService } from './metrics.service.js';
import { PlanningController } from './planning.controller.js';
import { StatusService } from './status.service.js';
import { SweepsController } from './sweeps.controller.js';
import { SweepsService } from './sweeps.service.js';
import { ReuseService } from './reuse.service.js';
import { UpgradeService } from './upgrade.service.js';
import { UploadController } from './upload.controller.js';
import { WorkersController } from './workers.controller.js';

@Module({
  imports: [JobQueueModule],
  controllers: [SweepsController, UploadController, PlanningController, WorkersController],
  providers: [
    SweepsService,
    StatusService,
    EventsService,
    FeederService,
    MetricsService,
    ReuseService,
    UpgradeService,
  ],
})
export class CoordinatorModule {}
