import { Module } from '@nestjs/common';

import { FiguresController } from './figures/figures.controller.js';
import { MergerService } from './merger.service.js';
import { ResultsController } from './results.controller.js';
import { ResultsService } from './results.service.js';

@Module({
  controllers: [ResultsController, FiguresController],
  providers: [MergerService, ResultsService],
})
export class AggregatorModule {}
