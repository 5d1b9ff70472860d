import { createHash, timingSafeEqual } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { sendProblem } from './problem.filter.js';

/** Routes that show no sweep data. Any other route needs the token, so a new one is closed. */
const OPEN_ROUTE = /^\/(|app\.js|app\.css|icon\.svg|health|live|docs.*)$/;

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

function hasToken({ headers }: FastifyRequest, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  // A proxy with a login of its own may take Authorization for itself.
  const offered = [
    /^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1],
    headers['x-cellfree-token'],
  ];
  return offered.some((text) => timingSafeEqual(digest(String(text ?? '')), digest(token)));
}

/** Without a token, only where a request comes from keeps other web sites out. */
function foreignness({ headers }: FastifyRequest, isOpen: boolean): string | undefined {
  const { host = '', origin } = headers;
  if (!isLoopback(host.replace(/:\d+$/, ''))) {
    return 'without a token this server answers only to localhost; set CELLFREE_TOKEN to serve other host names';
  }
  const isOtherSite = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
  return (origin !== undefined && origin !== `http://${host}`) || (isOtherSite && !isOpen)
    ? 'requests from other web sites are refused'
    : undefined;
}

/** Runs before a body is read. */
export function checkAccess(token: string | undefined) {
  return (request: FastifyRequest, reply: FastifyReply, proceed: () => void): void => {
    const route = request.routeOptions.url ?? '';
    const isOpen = OPEN_ROUTE.test(route);
    const refusal = token ? undefined : foreignness(request, isOpen);
    if (refusal) sendProblem(reply, 403, refusal);
    else if (token && !isOpen && !hasToken(request, token))
      sendProblem(
        reply,
        401,
        'send the token of this server, as "Authorization: Bearer TOKEN"; the command takes it from CELLFREE_TOKEN',
      );
    else proceed();
  };
}
