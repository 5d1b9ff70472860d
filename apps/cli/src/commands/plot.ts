import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '@libs/common';
import { FIGURE_TYPES, type FigureFormat, renderFigure, sweepFigure } from '@libs/figures';
import { readSaved } from '@libs/local';
import { FIGURE_KEYS, readFigure } from '@libs/sweep';
import { formatOfFile, writeImage } from '../image-file.js';
import { examples } from '../options.js';
import { print, warn } from '../terminal/output.js';

interface PlotFlags extends Record<string, unknown> {
  readonly format?: FigureFormat;
  readonly out?: string;
}

const FORMATS = Object.keys(FIGURE_TYPES) as FigureFormat[];

/** A flag for each key of a figure section. */
function figureOptions(): Option[] {
  return Object.entries(FIGURE_KEYS).flatMap(([key, { description, placeholder, repeats }]) => {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (!placeholder)
      return [new Option(`--${flag}`, description), new Option(`--no-${flag}`, 'Leave it out.')];
    if (!repeats) return new Option(`--${flag} <${placeholder}>`, description);
    return new Option(`--${flag} <${placeholder}>`, `${description} May repeat.`).argParser(
      (text, earlier: string[] = []) => [...earlier, text],
    );
  });
}

export function addPlotCommand(program: Command): void {
  const command = program
    .command('plot')
    .description('Draw saved results again, or several in one figure')
    .argument('<dir...>', 'result folders; the figure section of the first gives the defaults');
  for (const option of figureOptions()) command.addOption(option);
  command
    .addOption(new Option('--format <format>', 'Default: that of --out, or svg.').choices(FORMATS))
    .option('--out <file>', 'Default: figure.FORMAT in the folder, or comparison.FORMAT here.')
    .addHelpText(
      'after',
      examples(
        'plot results/paper/ee-vs-aps --y sumRate --out rate.pdf',
        'plot results/paper/ee-vs-aps --where csi=imperfect --names max-ee=Proposed --format tex',
        'plot results/paper/ee-vs-aps --x sumRate --font serif --legend top-right --no-note',
      ),
    )
    .action(async (folders: string[], { format: wanted, out, ...flags }: PlotFlags) => {
      const format =
        out === undefined ? (wanted ?? 'svg') : formatOfFile(out, wanted ? [wanted] : FORMATS);
      const settings = readFigure(flags);
      const twice = folders.find((folder, i) => folders.indexOf(folder) < i);
      if (twice) throw new InputError(`${twice} is given twice; name each folder once`);
      const sweeps = folders.map((origin) => ({ ...readSaved(origin, warn), origin }));
      const figure = await sweepFigure(sweeps, settings);
      figure.warnings?.forEach(warn);
      const path =
        out ?? (folders.length > 1 ? `comparison.${format}` : join(folders[0], `figure.${format}`));
      await writeImage(path, await renderFigure(figure, format));
      print(path);
    });
}
