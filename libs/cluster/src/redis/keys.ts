import { type KernelName, NUMERICS_VERSION } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import { sha256 } from '@libs/sweep';

/** Part of every key. A release that changes the layout raises it, and migrates what is stored. */
const LAYOUT = 'v2';

/** What a worker must have to take a job. */
export interface Route {
  readonly kernel: KernelName;
  /** The digests of the user's files, in order. Even an empty list keeps a worker of release 0.2 away. */
  readonly files?: readonly string[];
}

/** A worker listens only to queues whose kernel, numerics and files it has. */
export function queueName({ kernel, files }: Route): string {
  return `${kernel}-n${NUMERICS_VERSION}${files ? `-${sha256(files.join())}` : ''}`;
}

type SweepPart = 'ledgers' | 'open' | 'blocked' | 'spared' | 'errors' | 'drops';
const SWEEP_PARTS: readonly SweepPart[] = [
  'ledgers',
  'open',
  'blocked',
  'spared',
  'errors',
  'drops',
];

/** Every Redis key. docs/architecture.md says what each holds. */
export class Keys {
  private readonly root: string;

  constructor(
    private readonly prefix: string,
    layout = LAYOUT,
  ) {
    if (!/^[\w.-]{1,64}$/.test(prefix)) {
      throw new InputError(
        `--prefix must be 1 to 64 letters, digits, dots, dashes or underscores, got ${show(prefix)}`,
      );
    }
    this.root = `${prefix}:${layout}`;
  }

  /** The keys of the layout before this one, which had the same names. */
  get v1(): Keys {
    return new Keys(this.prefix, 'v1');
  }

  shared(name: 'sweeps' | 'active' | 'issued' | 'inbox' | 'workers' | 'routes' | 'bull'): string {
    return `${this.root}:${name}`;
  }

  named(kind: 'worker' | 'lease' | 'idempotency', name: string): string {
    return `${this.root}:${kind}:${name}`;
  }

  sweep(id: string, part?: SweepPart): string {
    return `${this.root}:sweep:${id}${part ? `:${part}` : ''}`;
  }

  /** A sweep's hash, and all its other keys. */
  ownedBy(id: string): string[] {
    return [this.sweep(id), ...SWEEP_PARTS.map((part) => this.sweep(id, part))];
  }

  /** The KEYS of a script, in the order of prelude.lua. */
  ofSweep(id: string): string[] {
    const shared = (['sweeps', 'active', 'issued', 'inbox'] as const).map((name) =>
      this.shared(name),
    );
    return [...this.ownedBy(id), ...shared];
  }
}
