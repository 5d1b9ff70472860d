// `npm run docs` runs this file with --update, which writes the generated parts again.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Ajv } from 'ajv';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { packagePath } from '@libs/cellfree';
import { count } from '@libs/common';
import { defaultText, MEASURES, PARAMETERS, SETTINGS, sweepSchema, unitOf } from '@libs/sweep';
import { createProgram } from '../../apps/cli/src/program.js';

const read = (...path) => readFileSync(packagePath(...path), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(packagePath(folder))
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
const PAGES = ['README.md', ...filesIn('docs', '.md')];

const code = (word) => `\`${word}\``;
const table = (header, rows) =>
  [header, header.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function keysTable(declarations) {
  const rows = Object.entries(declarations).map(([key, declaration]) => {
    const { aliases = [], choices = [], number, description } = declaration;
    const range =
      number &&
      `${number.above ? 'above ' : ''}${number.min} to ${count(number.max)} ${unitOf(declaration) ?? ''}`.trim();
    return [
      [key, ...aliases].map(code).join(', '),
      defaultText(declaration),
      [range, ...choices.map(code)].filter(Boolean).join(', '),
      description,
    ];
  });
  return table(['Key', 'Default', 'Values', 'Meaning'], rows);
}

const TABLES = {
  parameters: keysTable(PARAMETERS),
  settings: keysTable(SETTINGS),
  columns: table(
    ['Column', 'Meaning'],
    Object.entries(MEASURES).map(([name, { description }]) => [code(name), description]),
  ),
  commands: table(
    ['Command', 'Does'],
    createProgram().commands.map((command) => [
      code(`${command.name()} ${command.usage()}`.replace(' [options]', '')),
      command.description(),
    ]),
  ),
};

it.each(PAGES.filter((page) => read(page).includes('<!-- generated')))(
  'the generated tables of %s are current',
  async (page) => {
    const marked = /(<!-- generated: (\w+) -->).*?(<!-- end -->)/gs;
    expect(read(page)).toMatch(marked);
    const current = read(page).replace(
      marked,
      (_, start, name, end) => `${start}\n\n${TABLES[name]}\n\n${end}`,
    );
    await expect(
      await format(current, { parser: 'markdown', embeddedLanguageFormatting: 'off' }),
    ).toMatchFileSnapshot(packagePath(page));
  },
);

it('the JSON Schema is current, takes every example, and catches mistakes', async () => {
  const schema = { $schema: 'http://json-schema.org/draft-07/schema#', ...sweepSchema() };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
    packagePath('schema/sweep.schema.json'),
  );
  const isValid = new Ajv().compile(schema);
  for (const file of filesIn('examples', '.yaml'))
    expect(isValid(parse(read(file))), file).toBe(true);
  for (const sweep of [
    { asp: 20 },
    { aps: 2.5 },
    { apPowerW: 0 },
    { csi: ['good'] },
    { drops: [1, 2] },
  ])
    expect(isValid(sweep)).toBe(false);
});

it('every link between pages leads to a file', () => {
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/]\((?!https?:)([^)#]+)/g)) {
      expect(existsSync(packagePath(dirname(page), target)), `${target} in ${page}`).toBe(true);
    }
  }
});

it('every command in the docs and the deployment files exists, with its flags', () => {
  const typed = [...PAGES, ...filesIn('infra/slurm', '')].flatMap((page) =>
    [...read(page).matchAll(/(?:^|`|exec |npx )cellfree ([a-z][^`\n#]*)/gm)].map(([, line]) =>
      line.split(' '),
    ),
  );
  const { server, worker } = parse(read('docker-compose.yml')).services;
  const pods = filesIn('infra/kubernetes', '.yaml')
    .flatMap((file) => parseAllDocuments(read(file)))
    .map((document) => document.toJS());
  const deployed = pods
    .filter(({ kind }) => kind === 'Deployment')
    .map(({ spec }) => spec.template.spec.containers[0].args);
  expect(deployed).toHaveLength(2);
  const { commands } = createProgram();
  for (const [name, ...args] of [...typed, server.command, worker.command, ...deployed]) {
    const command = commands.find((each) => each.name() === name);
    expect(command?.name(), `cellfree ${name}`).toBe(name);
    expect(
      command.options.map(({ long }) => long),
      name,
    ).toEqual(expect.arrayContaining(args.flatMap((arg) => /^--(?!help)[\w-]+/.exec(arg) ?? [])));
  }
});
