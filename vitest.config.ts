import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** These files start first, in this order, so that no core is idle while the last one runs. */
const LONGEST = [
  'system/stored-data',
  'system/package',
  'system/cluster-faults',
  'system/reuse',
  'numerics/link-level',
  'system/cluster-redis',
  'system/run',
  'system/dashboard',
  'system/cluster-operation',
  'system/rest',
  'numerics/reference-sweeps',
  'system/histories',
  'system/own-scheme',
  'system/commands',
  'system/dashboard-exploring',
  'system/studies',
];

class LongestFirst extends BaseSequencer {
  override sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    // Of the others, those that never wait fill the cores best at the end.
    const rank = ({ moduleId }: TestSpecification): number => {
      const place = LONGEST.findIndex((name) => moduleId.endsWith(`/test/${name}.spec.ts`));
      const tier = ['/test/system/', '/test/numerics/', ''].findIndex((each) =>
        moduleId.includes(each),
      );
      return place >= 0 ? place : LONGEST.length + tier;
    };
    return Promise.resolve(files.toSorted((a, b) => rank(a) - rank(b)));
  }
}

/** The first tier. It needs no build, Redis or browser, and `--mode quick` runs it alone. */
const BESIDE_THE_SOURCE = '{apps,libs}/**/*.spec.ts';

export default defineConfig(({ mode }) => ({
  resolve: { tsconfigPaths: true },
  test: {
    setupFiles: 'test/support/each-test.ts',
    // Files share a process, which spares each the loading and warming up of the libraries.
    isolate: false,
    // No test is timed. This only ends one that hangs.
    testTimeout: 240_000,
    // It would only serve the default order of files.
    cache: false,
    sequence: { sequencer: LongestFirst },
    ...(mode === 'quick'
      ? { include: [BESIDE_THE_SOURCE], maxWorkers: 2 }
      : {
          include: [BESIDE_THE_SOURCE, 'test/**/*.spec.ts'],
          globalSetup: 'test/support/before-all.ts',
          // Many tests mostly wait for processes of their own.
          maxWorkers: 4,
        }),
  },
}));
