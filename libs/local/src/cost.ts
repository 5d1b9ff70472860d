import { guessSecondsPerDrop, solveTask, type Task, taskOf } from '@libs/sweep';
import type { LocalSweep } from './runner.js';

const MOST_SAMPLES = 12;
const SAMPLE_SECONDS = 0.15;
const FEWEST_REALIZATIONS = 16;

/** Seconds of one core for one drop of every point, from timing real drops of some networks. */
export function measureSecondsPerDrop({ spec, plan, kernel }: LocalSweep): number {
  const guessed = plan.networks
    .map((_, network) => ({ network, guess: guessSecondsPerDrop(plan, network, kernel) }))
    .sort((a, b) => a.guess - b.guess);
  const size = Math.ceil(guessed.length / MOST_SAMPLES);
  let total = 0;
  // Networks of like cost share one measurement, scaled by their guesses.
  for (let start = 0; start < guessed.length; start += size) {
    const band = guessed.slice(start, start + size);
    const { network, guess } = band[band.length >> 1];
    const members = [...plan.networks[network].keys()];
    const task = taskOf(
      { network, members, from: 0, to: 1 },
      { ...spec, keepDrops: false },
      plan,
      kernel,
    );
    total += (timeDrop(task, guess) / guess) * band.reduce((sum, each) => sum + each.guess, 0);
  }
  return total;
}

function timeDrop(task: Task, guess: number): number {
  const time = (realizations: number, drops: number): number => {
    const points = task.points.map((point) => ({ ...point, realizations }));
    return solveTask({ ...task, points, job: { ...task.job, to: drops } }).seconds / drops;
  };
  const { realizations } = task.points[0];
  const drops = Math.ceil(SAMPLE_SECONDS / guess);
  const few = Math.min(
    realizations,
    Math.max(FEWEST_REALIZATIONS, Math.ceil((realizations * SAMPLE_SECONDS) / guess)),
  );
  // The first run also warms up the compiler.
  const first = time(few, drops);
  if (2 * few >= realizations) return time(realizations, drops);
  // A drop that takes long is timed with fewer realizations: its time is linear in them.
  const second = time(2 * few, 1);
  const perRealization = Math.max(second - first, second / 4) / few;
  return second + perRealization * (realizations - 2 * few);
}
