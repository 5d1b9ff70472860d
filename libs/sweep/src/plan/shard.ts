import { guessSecondsPerDrop } from '@libs/cellfree';
import { count, InputError, show } from '@libs/common';
import type { DropRange } from '../base/ranges.js';
import type { Spec } from '../spec/spec.js';
import type { Plan } from './plan.js';

/** Part `index` of `of`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly of: number;
}

const MOST_SHARDS = 100_000;
/** With this many drops of a point in each shard, one more or less hardly matters. */
const PLENTY_OF_DROPS = 20;

export function readShard(text: string): Shard {
  const [index, of] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= of && of <= MOST_SHARDS) return { index, of };
  throw new InputError(
    `--shard must be I/N, such as 3/16, with I from 1 to N and N up to ${count(MOST_SHARDS)}, got ${show(text)}`,
  );
}

export function shardText({ index, of }: Shard): string {
  return `${index}/${of}`;
}

/**
 * A shard's drops of each group. Every shard has a run of the drops of every point, so shards cost
 * the same whatever a point costs. Where drops are few, those that are left over go round the
 * shards, the dearest first.
 */
export function shardParts({ drops, precision }: Spec, plan: Plan, shard: Shard): DropRange[] {
  if (precision !== undefined) {
    throw new InputError(
      'precision cannot be judged in a shard, which sees only some of the drops; set precision=none and give drops',
      'precision',
    );
  }
  const [each, leftOver, own] = [Math.floor(drops / shard.of), drops % shard.of, shard.index - 1];
  // Shards on machines with different kernels must still agree.
  const costs = plan.groups.map((group) =>
    guessSecondsPerDrop(
      group.map((index) => plan.points[index]),
      'wasm',
    ),
  );
  const parts = new Array<DropRange>(costs.length);
  let first = 0;
  for (const group of [...costs.keys()].sort((a, b) => costs[b] - costs[a])) {
    const turn = (own - first + shard.of) % shard.of;
    const from = turn * each + Math.min(turn, leftOver);
    parts[group] = { from, to: from + each + Number(turn < leftOver) };
    if (each < PLENTY_OF_DROPS) first = (first + leftOver) % shard.of;
  }
  return parts;
}
