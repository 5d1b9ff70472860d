/** The REST API, as far as the dashboard uses it. */

import type {
  Catalogue,
  Picture,
  Problem,
  Sheet,
  Status,
  Table,
  Workers,
} from './replies.generated';

export type * from './replies.generated';
export type State = Status['state'];
export type ParameterColumn = Table['parameters'][number];
export type MeasureColumn = Table['measures'][number];
export type Spot = Picture['spots'][number];
export type SheetLine = Sheet['keys'][number];
export type Worker = Workers['items'][number];
export type KeyInfo = Catalogue['keys'][number];

export class ApiError extends Error {
  /** Status 0 means that the server did not answer. */
  constructor(
    readonly status: number,
    message: string,
    readonly problems: NonNullable<Problem['errors']> = [],
  ) {
    super(message);
  }

  get isOutage(): boolean {
    return this.status === 0 || this.status > 500;
  }
}

const TOKEN = 'cellfree-token';
export const UNAUTHORIZED = 'cellfree-unauthorized';

/** Kept for this tab only, and never put in a URL. */
export const token = {
  get: (): string | null => sessionStorage.getItem(TOKEN),
  set: (value: string): void => sessionStorage.setItem(TOKEN, value),
  clear: (): void => sessionStorage.removeItem(TOKEN),
};

interface Call {
  method?: string;
  body?: object;
  headers?: Record<string, string>;
}

export async function call(
  path: string,
  { body, method = body ? 'POST' : 'GET', headers }: Call = {},
): Promise<Response> {
  const bearer = token.get();
  const response = await fetch(`v1/${path}`, {
    method,
    body: body && JSON.stringify(body),
    headers: {
      ...headers,
      ...(body && { 'content-type': 'application/json' }),
      // A proxy in front of the server may keep Authorization for itself.
      ...(bearer && { 'x-cellfree-token': bearer.replace(/[^ -~]/g, '?') }),
    },
  }).catch(() => {
    throw new ApiError(0, 'The server does not answer.');
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(UNAUTHORIZED));
  const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
  throw new ApiError(response.status, problem.detail ?? response.statusText, problem.errors);
}

export async function json<Answer>(path: string, options?: Call): Promise<Answer> {
  return (await (await call(path, options)).json()) as Answer;
}

/** What is wrong with the server's Redis, if anything. A request of ours may still succeed. */
export async function healthFault(): Promise<string | undefined> {
  const response = await fetch('health').catch(() => undefined);
  if (response?.status !== 503) return undefined;
  const problem = (await response.json().catch(() => ({}))) as Partial<Problem>;
  // Each page says that for itself.
  return problem.fault === 'away' ? undefined : problem.detail;
}

/** A plain link could not carry the token. */
export async function download(path: string): Promise<void> {
  const response = await call(path);
  const link = document.createElement('a');
  link.download =
    /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? '';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
