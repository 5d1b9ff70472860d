import { ApiBody } from '@nestjs/swagger';
import { sweepSchema } from '@libs/sweep';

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
