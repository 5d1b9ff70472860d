import { findJudge } from '@libs/cellfree';
import { counted } from '@libs/common';
import { findAllowed, findLanguage, TOO_MANY, UNKNOWN } from '@libs/user-code';
import { optionName, splitOption } from '../keys/options.js';
import { isParameter, type ParameterName } from '../keys/parameters.js';
import { defaultAt, hasEffect } from '../plan/points.js';
import { goalOf, type Sweep } from '../plan/sweep.js';
import { splitRead } from '../summary/code.js';
import { originOf, solvedDrops, type Summary } from '../summary/summary.js';
import { listFilesCalled } from '../work/job.js';
import { type Ledger, type Ledgers, missingDrops, trialEndOf } from '../work/ledger.js';
import { ledgerOf } from '../work/progress.js';

/** As in `point.aps`, `point["aps"]` and `point.get("aps")`. */
const READ_OF_POINT = /\bpoint(?:\.get\(|\.|\[)['"]?(\w+)/g;

/** A point that calls the user's code, and has drops. */
interface Row {
  readonly index: number;
  readonly ledger: Ledger;
  readonly summary: Summary;
  readonly files: string[];
}

function listRows(sweep: Sweep, ledgers: Ledgers): Row[] {
  if (!sweep.spec.schemeDigests) return [];
  return sweep.plan.points.flatMap((_, index) => {
    const [ledger, files] = [ledgerOf(sweep, index, ledgers), [...listFilesCalled([index], sweep)]];
    return files.length > 0 && ledger.summary.drops > 0
      ? { index, ledger, summary: ledger.summary, files }
      : [];
  });
}

function groupBy(rows: readonly Row[], keysOf: (row: Row) => readonly string[]): [string, Row[]][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows)
    for (const key of keysOf(row)) if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Of the languages and packages behind some results, by their names. */
export function listVersions(ledgers: Ledgers): Record<string, string[]> {
  const all = new Set([...ledgers.values()].flatMap(({ summary }) => summary.code?.versions ?? []));
  const versions = new Map<string, string[]>();
  for (const [name, ...version] of [...all].sort().map((each) => each.split(' ')))
    versions.set(name, [...(versions.get(name) ?? []), version.join(' ')]);
  return Object.fromEntries(versions);
}

function warnOfStops(sweep: Sweep, rows: readonly Row[]): string[] {
  const stopped = groupBy(rows, ({ index, ledger, files }) => {
    const goal = goalOf(sweep, index);
    const isStopped =
      trialEndOf(ledger, goal) !== undefined && missingDrops(ledger, goal).length === 0;
    return isStopped ? [files.join(' with ')] : [];
  });
  return stopped.map(
    ([files, { length }]) =>
      `${files} failed in all its first drops at ${counted(length, 'point')}, and was stopped there; the next run tries again`,
  );
}

function warnOfSilence({ plan }: Sweep, rows: readonly Row[]): string[] {
  const byFile = groupBy(rows, ({ index }) => [findJudge(plan.points[index]) ?? []].flat());
  return byFile
    .filter(([, own]) => own.every(({ summary }) => summary.infeasible === summary.drops))
    .map(
      ([file]) =>
        `${file} returned nothing in every drop, which counts as infeasible; is its return missing?`,
    );
}

function warnOfUnread({ spec, plan }: Sweep, rows: readonly Row[]): string[] {
  const telling = rows.filter(({ summary }) => originOf(summary) > 2 && solvedDrops(summary) > 0);
  return Object.keys(spec.options ?? {}).flatMap((key) => {
    const given = telling.filter(({ index }) =>
      hasEffect(plan.points[index], optionName(key), spec),
    );
    const isRead = given.some(({ summary }) =>
      summary.code?.options.includes(splitOption(key).word),
    );
    return given.length === 0 || isRead
      ? []
      : `options.${key} was never read by your code; check its spelling`;
  });
}

/** A sweep sets a key for a built-in rule, and a file beside that rule names it too. */
function warnOfWithheld({ spec, plan }: Sweep, rows: readonly Row[]): string[] {
  const isWithheld =
    (name: ParameterName) =>
    ({ index }: Row) => {
      const point = plan.points[index];
      return point[name] !== defaultAt(point, name) && !hasEffect(point, name, {});
    };
  return groupBy(rows, ({ files }) => files).flatMap(([file, own]) => {
    const text = Buffer.from(
      findAllowed(file, spec.schemeDigests?.[file] ?? '')?.source ?? [],
    ).toString();
    const named = new Set(Array.from(text.matchAll(READ_OF_POINT), ([, name]) => name));
    return [...named]
      .filter(isParameter)
      .filter((name) => own.some(isWithheld(name)))
      .map(
        (name) =>
          `${file} gets no value for ${name} at points where that key has no effect on our rules; give your code a parameter of its own, under options`,
      );
  });
}

function warnOfCoefficients({ spec, plan: { points } }: Sweep, rows: readonly Row[]): string[] {
  if (
    spec.coefficients ||
    points.every(({ coefficients }) => coefficients === points[0].coefficients)
  )
    return [];
  const own = rows
    .map(({ index }) => points[index])
    .filter((point) => hasEffect(point, 'processing', {}));
  return [
    ...new Set(
      own.map(
        ({ precoder, coefficients }) =>
          `${precoder} has ${coefficients} coefficients by default, and other points do not; to compare only the beams, set coefficients`,
      ),
    ),
  ];
}

function warnOfMixing(ledgers: Ledgers, rows: readonly Row[]): string[] {
  const versions = Object.entries(listVersions(ledgers)).filter(([, all]) => all.length > 1);
  const reads = groupBy(rows, ({ summary }) => Object.keys(summary.code?.reads ?? {})).filter(
    ([key, own]) => {
      const digests = new Set(own.map(({ summary }) => summary.code?.reads?.[key]));
      return digests.size > 1 || digests.has(UNKNOWN);
    },
  );
  return [
    ...versions.map(
      ([name, all]) =>
        `these results were computed with ${name} ${all.join(' and ')}, which may give other numbers; use one version everywhere, and run with --fresh`,
    ),
    ...reads.map(([key]) => {
      const [file, path] = splitRead(key);
      return path === TOO_MANY
        ? `${file} reads too many files to check them, so its results are never reused`
        : `${file} read several versions of ${path}, which changed during the run or differs between machines; make it one, and run again`;
    }),
  ];
}

/** What a reader must know of the user's code behind some results. */
export function listCodeCaveats(sweep: Sweep, ledgers: Ledgers): string[] {
  const rows = listRows(sweep, ledgers);
  const old = rows.filter(({ summary }) => originOf(summary) <= 2).length;
  return [
    ...new Set(rows.flatMap(({ summary }) => summary.warnings ?? [])),
    ...warnOfStops(sweep, rows),
    ...warnOfSilence(sweep, rows),
    ...warnOfUnread(sweep, rows),
    ...warnOfWithheld(sweep, rows),
    ...warnOfCoefficients(sweep, rows),
    ...warnOfMixing(ledgers, rows),
    ...(old > 0
      ? [
          `${counted(old, 'point')} of your own code came from release 0.2, which did not note the files that it read; if any has changed, --fresh computes them again`,
        ]
      : []),
  ];
}

/** For reused results of a language in which we cannot see what is read: the files that were checked. */
export function describeChecks(
  sweep: Sweep,
  ledgers: Ledgers,
  isAllReused = false,
): string | undefined {
  const { schemeDigests = {} } = sweep.spec;
  const rows = listRows(sweep, ledgers);
  const names = isAllReused
    ? Object.keys(schemeDigests)
    : groupBy(rows, ({ files }) => files).map(([name]) => name);
  const blind = names.filter((name) => !findLanguage(name).tracksReads);
  if (blind.length === 0) return undefined;
  const checked = blind.flatMap(
    (name) => findAllowed(name, schemeDigests[name])?.files.map((part) => part.name) ?? name,
  );
  const reads = rows.flatMap(({ summary }) =>
    Object.keys(summary.code?.reads ?? {}).map(splitRead),
  );
  const all = [
    ...new Set([
      ...checked,
      ...reads.flatMap(([file, path]) => (blind.includes(file) ? path : [])),
    ]),
  ];
  return `reused results of ${blind.join(', ')}, after a check of ${all.slice(0, 12).join(', ')}${all.length > 12 ? ' and more' : ''}; if your code reads any other file that has changed, use --fresh`;
}
