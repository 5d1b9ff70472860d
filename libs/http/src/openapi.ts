import { applyDecorators, HttpCode, type INestApplication } from '@nestjs/common';
import {
  ApiOperation,
  ApiResponse,
  DocumentBuilder,
  type OpenAPIObject,
  SwaggerModule,
} from '@nestjs/swagger';
import { z } from 'zod';
import { VERSION } from '@libs/cellfree';
import { FAULT_KINDS } from '@libs/cluster';

const PROBLEM = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string().describe('What is wrong, and how to fix it.'),
  errors: z.array(z.object({ field: z.string().optional(), message: z.string() })).optional(),
  fault: z.enum(FAULT_KINDS).optional().describe('With 503: what is wrong with Redis.'),
});

const SWEEP_ID = {
  name: 'id',
  in: 'path',
  required: true,
  description: "The sweep's id, the start of its id, or its name.",
  schema: { type: 'string' },
} as const;

/** It leaves room for more fields, which a later release may add. */
function jsonSchema(type: z.ZodType): object {
  return z.toJSONSchema(type, { target: 'openapi-3.0', io: 'input' });
}

/** Describes a route that answers with JSON of this type. */
export function Answers(summary: string, type: z.ZodType, status = 200): MethodDecorator {
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: type.description ?? summary, schema: jsonSchema(type) }),
  );
}

/** Describes a route that answers with a file. Each media type has its schema, or a description. */
export function AnswersFile(
  summary: string,
  types: Record<string, z.ZodType | string>,
): MethodDecorator {
  const content = Object.entries(types).map(([media, type]): [string, object] => [
    media,
    { schema: typeof type === 'string' ? { type: 'string', description: type } : jsonSchema(type) },
  ]);
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: summary, content: Object.fromEntries(content) }),
  );
}

function describe(app: INestApplication): OpenAPIObject {
  const about = new DocumentBuilder()
    .setTitle('cellfree-sweep')
    .setVersion(VERSION)
    .setDescription('Errors are RFC 9457 problem documents.')
    // Relative to this document, so that it holds behind a proxy with a path prefix.
    .addServer('./')
    .addBearerAuth()
    .addApiKey({ type: 'apiKey', in: 'header', name: 'X-Cellfree-Token' }, 'header')
    .addSecurityRequirements('bearer')
    .addSecurityRequirements('header');
  const document = SwaggerModule.createDocument(app, about.build());
  const content = { 'application/problem+json': { schema: jsonSchema(PROBLEM) } };
  document.components = {
    ...document.components,
    responses: { Problem: { description: 'An error', content } },
  };
  for (const [path, { get, post, delete: remove }] of Object.entries(document.paths)) {
    for (const operation of [get, post, remove].filter((each) => each !== undefined)) {
      operation.responses.default = { $ref: '#/components/responses/Problem' };
      if (!path.includes('{id}')) continue;
      const others = operation.parameters?.filter((each) => !('in' in each && each.name === 'id'));
      operation.parameters = [SWEEP_ID, ...(others ?? [])];
    }
  }
  return document;
}

export function serveDocs(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describe(app), {
    swaggerOptions: { validatorUrl: null, url: 'docs-json' },
  });
}
