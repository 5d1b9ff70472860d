import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { renderFigure } from '@libs/figures';
import { CASES } from '../support/figure-cases.js';

const hasLatex = spawnSync('kpsewhich', ['pgfplots.sty']).status === 0;

it.skipIf(!hasLatex)(
  'LaTeX compiles each figure that is hard to lay out within its column',
  async () => {
    const cwd = mkdtempSync(join(tmpdir(), 'cellfree-tex-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const pictures = await Promise.all(
      Object.values(CASES).map((each) => renderFigure(each, 'tex')),
    );
    writeFileSync(
      join(cwd, 'paper.tex'),
      `\\documentclass{article}\\usepackage{pgfplots}\\pgfplotsset{compat=1.16}
     \\textwidth252pt\\parindent0pt\\begin{document}${pictures.join('\n')}\\end{document}`,
    );
    execFileSync('pdflatex', ['-halt-on-error', '-draftmode', '-no-shell-escape', 'paper'], {
      cwd,
    });
    expect(readFileSync(join(cwd, 'paper.log'), 'utf8')).not.toMatch(/Overfull|Missing character/);
  },
);
