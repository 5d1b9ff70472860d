import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { SweepHead } from '@libs/cluster';
import { WorkerThreads, SweepHeadPipe } from '@libs/http';
import { importLines } from './sweeps.tasks.js';

const TASKS = new URL('./sweeps.tasks.js', import.meta.url);
/** These lines are plain JSON, which is read far faster than a sweep. */
const LARGE_BYTES = 256_000;

@ApiTags('sweeps')
@Controller('v1/sweeps/:id')
export class UploadController {
  constructor(private readonly threads: WorkerThreads) {}

  @Post('journal')
  @HttpCode(204)
  @ApiBody({
    description:
      "Lines of a progress.jsonl, as a list. A point's kept drops come before its ledger.",
    schema: { type: 'array', items: { type: 'object' } },
  })
  @ApiOperation({ summary: 'Give a sweep the drops that a result folder has of its points' })
  upload(
    @Param('id', SweepHeadPipe) { id }: SweepHead,
    @Body() body: Buffer = Buffer.alloc(0),
  ): Promise<void> {
    return this.threads.runIf(body.length > LARGE_BYTES, TASKS, importLines, { id, body });
  }
}
