import { Injectable } from '@nestjs/common';
import { NUMERICS_VERSION } from '@libs/cellfree';
import {
  ableWorkers,
  addJobs,
  canTake,
  findNeeds,
  NO_JOBS,
  type RedisFault,
  RedisHealth,
  type RunningJobs,
  type SweepHead,
  SweepRepository,
  type WorkerInfo,
  WorkerRegistry,
} from '@libs/cluster';
import { counted } from '@libs/common';
import { noSuchSweep } from '@libs/http';
import { isOver, type Status } from '@libs/sweep';
import { UpgradeService } from './upgrade.service.js';

export interface ServerStatus extends Status {
  /** Not yet in `progress`, and up to a second old. */
  readonly running: RunningJobs;
}

export interface StatusPage {
  readonly items: ServerStatus[];
  readonly total: number;
  readonly offset: number;
  readonly limit: number;
}

/** What keeps any sweep from running, and who would run it. */
interface Surroundings {
  readonly workers: readonly WorkerInfo[];
  readonly fault?: RedisFault;
}

const isActive = ({ state }: SweepHead): boolean => state === 'queued' || state === 'running';

@Injectable()
export class StatusService {
  constructor(
    private readonly sweeps: SweepRepository,
    private readonly registry: WorkerRegistry,
    private readonly redis: RedisHealth,
    private readonly upgrade: UpgradeService,
  ) {}

  async of(id: string): Promise<ServerStatus> {
    const heads = await this.sweeps.heads([id]);
    if (heads.length === 0) throw noSuchSweep(id);
    return this.describe(heads[0], await this.surroundings(heads));
  }

  async page(offset: number, limit: number): Promise<StatusPage> {
    const { heads, total } = await this.sweeps.page(offset, limit);
    const surroundings = await this.surroundings(heads);
    const items = await Promise.all(heads.map((head) => this.describe(head, surroundings)));
    return { items, total, offset, limit };
  }

  private async surroundings(heads: readonly SweepHead[]): Promise<Surroundings> {
    const [workers, fault] = await Promise.all([
      this.registry.list(),
      heads.some(isActive) ? this.redis.fault() : undefined,
    ]);
    return { workers, fault };
  }

  private async describe(head: SweepHead, surroundings: Surroundings): Promise<ServerStatus> {
    const { id, name, state, kernel, points, drops, precision = null, createdAt } = head;
    const { workers, fault } = surroundings;
    const obstacle = isActive(head) ? (fault?.message ?? obstacleTo(head, workers)) : undefined;
    const hindrance = isActive(head) ? (obstacle ?? workersFault(workers)) : undefined;
    const running = isOver(state)
      ? NO_JOBS
      : workers.reduce((sum, worker) => addJobs(sum, worker.running?.[id]), NO_JOBS);
    return {
      id,
      name,
      state,
      progress: obstacle ? { ...head.progress, perSecond: null, etaSeconds: null } : head.progress,
      running,
      errors: await this.sweeps.errors(id),
      warnings: [
        ...(hindrance ? [hindrance] : []),
        ...(isActive(head) ? warnOfNeeds(head, workers) : []),
        ...this.upgrade.warnings,
        ...head.warnings,
      ],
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

/** Workers may log in as another user than the server, and be refused what it is not. */
function workersFault(workers: readonly WorkerInfo[]): string | undefined {
  const refused = workers.find(({ fault }) => fault);
  return refused && `worker ${refused.id}: ${refused.fault}`;
}

/** Why some points wait, or why some workers get none of them. */
function warnOfNeeds(head: SweepHead, all: readonly WorkerInfo[]): string[] {
  const able = ableWorkers(all, head.kernel);
  const [workers, older] = [
    able.filter(({ format }) => format),
    able.filter(({ format }) => !format),
  ];
  const versions = Object.entries(head.schemeDigests);
  const isHad = (files: readonly string[]): boolean =>
    workers.some((worker) => canTake(worker, { files }));
  const ofFiles = versions.flatMap(([name, digest]) => {
    const outdated = workers.filter(
      (worker) =>
        !canTake(worker, { files: [digest] }) && worker.schemes?.some((each) => each.name === name),
    );
    const wanted = `${name} in the version ${digest.slice(0, 12)}`;
    return [
      !isHad([digest]) &&
        `no worker has ${wanted}, so its points wait; start one with --allow and that file`,
      outdated.length > 0 &&
        `${name} has another version on ${counted(outdated.length, 'worker')}, such as ${outdated[0].id}; start each again with ${wanted}`,
    ];
  });
  const scattered = head.fileSets.find(
    (files) => files.length > 1 && !isHad(files) && files.every((file) => isHad([file])),
  );
  const names = versions.flatMap(([name, digest]) => (scattered?.includes(digest) ? name : []));
  const isTooOld = older.length > 0 && head.fileSets.some((files) => findNeeds(head, files).files);
  return [
    isTooOld &&
      `${counted(older.length, 'worker')} of release ${older[0].version}, such as ${older[0].id}, cannot take points with your own code or with newer keys; replace each`,
    ...ofFiles,
    scattered !== undefined &&
      `no one worker has all of ${names.join(', ')}, so the points that use them together wait; start one with --allow and the sweep file`,
  ].filter((each) => each !== false);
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
