// The entry of `nest start worker`. Its flags and its start are those of `cellfree worker`.
import { runCellfree } from '@apps/cli';

await runCellfree('worker');
