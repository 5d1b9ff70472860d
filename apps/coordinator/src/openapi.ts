import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiParam, ApiResponse } from '@nestjs/swagger';
import { STATES, sweepSchema } from '@libs/sweep';

const orNull = { type: 'number', nullable: true };
const STATUS = {
  type: 'object',
  properties: {
    id: { type: 'string' },
    name: { type: 'string' },
    state: { type: 'string', enum: [...STATES] },
    progress: {
      type: 'object',
      properties: {
        done: { type: 'integer' },
        total: { type: 'integer' },
        perSecond: orNull,
        etaSeconds: orNull,
      },
    },
    errors: { type: 'array', items: { type: 'object' } },
    warnings: { type: 'array', items: { type: 'string' } },
  },
};

export function AnswersStatus(summary: string, status = 200): MethodDecorator {
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status, description: "The sweep's status", schema: STATUS }),
  );
}

export function ActsOnSweep(summary: string): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiParam({ name: 'id', type: String }),
    AnswersStatus(summary),
  );
}

export function TakesSweep(): MethodDecorator {
  // OpenAPI 3.0 has the older form of an exclusive bound.
  const schema = JSON.stringify(sweepSchema()).replace(
    /"exclusiveMinimum":([\d.]+)/g,
    '"minimum":$1,"exclusiveMinimum":true',
  );
  return ApiBody({
    schema: {
      ...(JSON.parse(schema) as object),
      example: { name: 'ee-vs-aps', aps: [20, 40, 60], drops: 100 },
    },
  });
}
