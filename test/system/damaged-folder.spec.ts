// Whatever became of a stored folder, a run in it gives the right bytes or names the file.
import { cpSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '@libs/cellfree';
import { InputError } from '@libs/common';
import { mergeFolders, readSaved, runInFolder } from '@libs/local';
import { planSweep, readSweepFile, resolveSpec, toEntries, withUserFiles } from '@libs/sweep';
import { scratchFolder, seededRandom } from '../support/basics.js';

/** More of them: DAMAGES=2000 npx vitest run test/system/damaged-folder.spec.ts */
const DAMAGES = Number(process.env.DAMAGES ?? 20);
const JOURNAL = 'progress.jsonl';
const SWEEP = {
  ...{ aps: [4, 6], users: 2, csi: 'perfect', scheme: 'equal-power', realizations: 16 },
  ...{ kernel: 'wasm', drops: 6, dropsPerJob: 2, keepDrops: true },
};

async function run(folder, sources = { entries: toEntries(SWEEP) }, options = {}) {
  const { spec } = resolveSpec(sources);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  await runInFolder(folder, { spec, plan: planSweep(spec) }, { threads: 1, onWarning, ...options });
  const read = (file) => readFileSync(join(folder, file), 'utf8');
  const { dropsComputed } = JSON.parse(read('provenance.json'));
  return { bytes: read('results.csv') + read('drops.csv'), warnings, dropsComputed };
}

async function store(sources?) {
  const folder = scratchFolder();
  const { bytes } = await run(folder, sources);
  return { folder, bytes, journal: join(folder, JOURNAL) };
}

function copy(folder) {
  const other = scratchFolder();
  cpSync(folder, other, { recursive: true });
  return other;
}

function edit(path, change) {
  const text = readFileSync(path, 'latin1');
  expect(change(text)).not.toBe(text);
  writeFileSync(path, change(text), 'latin1');
}

const nextDigit = (digit) => (Number(digit) % 9) + 1;
/** Changes a digit of the last sum of EE in a journal. */
const changeSum = (text) =>
  text.replace(/(?<=^.*"eeMbitPerJ":\[\[[^\]]*?\.)\d(?!.*"eeMbitPerJ")/s, nextDigit);

/** Half of the time a digit becomes another, since that leaves the file well-formed. */
function damageOneByte(path, random) {
  const bytes = readFileSync(path);
  const pick = (values) => values[Math.floor(random() * values.length)];
  const places = (pattern) =>
    [...bytes.keys()].filter((i) => pattern.test(bytes.latin1Slice(i, i + 1)));
  const kind = random();
  const at = pick(places(kind < 0.5 ? /\d/ : kind < 0.65 ? /\n/ : /./s));
  if (kind < 0.5) bytes.write(String(nextDigit(bytes[at] - 48)), at);
  else bytes[at] ^= 1 + Math.floor(random() * 255);
  writeFileSync(path, bytes);
  return at;
}

it('one damaged byte of a journal is named, and gives the right bytes or a refusal', async () => {
  const { folder, bytes } = await store();
  const outcomes = new Set();
  for (let seed = 1; seed <= DAMAGES; seed++) {
    const [random, out] = [seededRandom(seed), copy(folder)];
    // A run continues from its own journal, and from those of other folders.
    const isOwn = random() < 0.8;
    const what = `seed ${seed}, byte ${damageOneByte(join(out, JOURNAL), random)}`;
    const others = isOwn ? [] : [out];
    const end = await run(isOwn ? out : scratchFolder(), undefined, { others }).catch((e) => e);
    const isRefused = end instanceof InputError;
    if (!isRefused) expect(end.bytes, what).toBe(bytes);
    expect(isRefused ? end.message : end.warnings.join(), what).toContain(join(out, JOURNAL));
    outcomes.add(isRefused ? 'refused' : end.dropsComputed > 0 ? 'computed' : 'spare');
  }
  expect([...outcomes].sort()).toEqual(['computed', 'refused', 'spare']);
});

it("one damaged byte of the copy of a user's file is refused by name, until the original runs", async () => {
  const own = scratchFolder();
  writeFileSync(join(own, 'share.txt'), '0.53125\n');
  writeFileSync(
    join(own, 'mine.mjs'),
    `// cellfree-files: share.txt
import { readFileSync } from 'node:fs';
export const measure = () => ({ share: 1.25 * Number(readFileSync('share.txt', 'utf8')) });\n`,
  );
  const original = () =>
    withUserFiles({ entries: toEntries({ ...SWEEP, measures: 'mine.mjs' }) }, own);
  const { folder, bytes } = await store(original());
  const [version] = readdirSync(join(folder, 'schemes'));
  const fromCopy = (out) => withUserFiles(readSweepFile(join(out, 'spec.yaml')), out);
  let out;
  for (let seed = 1; seed <= DAMAGES; seed++) {
    out = copy(folder);
    const path = join(out, 'schemes', version, seed % 2 ? 'mine.mjs' : 'share.txt');
    damageOneByte(path, seededRandom(seed));
    // A line may end in either way.
    if (readFileSync(path).includes('\r')) continue;
    expect(() => fromCopy(out), `seed ${seed}`).toThrow(basename(path));
  }
  await run(out, original());
  expect(await run(out, fromCopy(out))).toMatchObject({ bytes, dropsComputed: 0 });
});

it('only the drops of a damaged record are computed again, and it is named once', async () => {
  const changeKept = (text) => text.replace(/(?<=^.*"solved",\d+\.)\d(?!.*"solved")/s, nextDigit);
  const { folder, bytes } = await store();
  for (const change of [changeSum, changeKept, (text) => `${text.slice(0, -1)} `]) {
    const out = copy(folder);
    edit(join(out, JOURNAL), change);
    const warnings = [expect.stringMatching(/progress\.jsonl: line \d+ is damaged/)];
    expect(await run(out)).toEqual({ bytes, warnings, dropsComputed: 2 });
    expect(await run(out)).toEqual({ bytes, warnings: [], dropsComputed: 0 });
  }
});

it('a line that a crash cut short is no damage, and nor are the line ends of Windows', async () => {
  const { folder, bytes, journal } = await store();
  for (const cut of [1, 12, 200]) {
    const out = copy(folder);
    truncateSync(join(out, JOURNAL), readFileSync(journal).length - cut);
    expect(await run(out)).toEqual({ bytes, warnings: [], dropsComputed: 2 });
  }
  edit(journal, (text) => text.replaceAll('\n', '\r\n'));
  expect(await run(folder)).toEqual({ bytes, warnings: [], dropsComputed: 0 });
});

it('a damaged header is refused, and --force keeps the records after it', async () => {
  const { folder, bytes, journal } = await store();
  // It must not pass for a format that has no checksums.
  edit(journal, (text) => text.replace('"formatVersion":3', '"formatVersion":2'));
  const damaged = readFileSync(journal, 'utf8');
  await expect(run(folder)).rejects.toThrow(/progress\.jsonl: line 1.* is damaged.*--force/);
  expect(await run(folder, undefined, { force: true })).toMatchObject({ bytes, dropsComputed: 0 });
  expect(readFileSync(join(folder, 'damaged', JOURNAL), 'utf8')).toBe(damaged);
});

it('merging and reading name a damaged record, and leave it out', async () => {
  const { folder, journal } = await store();
  edit(journal, changeSum);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  expect(readSaved(folder, onWarning).results.state).toBe('partial');
  expect((await mergeFolders([folder], scratchFolder(), { onWarning })).state).toBe('partial');
  expect(warnings.filter((each) => each.includes(journal))).toHaveLength(2);
});

it.each(['0.1.0', '0.2.0'])('a record of release %s that has lost its form is named', (release) => {
  const folder = copy(packagePath('test', 'fixtures', 'stored', release, 'folder'));
  const warnings = [];
  readSaved(folder, (message) => warnings.push(message));
  expect(warnings).toEqual([]);
  edit(join(folder, JOURNAL), (text) => text.replace('"summar', '"sunmar'));
  readSaved(folder, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringMatching(/progress\.jsonl: line \d+ is damaged/)]);
});
