// Behind a proxy, the server's root is not the site's. So whatever it says of paths is relative.
import type { IncomingMessage } from 'node:http';
import { posix } from 'node:path';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { InputError, show } from '@libs/common';

/** With a slash before it, and none after. Empty for the root. */
export function checkedBasePath(text = ''): string {
  if (!/^[\w./~@%+:=-]*$/.test(text) || text.includes('://'))
    throw new InputError(`--base-path must be a path such as /node/host/3000, got ${show(text)}`);
  return posix.join('/', text).replace(/\/$/, '');
}

/** For a proxy that passes its prefix on. A request without the prefix is served too. */
export function stripBasePath(base: string): (request: IncomingMessage) => string {
  return ({ url = '/' }) => {
    const rest = url.slice(base.length);
    return url.startsWith(base) && /^([/?]|$)/.test(rest) ? rest.replace(/^\/?/, '/') : url;
  };
}

/** Pages find their files by relative paths, which hold at only one spelling of their own. */
export function redirectPages(base: string) {
  const spellings = new Map([
    ['/docs/', '../docs'],
    ['/docs/index.html', '../docs'],
  ]);
  return (request: FastifyRequest, reply: FastifyReply, proceed: () => void): void => {
    const isBareBase = base !== '' && request.originalUrl.split('?')[0] === base;
    const page = isBareBase
      ? `./${posix.basename(base)}/`
      : spellings.get(request.url.split('?')[0]);
    if (page) reply.redirect(page);
    else proceed();
  };
}

/** The Location of something new below the path of this request. */
export function locationOf({ headers, url, originalUrl }: FastifyRequest, id: string): string {
  const isProxied =
    url !== originalUrl || Object.keys(headers).some((name) => /^(x-)?forwarded/.test(name));
  const [path] = url.split('?');
  return `${isProxied ? posix.basename(path) : path}/${id}`;
}
