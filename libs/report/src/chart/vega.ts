import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type * as Vega from 'vega';
import type * as VegaLite from 'vega-lite';
import { CHARACTER_WIDTH } from './style.js';

interface Libraries {
  readonly vega: typeof Vega;
  readonly vegaLite: typeof VegaLite;
}

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

let loaded: Libraries | undefined;

/**
 * Runs a package's own single-file build, which loads in a third of the time of its hundreds of
 * modules. `require` cannot: the file is UMD, in a package of ES modules.
 */
function runBundle(name: string, dependency?: object): object {
  const filename = join(dirname(createRequire(import.meta.url).resolve(name)), `${name}.min.js`);
  const run = compileFunction(readFileSync(filename, 'utf8'), ['exports', 'module', 'require'], {
    filename,
  });
  const exports = {};
  run.call(exports, exports, { exports }, () => dependency);
  return exports;
}

/** Only a command that draws waits for them. */
export function chartLibraries(): Libraries {
  if (loaded) return loaded;
  const vega = runBundle('vega') as typeof Vega & { textMetrics: TextMetrics };
  // Without a canvas, Vega takes text to be half as wide again as it is, and pads for that.
  vega.textMetrics.width = ({ fontSize = 11 }, text) =>
    1.15 * CHARACTER_WIDTH * fontSize * String(text).length;
  return (loaded = { vega, vegaLite: runBundle('vega-lite', vega) as typeof VegaLite });
}
