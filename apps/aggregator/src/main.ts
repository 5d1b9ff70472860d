// The entry of `nest start aggregator`. Its flags and its start are those of `cellfree aggregator`.
import { runCellfree } from '@apps/cli';

await runCellfree('aggregator');
