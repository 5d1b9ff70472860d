import { basename } from 'node:path';
import { listFields, type StageName, STAGES } from '@libs/cellfree';
import { InputError, show } from '@libs/common';
import { ENDINGS, findLanguage, isUserCodePath, type Language } from './languages.js';
import { checkMatlabName } from './matlab-text.js';
import { TEMPLATE_BODIES } from './template-bodies.js';

const COMMON = [
  ['point', '', 'The parameters of the sweep, such as aps, users and pilotSymbols.'],
  ['options', '', 'Your own parameters, from `options` in the sweep.'],
  ['number, seed', '', 'The drop, from 0, and a seed for your own random choices in it.'],
];

const ESTIMATES = [
  'estimates is complex, in units of the amplitude of the noise, for R realizations.',
  'It is R×M×N×K with `processing: centralised`, and R×N×K at the AP drop.ap with `processing: local`.',
];

const indent = (body: string, by: string): string => body.replace(/^/gm, by);

interface Parts {
  readonly stage: StageName;
  readonly stem: string;
  readonly inputs: string;
  readonly comment: string;
  readonly body: string;
}

const LAYOUTS: Record<Language['name'], (parts: Parts) => string> = {
  Python: ({ stage, inputs, comment, body }) =>
    `${comment}\n${body.includes('np.') ? 'import numpy as np\n' : ''}\n\ndef ${stage}(${inputs}):\n${indent(body, '    ')}\n`,
  JavaScript: ({ stage, inputs, comment, body }) =>
    `${comment}\nexport function ${stage}(${inputs}) {\n${indent(body, '  ')}\n}\n`,
  MATLAB: ({ stage, stem, inputs, comment, body }) =>
    `function ${stage === 'positions' ? '[aps, users]' : 'result'} = ${stem}(${inputs})\n${comment}\n${indent(body, '  ')}\nend\n`,
};

function describeStage(stage: StageName, name: string, language: Language): string[] {
  const { purpose, parameter, returns } = STAGES[stage];
  const fields = listFields(stage).map(([field, info]) => [
    field,
    info.shape.join('×'),
    info.meaning,
  ]);
  const first = language.name === 'MATLAB' ? 1 : 0;
  const complex =
    language.name === 'JavaScript'
      ? ['A complex array is { re, im }, and each of those has rows.']
      : [];
  return [
    `${purpose} ${TEMPLATE_BODIES[stage].does}`,
    `Name it in a sweep with "${parameter}: ./${name}".`,
    '',
    `There are M APs of N antennas, and K users. APs, users and pilots count from ${first}. drop has:`,
    ...[...COMMON, ...fields].map(
      ([field, shape, meaning]) => `  ${field.padEnd(16)} ${shape.padEnd(8)} ${meaning}`,
    ),
    ...(stage === 'beams' ? ['', ...ESTIMATES, ...complex] : []),
    '',
    `It returns: ${returns.meaning}`,
  ];
}

/** A working function for a stage, in the language of this path. */
export function writeTemplate(stage: StageName, path: string): string {
  if (!isUserCodePath(path))
    throw new InputError(`the file must end in ${ENDINGS}, got ${show(path)}`);
  const [name, language] = [basename(path), findLanguage(path)];
  if (language.name === 'MATLAB') checkMatlabName(name);
  const lines = describeStage(stage, name.replace(/\p{C}|\p{Zl}|\p{Zp}/gu, '?'), language);
  return LAYOUTS[language.name]({
    stage,
    stem: name.replace(language.ending, ''),
    inputs: stage === 'beams' ? 'drop, estimates' : 'drop',
    comment: lines.map((line) => `${language.comment} ${line}`.trimEnd()).join('\n'),
    body: TEMPLATE_BODIES[stage][language.name],
  });
}
