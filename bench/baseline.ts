import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { packagePath } from '@libs/cellfree';
import { onCleanUp } from '../test/support/basics.js';

/** Calls a function of baseline.py. */
export type Baseline = <Answer = { seconds: number }>(
  name: string,
  ...args: unknown[]
) => Promise<Answer>;

/** NumPy on one BLAS thread, with OpenBLAS free to choose its kernels. Nothing without Python. */
export function startBaseline(): Baseline | undefined {
  const python = process.env.PYTHON ?? 'python3';
  if (spawnSync(python, ['-c', 'import numpy, scipy']).status !== 0) return undefined;
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: '1',
    OMP_NUM_THREADS: '1',
    MKL_NUM_THREADS: '1',
    // Otherwise glibc hands each batch's arrays back to the system, and page faults halve NumPy's speed.
    MALLOC_MMAP_THRESHOLD_: String(32 << 20),
    MALLOC_TRIM_THRESHOLD_: String(1 << 30),
  };
  const child = spawn(python, ['-B', packagePath('bench', 'baseline.py')], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onCleanUp(() => child.kill());
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async <Answer>(...request: unknown[]): Promise<Answer> => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const line = await answers.next();
    if (line.done) throw new Error('baseline.py ended; its error is above');
    return JSON.parse(line.value) as Answer;
  };
}
