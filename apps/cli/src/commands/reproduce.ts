import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { replaceFile } from '@libs/local';
import { curveFigure, renderFigure } from '@libs/report';
import { InputError, LIMITS, type Results } from '@libs/sweep';
import { execute, placementOf, prepare } from '../execute.js';
import { stopSignal } from '../interruption.js';
import { examples, forceOption, serverOption, threadsOption, wholeNumber } from '../options.js';
import { judgeClaims } from '../paper/claims.js';
import { reportHtml } from '../paper/report.js';
import { studySolvers } from '../paper/solver-study.js';
import { FIGURES, type PaperResults, paperSweeps, SWEEP_NAMES } from '../paper/sweeps.js';
import { formatTable, print, say } from '../terminal/output.js';

const REPORT = 'report.html';

export function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description("Compute the paper's two figures, and a report on its claims")
    .option('--out <dir>', 'the folder to write', join('results', 'paper'))
    .option(
      '--drops <n>',
      'drops for each point of the two figures',
      wholeNumber(8, LIMITS.drops),
      200,
    )
    .addOption(threadsOption())
    .addOption(serverOption('run the sweeps on this server'))
    .addOption(forceOption())
    .addHelpText('after', examples('reproduce --drops 1000'))
    .action(async ({ out, drops }: { out: string; drops: number }, command: Command) => {
      const placement = placementOf(command);
      if (!placement.force) refuseOtherContent(out);
      const stop = stopSignal();
      const sweeps = paperSweeps(drops);
      const results: Record<string, Results> = {};
      for (const [index, name] of SWEEP_NAMES.entries()) {
        say(`[${index + 1}/${SWEEP_NAMES.length}] ${name}`);
        const { spec, plan } = prepare(sweeps[name]);
        results[name] = await execute(spec, plan, join(out, name), placement, stop);
      }
      for (const name of FIGURES) {
        for (const format of ['png', 'pdf'] as const) {
          await replaceFile(
            join(out, name, `figure.${format}`),
            await renderFigure(curveFigure(results[name]), format),
          );
        }
      }

      const study = studySolvers(Math.min(drops, 50));
      const claims = judgeClaims(results as PaperResults, study);
      await replaceFile(
        join(out, REPORT),
        await reportHtml(results as PaperResults, study, claims),
      );
      print(
        formatTable(
          ['The paper says', 'Here it'],
          claims.map(({ claim, holds }) => [claim, holds ? 'holds' : 'differs']),
        ),
      );
      say('');
      FIGURES.forEach((name, i) =>
        say(`Figure ${i + 1}  ${join(out, name, 'figure.png')}, with results.csv beside it`),
      );
      say(`Report    ${join(out, REPORT)}`);
    });
}

function refuseOtherContent(out: string): void {
  const names = existsSync(join(out, '.', '/'))
    ? readdirSync(out).filter((name) => !name.startsWith('.'))
    : [];
  if (names.length > 0 && !names.includes(SWEEP_NAMES[0])) {
    throw new InputError(
      `${out} holds other files, such as ${names[0]}; choose another folder with --out, or write into it with --force`,
    );
  }
}
