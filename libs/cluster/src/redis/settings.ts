import { InputError } from '@libs/common';

const LEAST_REDIS_VERSION = 6;

export function infoField(info: string, name: string): string | undefined {
  return new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
}

/** Refuses a Redis that could discard results, by its INFO. Returns a warning, if there is one. */
export function checkSettings(info: string, address: string): string | undefined {
  const setting = (name: string): string | undefined => infoField(info, name);
  const [version, policy = 'noeviction'] = [setting('redis_version'), setting('maxmemory_policy')];
  if (Number.parseInt(version ?? '') < LEAST_REDIS_VERSION) {
    throw new InputError(
      `Redis at ${address} is version ${version}; use ${LEAST_REDIS_VERSION} or later`,
    );
  }
  if (policy !== 'noeviction') {
    throw new InputError(
      `Redis at ${address} has maxmemory-policy ${policy}, and could discard results; set it to noeviction`,
    );
  }
  return setting('aof_enabled') === '0'
    ? `Redis at ${address} has no append-only file, so a crash loses recent work; set appendonly yes`
    : undefined;
}
