import {
  ConflictException,
  Injectable,
  Logger,
  UnprocessableEntityException,
} from '@nestjs/common';
import { NUMERICS_VERSION } from '@libs/cellfree';
import { type Creation, LayoutV1, type StoredSweep, SweepRepository } from '@libs/cluster';
import { isLargeBody, isLargeSweep, noSuchSweep, WorkerThreads } from '@libs/http';
import { axesOf, planSweepInTurns, planWarnings, type Spec, type State } from '@libs/sweep';
import {
  checkItsFigure,
  measureSweep,
  readExtension,
  readSweep,
  type SweepSize,
} from './sweeps.tasks.js';
import { ReuseService } from './reuse.service.js';

const TASKS = new URL('./sweeps.tasks.js', import.meta.url);

/** Each is allowed from some states, changes nothing in some others, and is refused in the rest. */
const CONTROLS = {
  pause: { from: ['queued', 'running'], to: 'paused', already: ['paused'] },
  resume: { from: ['paused'], to: 'queued', already: ['queued', 'running'] },
  cancel: { from: ['queued', 'running', 'paused'], to: 'cancelled', already: ['cancelled'] },
  retry: { from: ['failed', 'cancelled', 'queued', 'running'], to: 'queued', already: [] },
} satisfies Record<string, { from: State[]; to: State; already: State[] }>;

type Control = keyof typeof CONTROLS;

const WAY_OUT: Partial<Record<State, string>> = {
  completed: 'extend',
  failed: 'retry',
  cancelled: 'retry',
  paused: 'resume',
};

export type Submission = Pick<Creation, 'idempotencyKey' | 'fresh' | 'paused'>;

const isLarge = (spec: Spec): boolean =>
  isLargeSweep(axesOf(spec).reduce((points, { size }) => points * size, 1));

/** Every method that changes a sweep returns the id of the sweep to follow from then on. */
@Injectable()
export class SweepsService {
  private readonly log = new Logger('sweeps');

  constructor(
    private readonly sweeps: SweepRepository,
    private readonly reuse: ReuseService,
    private readonly earlier: LayoutV1,
    private readonly threads: WorkerThreads,
  ) {}

  async size(body: Buffer, left: AbortSignal): Promise<SweepSize & { spec: Spec }> {
    const { threads } = this;
    const { spec, warnings } = await threads.runIf(isLargeBody(body), TASKS, readSweep, body, left);
    const size = await threads.runIf(isLarge(spec), TASKS, measureSweep, spec, left);
    return { spec, ...size, warnings: [...warnings, ...size.warnings] };
  }

  async submit(body: Buffer, submission: Submission): Promise<string> {
    const { spec, warnings } = await this.threads.runIf(isLargeBody(body), TASKS, readSweep, body);
    if (spec.figure) await this.threads.runIf(isLarge(spec), TASKS, checkItsFigure, spec);
    return this.create(spec, { ...submission, warnings });
  }

  async control(sweep: StoredSweep, control: Control): Promise<string> {
    const { from, to, already } = CONTROLS[control];
    if (to === 'queued' && sweep.numerics !== NUMERICS_VERSION && sweep.state !== 'completed')
      return this.computeAnew(sweep, sweep.spec);
    const found = await this.sweeps.move(sweep.id, from, to);
    if (!found) throw noSuchSweep(sweep.id);
    if (![...from, ...already].some((state) => state === found)) {
      throw new ConflictException(
        `cannot ${control} a sweep that is ${found}; to go on with it, use ${WAY_OUT[found]}`,
      );
    }
    this.log.log({ msg: control, sweep: sweep.id });
    return sweep.id;
  }

  async extend(sweep: StoredSweep, body: Buffer): Promise<string> {
    const spec = await this.threads.runIf(isLargeBody(body), TASKS, readExtension, {
      spec: sweep.spec,
      body,
    });
    if (sweep.numerics !== NUMERICS_VERSION) return this.computeAnew(sweep, spec);
    const isSame = spec.drops === sweep.drops && spec.precision === sweep.precision;
    if (!isSame && !(await this.sweeps.extend(sweep, spec))) {
      throw new ConflictException('the sweep was changed by another request just now; try again');
    }
    this.log.log({ msg: 'extend', sweep: sweep.id, drops: spec.drops, precision: spec.precision });
    return sweep.id;
  }

  async delete(id: string): Promise<void> {
    await this.sweeps.delete(id);
    this.log.log({ msg: 'delete', sweep: id });
  }

  /** Drops of two versions of the numerics must not be added together. */
  private async computeAnew(old: StoredSweep, spec: Spec): Promise<string> {
    const note = `computed anew, since this release has other numerics; sweep ${old.id} keeps the old results`;
    const idempotencyKey = `${old.id} ${NUMERICS_VERSION} ${spec.drops} ${spec.precision}`;
    const id = await this.create(spec, { warnings: [note], idempotencyKey });
    await this.sweeps.move(old.id, CONTROLS.cancel.from, 'cancelled');
    return id;
  }

  private async create(spec: Spec, creation: Creation): Promise<string> {
    const plan = await planSweepInTurns(spec);
    const { idempotencyKey } = creation;
    const earlier = idempotencyKey && (await this.earlier.submittedAs(idempotencyKey, spec));
    const warnings = [...creation.warnings, ...planWarnings(spec, plan)];
    const id = earlier
      ? earlier.isSame && earlier.id
      : await this.sweeps.create(spec, plan, { ...creation, warnings });
    if (!id)
      throw new UnprocessableEntityException(
        'this Idempotency-Key was used for a different sweep; use a new key',
      );
    this.log.log({ msg: 'submit', sweep: id, points: plan.points.length, drops: spec.drops });
    await this.reuse.search(id);
    return id;
  }
}
