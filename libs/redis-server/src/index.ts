export { fromApt } from './apt.js';
export { REDIS_LOCK } from './data-folder.js';
export { startPrivateRedis } from './private-redis.js';
export { type RedisBinary, redisFromApt, redisOnPath } from './server-binary.js';
