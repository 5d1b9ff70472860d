import {
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  NotFoundException,
  type PipeTransform,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { type StoredSweep, SweepRepository } from '@libs/cluster';
import { decodeText, type Entry, parseSweepText, show } from '@libs/sweep';

/** The body's keys and values, read as a sweep file is, so that a key given twice is noticed. */
export const BodyEntries = createParamDecorator(
  (_: unknown, context: ExecutionContext): Entry[] => {
    const { headers, body } = context
      .switchToHttp()
      .getRequest<FastifyRequest<{ Body?: Buffer }>>();
    if (!/^[\w.+-]+\/[\w.+-]*(json|yaml)\b/i.test(headers['content-type'] ?? '')) {
      throw new UnsupportedMediaTypeException(
        'send the body with "Content-Type: application/json" or "application/yaml"',
      );
    }
    return parseSweepText(decodeText(body ?? Buffer.alloc(0), 'the body'));
  },
);

export function noSuchSweep(id: string): NotFoundException {
  return new NotFoundException(
    `there is no sweep ${show(id)}; "cellfree list" or GET /v1/sweeps shows the ids`,
  );
}

/** Turns the id in a path into its sweep. */
@Injectable()
export class SweepPipe implements PipeTransform<string, Promise<StoredSweep>> {
  constructor(private readonly sweeps: SweepRepository) {}

  async transform(id: string): Promise<StoredSweep> {
    const sweep = await this.sweeps.find(id);
    if (!sweep) throw noSuchSweep(id);
    return sweep;
  }
}
