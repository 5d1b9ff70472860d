import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@libs/common';
import {
  curveFigure,
  type DrawnSweep,
  type Figure,
  FIGURE_TYPES,
  type FigureFormat,
  renderFigure,
  sweepFigure,
} from '@libs/figures';
import { dropsCsv, RESULT_FORMATS } from '@libs/formats';
import {
  type KeptSource,
  ledgerOf,
  type Ledgers,
  progressOfSweep,
  rateSource,
  type Results,
  buildResults,
  type Completion,
  statedSpec,
  type Sweep,
} from '@libs/sweep';
import { type Content, PROVENANCE, replaceFile } from './files.js';
import type { Work } from './journal-reader.js';
import { readKeptDrops } from './kept-lines.js';
import { type CommandRecord, buildProvenance } from './provenance.js';
import type { ResultFolder } from './result-folder.js';
import { withSchemeCopies } from './scheme-copies.js';
import { specYaml } from './spec-file.js';

/** Those of a shard are partial, even when it is finished. */
export function folderResults(sweep: Sweep, ledgers: Ledgers, completion?: Completion): Results {
  const { isFinished } =
    completion && !sweep.parts
      ? completion
      : progressOfSweep({ ...sweep, parts: undefined }, ledgers);
  return buildResults(sweep, ledgers, isFinished ? 'completed' : 'partial');
}

export function keptSource(sweep: Sweep, { ledgers, kept }: Work): KeptSource {
  return (point) => {
    const ledger = ledgerOf(sweep, point, ledgers);
    return readKeptDrops(ledger, kept.get(ledger.key));
  };
}

/** A figure section that no longer fits its sweep, as after a merge, must not cost the results. */
async function ownFigure(sweep: DrawnSweep): Promise<Figure> {
  try {
    return await sweepFigure([sweep]);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const figure = curveFigure(sweep.results);
    return { ...figure, notes: [`Not the figure asked for: ${error.message}.`, ...figure.notes] };
  }
}

/** Writes everything that follows from the folder's journal. */
export async function writeOutputs(
  { path, sweep, journal, completion }: ResultFolder,
  deeds: CommandRecord,
): Promise<Results> {
  // Finding the values to state takes a pass over all points, which this leaves to be done once.
  const stated = { ...sweep, spec: statedSpec(sweep.spec, sweep.plan) };
  const results = folderResults(stated, journal.ledgers, completion);
  const write = (name: string, content: Content): Promise<void> => {
    journal.checkOwnership();
    return replaceFile(join(path, name), content);
  };
  const provenance = buildProvenance(path, journal, results.state, deeds);
  for (const [ending, format] of Object.entries(RESULT_FORMATS))
    await write(`results.${ending}`, format.pieces(results));
  await write('spec.yaml', specYaml({ ...stated, spec: withSchemeCopies(stated.spec, path) }));
  await write(PROVENANCE, `${JSON.stringify(provenance, null, 2)}\n`);
  if (sweep.spec.keepDrops)
    await write('drops.csv', dropsCsv(sweep.plan, keptSource(sweep, journal), journal.ledgers));
  const rates = rateSource(sweep, journal.ledgers, keptSource(sweep, journal));
  const figure = await ownFigure({ results, rates });
  // A figure that `plot` left in the folder must not go on showing older results.
  for (const format of Object.keys(FIGURE_TYPES) as FigureFormat[]) {
    const name = `figure.${format}`;
    if (format === 'svg' || existsSync(join(path, name)))
      await write(name, await renderFigure(figure, format));
  }
  return results;
}
