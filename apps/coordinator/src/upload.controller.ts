import { Body, Controller, HttpCode, Param, Post } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { Adopter, KeptRepository, type StoredSweep } from '@libs/cluster';
import { SweepPipe } from '@libs/http';
import { checkedLines } from '@libs/sweep';

@ApiTags('sweeps')
@ApiParam({ name: 'id', type: String })
@Controller('v1/sweeps/:id')
export class UploadController {
  constructor(
    private readonly kept: KeptRepository,
    private readonly adopter: Adopter,
  ) {}

  @Post('journal')
  @HttpCode(204)
  @ApiBody({
    description:
      "Lines of a progress.jsonl, as a list. A point's kept drops come before its ledger.",
    schema: { type: 'array', items: { type: 'object' } },
  })
  @ApiOperation({ summary: 'Give a sweep the drops that a result folder has of its points' })
  async upload(@Param('id', SweepPipe) sweep: StoredSweep, @Body() body?: Buffer): Promise<void> {
    const { ledgers, kept } = checkedLines(body?.toString() ?? '', sweep);
    if (sweep.spec.keepDrops) await this.kept.add(sweep.id, kept);
    await this.adopter.adopt(sweep.id, ledgers, { isOwn: true, isFound: true });
  }
}
