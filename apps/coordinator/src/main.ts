// The entry of `nest start coordinator`. Its flags and its start are those of `cellfree coordinator`.
import { runCellfree } from '@apps/cli';

await runCellfree('coordinator');
