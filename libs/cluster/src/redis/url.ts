import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '@libs/common';

/** The URL may hold a password, so no message quotes it. */
export function parseRedisUrl(text: string): { options: RedisOptions; address: string } {
  try {
    const url = new URL(text);
    const login = {
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || (url.searchParams.get('password') ?? undefined),
    };
    if (url.protocol === 'unix:') {
      const path = decodeURIComponent(url.pathname);
      return { options: { ...login, path }, address: path };
    }
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = Number(url.port || 6379);
    if (/^rediss?:$/.test(url.protocol) && host && /^\/?\d*$/.test(url.pathname) && !url.hash) {
      const tls =
        url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined;
      return {
        options: { ...login, host, port, tls, db: Number(url.pathname.slice(1)) },
        address: `${url.hostname}:${port}`,
      };
    }
  } catch {
    // Reported below.
  }
  throw new InputError(
    '--redis must be redis://[user:password@]host[:port][/db], or rediss://… for TLS, or unix:///path; percent-encode any of / ? # % in a password',
  );
}
