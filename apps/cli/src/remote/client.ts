import { EventSourceParserStream } from 'eventsource-parser/stream';
import { type KernelName, VERSION } from '@libs/cellfree';
import { InputError } from '@libs/common';
import { localKernel, type Status } from '@libs/sweep';

/** The server cannot be reached, or cannot reach Redis. Trying again may help. */
export class Unavailable extends Error {}

/** The server says that the request is wrong. */
export class Refused extends InputError {
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(detail);
  }
}

interface Call {
  readonly method?: string;
  readonly body?: object;
  readonly headers?: Record<string, string>;
  readonly signal?: AbortSignal;
}

interface Submission {
  readonly idempotencyKey?: string;
  readonly fresh?: boolean;
  readonly paused?: boolean;
}

/** The REST API of a server. */
export class Client {
  readonly url: string;
  private readonly headers: Record<string, string>;

  constructor(url: string) {
    const parsed = URL.parse(url.includes('://') ? url : `http://${url}`);
    if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
      throw new InputError(
        '--server must be a URL such as http://localhost:3000; a token goes in CELLFREE_TOKEN',
      );
    }
    this.url = `${parsed.origin}${parsed.pathname.replace(/\/+$/, '')}`;
    const token = tokenFromEnvironment();
    this.headers = token ? { authorization: `Bearer ${token}`, 'x-cellfree-token': token } : {};
  }

  /** `sweep` is an id, the start of one, or a name. */
  static sweepPath(sweep: string, action?: string): string {
    // In a URL, these would name a folder.
    if (/^\.{0,2}$/.test(sweep))
      throw new InputError('give the id or the name of a sweep; "cellfree list" shows them');
    return `/v1/sweeps/${encodeURIComponent(sweep)}${action ? `/${action}` : ''}`;
  }

  async call(
    path: string,
    { method = 'GET', body, headers, signal }: Call = {},
  ): Promise<Response> {
    const response = await fetch(this.url + path, {
      method,
      signal,
      body: body && JSON.stringify(body),
      headers: { ...this.headers, ...(body && { 'content-type': 'application/json' }), ...headers },
    }).catch((error: Error & { cause?: NodeJS.ErrnoException }) => {
      const reason = error.cause?.code ?? error.cause?.message ?? error.message;
      throw new Unavailable(
        `no server answers at ${this.url} (${reason}); start one with "cellfree up", or give --server`,
      );
    });
    if (response.ok) return response;
    const problem = (await response.json().catch(() => ({}))) as { detail?: string };
    const detail =
      problem.detail ??
      `${this.url} answered ${response.status} ${response.statusText}; is it a cellfree server?`;
    if (response.status < 500) throw new Refused(response.status, detail);
    throw response.status === 500 ? new Error(detail) : new Unavailable(detail);
  }

  async json<Answer = Status>(path: string, call?: Call): Promise<Answer> {
    return (await (await this.call(path, call)).json()) as Answer;
  }

  /** Release 0.1 has only /health, which fails while Redis has a fault. */
  async version(): Promise<string> {
    const ask = (path: string): Promise<{ version: string }> => this.json(path);
    return (await ask('/live').catch(() => ask('/health'))).version;
  }

  /** What `auto` would come to. Until there are workers, they are taken to be like this machine. */
  async autoKernel(): Promise<KernelName> {
    return (await this.json<{ kernel?: KernelName }>('/v1/workers')).kernel ?? localKernel('auto');
  }

  async submit(spec: object, { idempotencyKey, fresh, paused }: Submission = {}): Promise<Status> {
    try {
      return await this.json(`/v1/sweeps?fresh=${fresh === true}&paused=${paused === true}`, {
        method: 'POST',
        body: spec,
        headers: idempotencyKey ? { 'idempotency-key': idempotencyKey } : {},
      });
    } catch (error) {
      // This command has checked the sweep, so an older server most likely refuses it for its age.
      if (!(error instanceof Refused && error.status === 400)) throw error;
      const version = await this.version();
      if (version.localeCompare(VERSION, 'en', { numeric: true }) >= 0) throw error;
      throw new InputError(
        `${this.url} runs release ${version}, which is older than this command's ${VERSION}; replace that server and its workers. It said: ${error.message}`,
      );
    }
  }

  act(id: string, action: string, body?: object): Promise<Status> {
    return this.json(Client.sweepPath(id, action), { method: 'POST', body });
  }

  async *events(id: string, signal: AbortSignal): AsyncGenerator<Status> {
    const { body } = await this.call(Client.sweepPath(id, 'events'), { signal });
    try {
      for await (const { data } of body
        ?.pipeThrough(new TextDecoderStream())
        .pipeThrough(new EventSourceParserStream()) ?? []) {
        yield JSON.parse(data) as Status;
      }
    } catch (error) {
      throw new Unavailable(`the connection to ${this.url} was lost`, { cause: error });
    }
  }
}

/** A file of secrets often ends in a newline. */
export function tokenFromEnvironment(): string | undefined {
  const token = process.env.CELLFREE_TOKEN?.trim();
  if (token && !/^[ -~]+$/.test(token))
    throw new InputError('CELLFREE_TOKEN must be one line of ASCII, since it travels in a header');
  return token || undefined;
}
