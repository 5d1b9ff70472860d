import { cosPi, log } from '../elementary.js';

/** All the randomness of a drop follows from this. */
export interface DropKey {
  readonly seed: number;
  readonly drop: number;
  /** Draws on which a search tries its candidates, apart from those on which it is judged. */
  readonly isTrial?: boolean;
}

/** These numbers are part of every result: add to them, never change them. */
const PURPOSES = {
  apPosition: 1,
  userPosition: 2,
  linkShadowing: 3,
  apShadowing: 4,
  userShadowing: 5,
  fading: 6,
  probe: 7,
  pilot: 8,
  estimates: 9,
} as const;

const WORD = 0x1_0000_0000;
const KEY_PARITY = 0x1bd11bda;
const ROTATIONS = [10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20];

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Threefry-4x32-20 (Salmon et al., 2011): a keyed bijection, so no two streams start alike. */
export function threefry(counter: readonly number[], key: readonly number[]): number[] {
  const keys = [...key, KEY_PARITY ^ key[0] ^ key[1] ^ key[2] ^ key[3]];
  const x = counter.map((word, i) => (word + keys[i]) | 0);
  for (let round = 0; round < 20; round++) {
    const first = round % 2 === 0 ? 1 : 3;
    const second = 4 - first;
    x[0] = (x[0] + x[first]) | 0;
    x[first] = rotate(x[first], ROTATIONS[(2 * round) % 16]) ^ x[0];
    x[2] = (x[2] + x[second]) | 0;
    x[second] = rotate(x[second], ROTATIONS[(2 * round + 1) % 16]) ^ x[2];
    if (round % 4 === 3) {
      const injection = (round + 1) / 4;
      for (let i = 0; i < 4; i++) x[i] = (x[i] + keys[(injection + i) % 5]) | 0;
      x[3] = (x[3] + injection) | 0;
    }
  }
  return x;
}

/** xoshiro128++ (Blackman and Vigna, 2021). The SIMD kernels run the same generator. */
export class Stream {
  constructor(readonly state: number[]) {}

  static of(
    { seed, drop, isTrial }: DropKey,
    purpose: keyof typeof PURPOSES,
    index: number,
  ): Stream {
    const key = [(seed % WORD) | 0, Math.floor(seed / WORD), isTrial ? 1 : 0, 0];
    return new Stream(threefry([drop, PURPOSES[purpose], index, 0], key));
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const s = this.state;
    const result = (rotate((s[0] + s[3]) | 0, 7) + s[0]) | 0;
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / WORD;
  }

  normal(): number {
    return Math.sqrt(-2 * log(this.uniform())) * cosPi(2 * this.uniform());
  }
}
