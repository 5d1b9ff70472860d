import { Module } from '@nestjs/common';
import { MergerService } from './merger.service.js';
import { ResultsController } from './results.controller.js';
import { ResultsService } from './results.service.js';

@Module({ controllers: [ResultsController], providers: [MergerService, ResultsService] })
export class AggregatorModule {}
