import { Injectable } from '@nestjs/common';
import { NUMERICS_VERSION } from '@libs/cellfree';
import {
  ableWorkers,
  type SweepHead,
  SweepRepository,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { noSuchSweep } from '@libs/http';
import type { Status } from '@libs/sweep';
import { UpgradeService } from './upgrade.service.js';

export interface StatusPage {
  readonly items: Status[];
  readonly total: number;
  readonly offset: number;
  readonly limit: number;
}

@Injectable()
export class StatusService {
  constructor(
    private readonly sweeps: SweepRepository,
    private readonly registry: WorkerRegistry,
    private readonly upgrade: UpgradeService,
  ) {}

  async of(id: string): Promise<Status> {
    const [heads, workers] = await Promise.all([this.sweeps.heads([id]), this.registry.list()]);
    if (heads.length === 0) throw noSuchSweep(id);
    return this.describe(heads[0], workers);
  }

  async page(offset: number, limit: number): Promise<StatusPage> {
    const [{ heads, total }, workers] = await Promise.all([
      this.sweeps.page(offset, limit),
      this.registry.list(),
    ]);
    return {
      items: await Promise.all(heads.map((head) => this.describe(head, workers))),
      total,
      offset,
      limit,
    };
  }

  private async describe(head: SweepHead, workers: readonly WorkerInfo[]): Promise<Status> {
    const { id, name, state, kernel, points, drops, precision = null, createdAt } = head;
    const obstacle =
      state === 'queued' || state === 'running' ? obstacleTo(head, workers) : undefined;
    const progress = obstacle
      ? { ...head.progress, perSecond: null, etaSeconds: null }
      : head.progress;
    const warnings = [...(obstacle ? [obstacle] : []), ...this.upgrade.warnings, ...head.warnings];
    return {
      id,
      name,
      state,
      progress,
      errors: await this.sweeps.errors(id),
      warnings,
      kernel,
      points,
      drops,
      precision,
      createdAt,
      pointsFound: head.pointsFound,
      dropsFound: head.dropsFound,
    };
  }
}

function obstacleTo(
  { kernel, numerics }: SweepHead,
  workers: readonly WorkerInfo[],
): string | undefined {
  if (numerics !== NUMERICS_VERSION) {
    return `this sweep has numerics ${numerics}, and this release ${NUMERICS_VERSION}; resume it to compute it anew as another sweep`;
  }
  if (workers.length === 0) return 'no worker is connected; start one with "cellfree worker"';
  if (ableWorkers(workers, kernel).length > 0) return undefined;
  return `no worker has ${kernel === 'auto' ? '' : `the ${kernel} kernel and `}numerics ${numerics}; start one that does`;
}
