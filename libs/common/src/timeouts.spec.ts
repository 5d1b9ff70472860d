import { afterEach, expect, it, vi } from 'vitest';
import { scaleTimeout } from './timeouts.js';

afterEach(() => vi.unstubAllEnvs());

it.each([
  [undefined, 3000],
  ['', 3000],
  ['0.1', 300],
])('CELLFREE_TIMEOUT_SCALE=%s makes three seconds %i ms', (scale, ms) => {
  vi.stubEnv('CELLFREE_TIMEOUT_SCALE', scale);
  expect(scaleTimeout(3000)).toBe(ms);
});

it.each(['0', '-1', 'fast', 'Infinity'])('a scale of %s is refused', (scale) => {
  vi.stubEnv('CELLFREE_TIMEOUT_SCALE', scale);
  expect(() => scaleTimeout(3000)).toThrow(`from 0.01 to 100, got ${scale}`);
});
