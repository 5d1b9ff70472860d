import type { JobResult, Task } from '@libs/sweep';
// Not the library's index, whose parsers every thread would have to load.
import { solveTask } from '@libs/sweep/job';
import type { JobMeter } from './job-meter.js';

export interface Order {
  readonly task: Task;
  readonly cell?: JobMeter['cell'];
}

export default function solve({ task, cell }: Order): JobResult {
  return solveTask(task, cell && ((done) => (cell[0] = done)));
}
