import { mkdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { type Command, Option } from 'commander';
import { readSaved, replaceFile } from '@libs/local';
import {
  chooseFigure,
  type CurveChoices,
  IMAGE_TYPES,
  type ImageFormat,
  renderFigure,
  type Size,
} from '@libs/report';
import { InputError, show } from '@libs/sweep';
import { examples } from '../options.js';
import { print } from '../terminal/output.js';

interface PlotFlags extends CurveChoices {
  readonly format?: ImageFormat;
  readonly size: Size;
  readonly out?: string;
}

const FORMATS = Object.keys(IMAGE_TYPES) as ImageFormat[];

function formatOf(wanted: ImageFormat | undefined, out: string | undefined): ImageFormat {
  if (out === undefined) return wanted ?? 'svg';
  const allowed = wanted ? [wanted] : FORMATS;
  const format = allowed.find((each) => extname(out).toLowerCase() === `.${each}`);
  if (format) return format;
  throw new InputError(
    `--out must be a file that ends in .${allowed.join(' or .')}, got ${show(out)}`,
  );
}

export function addPlotCommand(program: Command): void {
  program
    .command('plot')
    .description('Draw saved results again')
    .argument('<dir>', 'a result folder')
    .option('--x <parameter>', 'the x axis (default: the number with the most values)')
    .option(
      '--y <field>',
      'a column of the results, or rateCdf with keepDrops (default: eeMbitPerJ)',
    )
    .option('--series <parameters>', 'parameters drawn as series; the others give panels')
    .addOption(new Option('--format <format>', 'default: that of --out, or svg').choices(FORMATS))
    .addOption(
      new Option('--size <size>', 'for an IEEE column, or for a screen')
        .choices(['column', 'wide'])
        .default('column'),
    )
    .option('--out <file>', 'default: figure.FORMAT in the folder')
    .addHelpText('after', examples('plot results/paper/ee-vs-aps --y sumRate --out rate.pdf'))
    .action(async (folder: string, { format: wanted, size, out, ...choices }: PlotFlags) => {
      const format = formatOf(wanted, out);
      const { results, rates } = readSaved(folder);
      const path = out ?? join(folder, `figure.${format}`);
      const image = await renderFigure(await chooseFigure(results, rates, choices), format, size);
      mkdirSync(dirname(path), { recursive: true });
      await replaceFile(path, image);
      print(path);
    });
}
