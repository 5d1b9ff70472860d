import { redisSource } from './redis.js';

/** Finds or fetches Redis once, and fails the run with one clear message where there is none. */
export function setup(): void {
  redisSource();
}
