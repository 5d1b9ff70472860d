/** Every command that we and BullMQ send, by a number of arguments that it takes. */
const BY_ARGUMENTS = [
  'info time',
  'del exists get hgetall hkeys hlen incr llen mget rpop scan scard smembers unlink zcard zpopmin',
  'bzpopmin eval evalsha expire hdel hexists hget hmget hscan lindex lpush rpoplpush rpush sadd set srem zrem zscore',
  'hincrby hmset hset hsetnx lrange lrem xtrim zadd zrange zrangebylex zrangebyscore zrevrange zrevrangebyscore',
  'xadd',
];

export const NEEDED_COMMANDS: readonly { name: string; arguments: number }[] = BY_ARGUMENTS.flatMap(
  (names, count) => names.split(' ').map((name) => ({ name, arguments: count })),
);

/** The rules for `ACL SETUSER` that allow all that servers and workers do, and no more. */
export function leastAcl(prefix: string): string[] {
  const names = [...NEEDED_COMMANDS.map(({ name }) => name), 'multi', 'client|setname'];
  return [`~${prefix}:*`, ...names.sort().map((name) => `+${name}`)];
}
