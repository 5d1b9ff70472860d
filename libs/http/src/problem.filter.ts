import { STATUS_CODES } from 'node:http';
import {
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  HttpException,
  Logger,
} from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Connection, FaultKind } from '@libs/cluster';
import { InputError, type Problem } from '@libs/common';

/** Answers with a problem document (RFC 9457). */
export function sendProblem(
  reply: FastifyReply,
  status: number,
  detail: string,
  more?: { errors?: readonly Problem[]; fault?: FaultKind },
): FastifyReply {
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 503) reply.header('retry-after', '2');
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, detail, ...more };
  return reply
    .status(status)
    .removeHeader('content-disposition')
    .type('application/problem+json')
    .send(JSON.stringify(problem));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly connection: Connection) {}

  catch(error: Error & { statusCode?: number }, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const status = error instanceof HttpException ? error.getStatus() : (error.statusCode ?? 500);
    const fault = error instanceof HttpException ? undefined : this.connection.explain(error);
    if (error instanceof InputError) {
      sendProblem(reply, 400, error.message, { errors: error.problems });
    } else if (fault) {
      sendProblem(reply, 503, fault.message, { fault: fault.kind });
    } else if (status === 413) {
      sendProblem(reply, status, 'the body is over the limit of 16 MB');
    } else if (status < 500) {
      sendProblem(reply, status, error.message);
    } else {
      new Logger('http').error({ msg: error.message, stack: error.stack });
      sendProblem(reply, 500, 'the server failed; its log has the cause');
    }
  }
}
