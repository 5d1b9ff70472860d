/**
 * Has Node import the file from the bytes that were digested, and not from its file. No hook may be
 * `async`, since they also serve `registerHooks`.
 */
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';

let file: { url: string; source: string };

export const initialize: InitializeHook<typeof file> = (data) => {
  file = data;
};

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier === file.url ? { url: specifier, shortCircuit: true } : next(specifier, context);

export const load: LoadHook = (url, context, next) =>
  url === file.url
    ? { format: 'module', source: file.source, shortCircuit: true }
    : next(url, context);
