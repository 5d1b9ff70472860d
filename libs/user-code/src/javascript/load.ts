import { spawnSync } from 'node:child_process';
import nodeModule, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, constants } from 'node:vm';
import { initialize, load, resolve } from './hooks.js';

const COMMON_JS_NAMES = ['exports', 'require', 'module', '__filename', '__dirname'];
const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]+)['"]/g;

export type UserFunction = (drop: object, ...more: unknown[]) => unknown;

interface Exports {
  readonly [name: string]: unknown;
  readonly default?: Exports;
}

/** Runs `source` as if it were the file at `path`. Its syntax says which kind of module it is. */
export async function loadFunctions(
  path: string,
  source: string,
): Promise<(stage: string) => UserFunction | undefined> {
  const exported = runCommonJs(path, source) ?? (await runModule(path, source));
  return (stage) =>
    [exported[stage], exported.default?.[stage], exported.default, exported].find(
      (each): each is UserFunction => typeof each === 'function',
    );
}

export function importedNeighbours(path: string, source: string): string[] {
  const require = createRequire(path);
  const found = [...source.matchAll(RELATIVE_IMPORT)].flatMap(([, name]) => {
    try {
      return require.resolve(name);
    } catch {
      return [];
    }
  });
  return [...new Set(found)];
}

function runCommonJs(path: string, source: string): Exports | undefined {
  if (path.endsWith('.mjs')) return undefined;
  let run;
  try {
    run = compileFunction(source, COMMON_JS_NAMES, {
      filename: path,
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    });
  } catch {
    return undefined;
  }
  const module = { exports: {} };
  run.call(module.exports, module.exports, createRequire(path), module, path, dirname(path));
  return module.exports;
}

/** Node 26 deprecates `register`. Its successor is missing in Node 20, and unsettled before 26. */
async function registerSource(file: { url: string; source: string }): Promise<void> {
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
  if (registerHooks && parseInt(process.versions.node) >= 26) {
    await initialize(file);
    registerHooks({ resolve, load });
  } else {
    nodeModule.register('./hooks.js', import.meta.url, { data: file });
  }
}

async function runModule(path: string, source: string): Promise<Exports> {
  const url = pathToFileURL(path).href;
  await registerSource({ url, source });
  try {
    return (await import(url)) as Exports;
  } catch (error) {
    if (error instanceof SyntaxError) error.stack = syntaxReport(path, source) ?? error.stack;
    throw error;
  }
}

/** Node tells where a module's syntax is wrong only when it ends for that reason. */
function syntaxReport(path: string, source: string): string | undefined {
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], {
    input: source,
    encoding: 'utf8',
  });
  return /(?<=^\[stdin\]):\d+\n.*?^SyntaxError[^\n]*/ms.exec(stderr)?.[0].replace(/^/, () => path);
}
