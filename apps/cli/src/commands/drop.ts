import { type Command, Option } from 'commander';
import { LIMITS } from '@libs/common';
import { IMAGE_TYPES, type ImageFormat, mapDrop, renderMap, type Size } from '@libs/figures';
import { replayDrop } from '@libs/sweep';
import { formatOfFile, writeImage } from '../image-file.js';
import { examples, readSweep, setOption, wholeNumber } from '../options.js';
import { say } from '../terminal/output.js';
import { showSolution } from '../terminal/solution.js';

interface DropFlags {
  readonly set?: string[];
  readonly json?: boolean;
  readonly out?: string;
  readonly size: Size;
}

export function addDropCommand(program: Command): void {
  program
    .command('drop')
    .description('Replay one drop of one point')
    .argument('<n>', 'the drop, from 0', wholeNumber(0, LIMITS.drops - 1))
    .argument('[spec]', 'a sweep file')
    .addOption(setOption())
    .option('--json', 'print everything, theta and gamma too, as JSON')
    .option('--out <file>', 'also draw its map, as .svg, .png or .pdf')
    .addOption(
      new Option('--size <size>', 'of the map: one IEEE column, both, or a screen')
        .choices(['column', 'double', 'wide'])
        .default('column'),
    )
    .addHelpText(
      'after',
      examples('drop 7 --set aps=40 --set csi=perfect', 'drop 7 --set aps=20 --out map.svg'),
    )
    .action(async (drop: number, file: string | undefined, { set, json, out, size }: DropFlags) => {
      const sources = readSweep(file, set);
      if (out === undefined) return showSolution(replayDrop(drop, sources, true), json);
      const format = formatOfFile(out, Object.keys(IMAGE_TYPES) as ImageFormat[]);
      const { solution, map } = mapDrop(drop, sources, true);
      await writeImage(out, await renderMap(map, format, size));
      say(`the map is in ${out}`);
      showSolution(solution, json);
    });
}
