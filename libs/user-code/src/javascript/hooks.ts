/** Has Node import the scheme from the bytes that were digested, and not from its file. */
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';

let scheme: { url: string; source: string };

export const initialize: InitializeHook<typeof scheme> = (data) => {
  scheme = data;
};

export const resolve: ResolveHook = (specifier, context, next) =>
  specifier === scheme.url ? { url: specifier, shortCircuit: true } : next(specifier, context);

export const load: LoadHook = (url, context, next) =>
  url === scheme.url
    ? { format: 'module', source: scheme.source, shortCircuit: true }
    : next(url, context);
