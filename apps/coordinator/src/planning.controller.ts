import { readdirSync } from 'node:fs';
import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { packagePath } from '@libs/cellfree';
import { Answers, BodyBytes, ClientLeft } from '@libs/http';
import {
  DECLARATIONS,
  defaultText,
  isParameter,
  MEASURES,
  readSweepFile,
  type Spec,
  unitOf,
} from '@libs/sweep';
import { TakesSweep } from './openapi.js';
import { CATALOGUE, SIZE } from './replies.js';
import { SweepsService } from './sweeps.service.js';
import type { SweepSize } from './sweeps.tasks.js';

function readCatalogue(): object {
  const keys = Object.entries(DECLARATIONS).map(([key, declaration]) => {
    const { label, description, choices = [], number } = declaration;
    return {
      key,
      label,
      description,
      choices,
      isNumber: number !== undefined,
      takesText: declaration.pattern !== undefined,
      isParameter: isParameter(key),
      unit: unitOf(declaration),
      default: defaultText(declaration),
    };
  });
  const examples = readdirSync(packagePath('examples'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) =>
      Object.fromEntries(
        (readSweepFile(packagePath('examples', file)).entries ?? []).map(({ key, value }) => [
          key,
          value,
        ]),
      ),
    );
  return { keys, measures: MEASURES, examples };
}

/** What a client needs before it submits a sweep. */
@ApiTags('planning')
@Controller('v1')
export class PlanningController {
  private catalogue?: object;

  constructor(private readonly sweeps: SweepsService) {}

  @Get('catalogue')
  @Answers('The keys of a sweep, the columns of its results, and the examples', CATALOGUE)
  describe(): object {
    return (this.catalogue ??= readCatalogue());
  }

  @Post('plans')
  @TakesSweep()
  @Answers('Check a sweep and give its size and what is known of it, without starting it', SIZE)
  plan(
    @BodyBytes() body: Buffer,
    @ClientLeft() left: AbortSignal,
  ): Promise<SweepSize & { spec: Spec }> {
    return this.sweeps.size(body, left);
  }
}
