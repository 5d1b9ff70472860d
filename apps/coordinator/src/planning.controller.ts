import { readdirSync } from 'node:fs';
import { Controller, Get, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { packagePath } from '@libs/cellfree';
import { BodyEntries } from '@libs/http';
import {
  DECLARATIONS,
  defaultText,
  type Entry,
  isParameter,
  MEASURES,
  readSweepFile,
  unitOf,
} from '@libs/sweep';
import { TakesSweep } from './openapi.js';
import { type SweepSize, SweepsService } from './sweeps.service.js';

function readCatalogue(): object {
  const keys = Object.entries(DECLARATIONS).map(([key, declaration]) => {
    const { label, description, choices = [], number } = declaration;
    return {
      key,
      label,
      description,
      choices,
      isNumber: number !== undefined,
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
  @ApiOperation({ summary: 'The keys of a sweep, the columns of its results, and the examples' })
  describe(): object {
    return (this.catalogue ??= readCatalogue());
  }

  @Post('plans')
  @HttpCode(200)
  @TakesSweep()
  @ApiOperation({
    summary: 'Check a sweep and give its size and what is known of it, without starting it',
  })
  plan(@BodyEntries() entries: Entry[]): Promise<SweepSize> {
    return this.sweeps.size(entries);
  }
}
