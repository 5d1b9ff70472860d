import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Document, isSeq, visit } from 'yaml';
import { VERSION } from '@libs/cellfree';
import { curveFigure, dropsCsv, renderFigure, RESULT_FORMATS } from '@libs/report';
import {
  currentRound,
  emptyLedger,
  isParameter,
  type Plan,
  type Results,
  resultsOf,
  type Spec,
} from '@libs/sweep';
import { type Content, replaceFile } from './files.js';
import { type JournalContents, keptDropsOf } from './journal-reader.js';
import type { ResultFolder } from './result-folder.js';

function specYaml(spec: Spec): string {
  const entries = Object.entries(spec).map(([key, value]: [string, unknown]) => [
    key,
    isParameter(key) && Array.isArray(value) && value.length === 1 ? (value[0] as unknown) : value,
  ]);
  const document = new Document(Object.fromEntries(entries), { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = !list.items.some(isSeq)) });
  return document.toString({ flowCollectionPadding: false });
}

export function journalResults(
  { header: { spec }, ledgers }: JournalContents,
  plan: Plan,
): Results {
  const isComplete = plan.networks.every(
    ({ length }, network) => !currentRound(ledgers.get(network) ?? emptyLedger(length), spec),
  );
  return resultsOf(spec, plan, ledgers, isComplete ? 'completed' : 'partial');
}

/** Writes everything that follows from the folder's journal. `details` go into provenance.json. */
export async function writeOutputs(
  { path, spec, journal }: ResultFolder,
  plan: Plan,
  details: object,
): Promise<Results> {
  const results = journalResults(journal, plan);
  const write = (name: string, content: Content): Promise<void> => {
    journal.checkOwnership();
    return replaceFile(join(path, name), content);
  };
  const provenance = {
    version: VERSION,
    numerics: journal.header.numerics,
    kernel: spec.kernel,
    state: results.state,
    writtenAt: new Date().toISOString(),
    host: hostname(),
    node: process.version,
    platform: `${process.platform} ${process.arch}`,
    ...details,
  };
  for (const [ending, format] of Object.entries(RESULT_FORMATS))
    await write(`results.${ending}`, format.write(results));
  await write('spec.yaml', specYaml(spec));
  await write('provenance.json', `${JSON.stringify(provenance, null, 2)}\n`);
  if (spec.keepDrops) await write('drops.csv', dropsCsv(plan, keptDropsOf(journal)));
  // A figure that `plot` left in the folder must not go on showing older results.
  for (const format of ['svg', 'png', 'pdf'] as const) {
    const name = `figure.${format}`;
    if (format === 'svg' || existsSync(join(path, name)))
      await write(name, await renderFigure(curveFigure(results), format));
  }
  return results;
}
