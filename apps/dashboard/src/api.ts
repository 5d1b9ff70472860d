/** The REST API, as far as the dashboard uses it. */

export type State = 'queued' | 'running' | 'paused' | 'completed' | 'cancelled' | 'failed';
export type Cell = string | number | boolean | null;
export type Point = Record<string, Cell>;

export interface Status {
  id: string;
  name: string;
  state: State;
  progress: { done: number; total: number; perSecond: number | null; etaSeconds: number | null };
  /** The jobs that have begun, the drops that they have done, and the age of the oldest. */
  running?: { jobs: number; done: number; seconds: number };
  errors: { kind: 'drop' | 'job'; point: Point; drop: number; reason: string; replay: string }[];
  warnings: string[];
  kernel: string;
  points: number;
  drops: number;
  precision: number | null;
  createdAt: string;
}

/** A column at a time. The rows of several sweeps follow one another. */
export interface Table {
  sizes: number[];
  parameters: ParameterColumn[];
  measures: MeasureColumn[];
  advice: string | null;
}

export interface ParameterColumn {
  name: string;
  label: string;
  unit: string | null;
  isNumber: boolean;
  values: string[];
  /** For each row, an index into the values, or −1 where the parameter has no effect. */
  codes: number[];
}

export interface MeasureColumn {
  name: string;
  title: string;
  decimals: number;
  suffix: string;
  values: (number | null)[];
}

export interface Spot {
  x: number;
  y: number;
  group: number;
  title: string;
  lines: string[];
  sweep?: number;
  point?: number;
}

export interface Picture {
  svg: string;
  width: number;
  height: number;
  description: string;
  spots: Spot[];
  entries: {
    name: string;
    isHidden: boolean;
    x: number;
    y: number;
    width: number;
    height: number;
  }[];
}

export interface SheetLine {
  key: string;
  label: string;
  text: string;
  shown: string;
  isDefault: boolean;
  hasEffect: boolean;
}

export interface Sheet {
  keys: SheetLine[];
  figure: { x?: string; y?: string; where?: Record<string, string> };
  schemeDigests: Record<string, string>;
}

export interface Worker {
  id: string;
  threads: number;
  busy: number;
  jobsDone: number;
  kernels: string[];
  schemes?: { name: string; digest: string }[];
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
      // A proxy in front of the server may keep Authorization for itself.
      ...(bearer && { 'x-cellfree-token': bearer.replace(/[^ -~]/g, '?') }),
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

/** What is wrong with the server's Redis, if anything. A request of ours may still succeed. */
export async function healthFault(): Promise<string | undefined> {
  const response = await fetch('health').catch(() => undefined);
  if (response?.status !== 503) return undefined;
  const problem = (await response.json().catch(() => ({}))) as { detail?: string; fault?: string };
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
