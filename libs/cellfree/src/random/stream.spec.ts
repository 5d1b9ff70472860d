import { describe, expect, it } from 'vitest';
import { correlation, mean } from '../../../../test/support/numbers.js';
import { complexNormal, fadingLanes, LANES, loadLane } from './fading.js';
import { Stream, threefry } from './stream.js';

const unsigned = (words) => words.map((word) => word >>> 0);

it("Threefry gives Random123's known answers", () => {
  expect(unsigned(threefry([0, 0, 0, 0], [0, 0, 0, 0]))).toEqual([
    0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8,
  ]);
  const counter = [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344];
  const key = [0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89];
  expect(unsigned(threefry(counter, key))).toEqual([
    0x59cd1dbb, 0xb8879579, 0x86b5d00c, 0xac8b6d84,
  ]);
});

it('xoshiro128++ starts from 1, 2, 3, 4 as worked by hand', () => {
  const stream = new Stream([1, 2, 3, 4]);
  expect([stream.word(), stream.word()]).toEqual([5 * 128 + 1, (7 + 6 * 2048) * 128 + 7]);
});

// The SIMD kernels are held to these same draws by their agreement with the reference kernel.
describe('the fading', () => {
  const draws = (count, { seed = 1, drop = 0, lane = 0 } = {}) => {
    const stream = loadLane(fadingLanes({ seed, drop }), lane);
    return Array.from({ length: count }, () => complexNormal(stream));
  };
  const SIZE = 1_000_000;
  const sample = draws(SIZE);
  const power = ([re, im]) => re * re + im * im;

  /** Within four standard errors. */
  function expectMean(values, expected, variance) {
    expect(Math.abs(mean(values) - expected)).toBeLessThan(4 * Math.sqrt(variance / values.length));
  }

  it('has the moments of a circular normal', () => {
    for (const part of [0, 1]) {
      const x = sample.map((draw) => Math.SQRT2 * draw[part]);
      for (const [order, moment, variance] of [
        [1, 0, 1],
        [2, 1, 2],
        [3, 0, 15],
        [4, 3, 96],
      ]) {
        expectMean(
          x.map((value) => value ** order),
          moment,
          variance,
        );
      }
    }
    expectMean(
      sample.map(([re, im]) => 2 * re * im),
      0,
      1,
    );
  });

  it('has exponential power, in deep fades and in the far tail, and a uniform phase', () => {
    const expectShare = (holds, share) =>
      expectMean(
        sample.map((draw) => Number(holds(draw))),
        share,
        share * (1 - share),
      );
    for (const level of [1e-4, 1e-2, 1, 5, 10])
      expectShare((draw) => power(draw) > level, Math.exp(-level));
    for (let sector = 0; sector < 12; sector++) {
      expectShare(
        ([re, im]) => Math.floor((6 * Math.atan2(im, re)) / Math.PI) + 6 === sector,
        1 / 12,
      );
    }
  });

  it('is independent between draws, lanes, drops and seeds', () => {
    const size = 20_000;
    const first = sample.slice(0, size);
    const lanes = Array.from({ length: LANES - 1 }, (_, i) => draws(size, { lane: i + 1 }));
    const firstOfEachDrop = Array.from({ length: size + 1 }, (_, drop) => draws(1, { drop })[0]);
    const others = [
      sample.slice(1, size + 1),
      draws(size, { drop: 1 }),
      draws(size, { seed: 2 }),
      draws(size, { seed: 1 + 2 ** 32 }),
      ...lanes,
    ];
    for (const [a, b] of [
      ...others.map((other) => [first, other]),
      [firstOfEachDrop.slice(1), firstOfEachDrop.slice(0, -1)],
    ]) {
      for (const value of [([re]) => re, power]) {
        expect(Math.abs(correlation(a.map(value), b.map(value)))).toBeLessThan(4 / Math.sqrt(size));
      }
    }
  });
});
