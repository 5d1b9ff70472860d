import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Command } from 'commander';
import { STAGE_NAMES, type StageName, stageOfKey, STAGES } from '@libs/cellfree';
import { didYouMean, InputError, show } from '@libs/common';
import { findKey } from '@libs/sweep';
import { writeTemplate } from '@libs/user-code';
import { examples } from '../options.js';
import { formatTable, say } from '../terminal/output.js';

/** By the name of its function, or by its key. */
function findStage(word: string): StageName {
  const stage = STAGE_NAMES.find((name) => name === word) ?? stageOfKey(findKey(word) ?? '');
  if (stage) return stage;
  throw new InputError(
    `the stage must be one of ${STAGE_NAMES.join(', ')}, got ${show(word)}${didYouMean(word, STAGE_NAMES)}`,
  );
}

function writeNewFile(word: string, path: string): void {
  const stage = findStage(word);
  const text = writeTemplate(stage, path);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    const isTaken = code === 'EEXIST' && syscall === 'open';
    throw new InputError(
      isTaken
        ? `${path} exists, and is left as it is; choose another name`
        : `cannot write ${path}: ${message}`,
    );
  }
  const named = isAbsolute(path) || path.startsWith('.') ? path : `./${path}`;
  const more = stage === 'beams' ? ', and give processing as centralised or local' : '';
  say(`wrote ${path}; name it in a sweep with "${STAGES[stage].parameter}: ${named}"${more}`);
}

export function addNewCommand(program: Command): void {
  const stages = STAGE_NAMES.map((name) => [
    `  ${name}`,
    STAGES[name].parameter,
    STAGES[name].purpose,
  ]);
  program
    .command('new')
    .description('Write a working function for one stage, to start your own from')
    .argument('<stage>', 'the name of the function, or its key in a sweep')
    .argument('<file>', 'the file to write: .py for Python, .m for MATLAB, .mjs for JavaScript')
    .addHelpText('after', `\n${formatTable(['Stage', 'Key', 'What it does'], stages)}`)
    .addHelpText('after', examples('new pilots mine.py', 'new simulate my_model.m'))
    .action(writeNewFile);
}
