import {
  ConflictException,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  NotFoundException,
  type PipeTransform,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type StoredSweep, type SweepHead, SweepRepository } from '@libs/cluster';
import { count, show } from '@libs/common';

const MOST_CANDIDATES_SHOWN = 20;

/** The bytes of a body that is declared as JSON or YAML. */
export const BodyBytes = createParamDecorator((_: unknown, context: ExecutionContext): Buffer => {
  const { headers, body } = context.switchToHttp().getRequest<FastifyRequest<{ Body?: Buffer }>>();
  if (!/^[\w.+-]+\/[\w.+-]*(json|yaml)\b/i.test(headers['content-type'] ?? '')) {
    throw new UnsupportedMediaTypeException(
      'send the body with "Content-Type: application/json" or "application/yaml"',
    );
  }
  return body ?? Buffer.alloc(0);
});

export function noSuchSweep(id: string): NotFoundException {
  return new NotFoundException(
    `there is no sweep ${show(id)}; "cellfree list" or GET /v1/sweeps shows the ids and names`,
  );
}

/** The one sweep that has this id, this name, or an id that starts so. */
export async function sweepCalled(text: string, sweeps: SweepRepository): Promise<SweepHead> {
  const found = await sweeps.called(text);
  if (found.length === 0) throw noSuchSweep(text);
  if (found.length === 1) return found[0];
  const lines = found
    .slice(0, MOST_CANDIDATES_SHOWN)
    .map(({ id, name, state, createdAt }) => `${id}  ${name}  ${state}  ${createdAt}`);
  if (found.length > lines.length) lines.push('…');
  throw new ConflictException(
    `${show(text)} could be any of ${count(found.length)} sweeps; give one of their ids:\n${lines.join('\n')}`,
  );
}

/** Turns the id or name in a path into the head of its sweep. */
@Injectable()
export class SweepHeadPipe implements PipeTransform<string, Promise<SweepHead>> {
  constructor(private readonly sweeps: SweepRepository) {}

  transform(text: string): Promise<SweepHead> {
    return sweepCalled(text, this.sweeps);
  }
}

/** Turns the id or name in a path into its sweep, with all its points. */
@Injectable()
export class SweepPipe implements PipeTransform<string, Promise<StoredSweep>> {
  constructor(private readonly sweeps: SweepRepository) {}

  async transform(text: string): Promise<StoredSweep> {
    const sweep = await this.sweeps.expand(await sweepCalled(text, this.sweeps));
    if (!sweep) throw noSuchSweep(text);
    return sweep;
  }
}
