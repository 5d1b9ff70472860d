import type { FastifyReply, FastifyRequest } from 'fastify';

const STRICT =
  "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const POLICY = `${STRICT}; style-src 'self'; img-src 'self' blob:`;
/** Swagger UI has inline styles and icons. */
const DOCS_POLICY = `${STRICT}; style-src 'self' 'unsafe-inline'; img-src 'self' data:`;

export function setSecurityHeaders(
  request: FastifyRequest,
  reply: FastifyReply,
  proceed: () => void,
): void {
  reply.headers({
    'content-security-policy': request.routeOptions.url?.startsWith('/docs') ? DOCS_POLICY : POLICY,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'same-origin',
    'cache-control': 'no-store',
  });
  proceed();
}
