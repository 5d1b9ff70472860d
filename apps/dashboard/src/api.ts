/** The REST API, as far as the dashboard uses it. */

export type State = 'queued' | 'running' | 'paused' | 'completed' | 'cancelled' | 'failed';
export type Cell = string | number | boolean | null;
export type Point = Record<string, Cell>;

export interface Status {
  id: string;
  name: string;
  state: State;
  progress: { done: number; total: number; perSecond: number | null; etaSeconds: number | null };
  errors: { kind: 'drop' | 'job'; point: Point; drop: number; reason: string; replay: string }[];
  warnings: string[];
  kernel: string;
  points: number;
  drops: number;
  precision: number | null;
  createdAt: string;
}

export interface Results {
  spec: Record<string, unknown>;
  points: Point[];
}

export interface Worker {
  id: string;
  threads: number;
  busy: number;
  jobsDone: number;
  kernels: string[];
}

export interface KeyInfo {
  key: string;
  label: string;
  description: string;
  choices: (string | boolean)[];
  isNumber: boolean;
  isParameter: boolean;
  unit?: string;
  default: string;
}

export interface Catalogue {
  keys: KeyInfo[];
  measures: Record<string, { label?: string }>;
  examples: Record<string, unknown>[];
}

export class ApiError extends Error {
  /** Status 0 means that the server did not answer. */
  constructor(
    readonly status: number,
    message: string,
    readonly problems: { field?: string; message: string }[] = [],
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
      ...(bearer && { authorization: `Bearer ${bearer.replace(/[^ -~]/g, '?')}` }),
    },
  }).catch(() => {
    throw new ApiError(0, 'The server does not answer.');
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(UNAUTHORIZED));
  const problem = (await response.json().catch(() => ({}))) as {
    detail?: string;
    errors?: ApiError['problems'];
  };
  throw new ApiError(response.status, problem.detail ?? response.statusText, problem.errors);
}

export async function json<Answer>(path: string, options?: Call): Promise<Answer> {
  return (await (await call(path, options)).json()) as Answer;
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
