import { SingleBar } from 'cli-progress';
import { count } from '@libs/common';
import type { Progress } from '@libs/sweep';
import { formatDuration, printable, say } from './output.js';

const LINE_EVERY_MS = 10_000;

export function describeProgress({ done, total, perSecond, etaSeconds }: Progress): string {
  const speed = perSecond ? `, ${count(Number(perSecond.toPrecision(3)))}/s` : '';
  const eta = etaSeconds ? `, ETA ${formatDuration(etaSeconds)}` : '';
  return `${done < total ? Math.floor((100 * done) / total) : 100}% (${count(done)} of ${count(total)} drops)${speed}${eta}`;
}

/** Runs `work` under a bar on a terminal, and with an occasional plain line elsewhere. */
export async function withProgress<Result>(
  name: string,
  work: (show: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) {
    let saidMs = performance.now();
    return work((progress) => {
      if (performance.now() - saidMs < LINE_EVERY_MS) return;
      saidMs = performance.now();
      say(`${name}: ${describeProgress(progress)}`);
    });
  }
  const bar = new SingleBar({
    format: '{bar} {text}',
    barsize: 20,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(1, 0, { text: printable(name) });
  try {
    return await work((progress) =>
      bar.update(progress.done / progress.total, { text: describeProgress(progress) }),
    );
  } finally {
    bar.stop();
  }
}
