import type { Type } from '@nestjs/common';
import type { ClusterOptions, FaultKind } from '@libs/cluster';
import type { Problem } from '@libs/common';

/** Gives the thread's own instance of a provider of ClusterModule, such as a repository. */
export type Provide = <Provider>(type: Type<Provider>) => Promise<Provider>;

/** A function that its file exports under its own name. Input and output are plain data. */
export type ThreadTask<Input, Output> = (
  input: Input,
  provide: Provide,
) => Output | Promise<Output>;

export interface ThreadRequest {
  readonly cluster: ClusterOptions;
  /** Of the server's own connection. */
  readonly generation: number;
  readonly file: string;
  readonly name: string;
  readonly input: unknown;
}

/** An error loses its class and fields between threads, so those that decide the answer are data. */
export type ThreadReply =
  | { readonly output: unknown }
  | { readonly problems: readonly Problem[] }
  | { readonly fault: FaultKind; readonly particulars?: string }
  | { readonly status: number; readonly detail: string };
