/** Why Redis does not do as it is asked. Each is known by its words, in Redis 6 to 8 and Valkey. */
const FAULTS = {
  full: {
    words: /\bOOM command not allowed/,
    says: 'is full; raise its maxmemory, or delete a sweep',
  },
  'read-only': {
    words: /\b(READONLY|MASTERDOWN|UNBLOCKED)\b/,
    says: 'is a read-only replica; give the address of its primary, or promote it with "REPLICAOF NO ONE"',
  },
  disk: {
    words: /\bMISCONF\b/,
    says: 'cannot save to its disk, and so takes no writes; make room in its dir, and see its log',
  },
  replicas: {
    words: /\bNOREPLICAS\b/,
    says: 'takes no writes for want of replicas; start them, or lower its min-replicas-to-write',
  },
  clients: {
    words: /max number of clients/,
    says: 'takes no more clients; raise its maxclients, to four for each worker and five for each server',
  },
  acl: {
    words: /\bNOPERM\b|ACL failure in script|user executing the script can't/,
    says: 'forbids a command or a key by its ACL; allow it with "ACL SETUSER", as docs/cluster.md shows',
  },
  login: {
    words: /\b(WRONGPASS|NOAUTH)\b|invalid password|DB index/i,
    says: 'refused the login; check the user, password and database in the URL',
  },
  protected: {
    words: /^DENIED\b/,
    says: 'is in protected-mode, which keeps other machines out; give it a password with requirepass',
  },
  busy: {
    words: /^(LOADING|BUSY)\b/,
    says: 'is loading its data, or is held up by a script; try again shortly',
  },
  away: {
    words:
      /Stream isn't writeable|Command timed out|Socket timeout|Connection is closed|due to connection close|max retries per request|ECONN|EPIPE|^(connect|read|write|getaddrinfo) E/,
    says: 'is not available; try again shortly',
  },
};

export type FaultKind = keyof typeof FAULTS;
export const FAULT_KINDS = Object.keys(FAULTS) as FaultKind[];

/** A state of Redis that stops the work until it is mended. The message names no address or secret. */
export class RedisFault extends Error {
  constructor(
    readonly kind: FaultKind,
    readonly particulars?: string,
  ) {
    const [cause, wayOut] = FAULTS[kind].says.split('; ');
    super(
      `Redis ${cause}${particulars ? ` (${particulars})` : ''}; ${wayOut}. Sweeps go on by themselves once that is mended.`,
    );
  }
}

/** The fault that an error of a command or a connection stands for, if any. */
export function classifyFault(error: unknown): RedisFault | undefined {
  if (error instanceof RedisFault) return error;
  if (!(error instanceof Error)) return undefined;
  const kind = FAULT_KINDS.find((each) => FAULTS[each].words.test(error.message));
  return kind && new RedisFault(kind, /to run the '([\w|]+)' command/.exec(error.message)?.[1]);
}

export function isRedisOutage(error: unknown): boolean {
  return classifyFault(error) !== undefined;
}
