import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { reuse } from '../work/reuse.js';
import { Format1 } from './format-1.js';

const journal = packagePath('test/fixtures/stored/0.1.0/folder/progress.jsonl');
const [header, ...lines] = readFileSync(journal, 'utf8').trim().split('\n').map(JSON.parse);

it('a precision of format 1 may have been added later, so only its own sweep takes many drops', () => {
  const format1 = new Format1(header.spec, 1);
  const { network, ledger: stored } = lines.find((line) => line.ledger);
  const summaries = stored.summaries.map((summary) => ({ ...summary, drops: 60 }));
  const [ledger] = format1.ledgers(network, { summaries });
  expect(reuse([{ ledger, isKept: true }], format1.spec)).toBeUndefined();
  expect(reuse([{ ledger, isKept: true, isOwn: true }], format1.spec).ledger).toEqual(ledger);
});
