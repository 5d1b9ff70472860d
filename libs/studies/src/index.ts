export { type Findings, collectFindings, intervalText, valueText, verdictOf } from './findings.js';
export { publishedSizeCommand, reportHtml, sourceText } from './report.js';
export { DEFAULT_STUDY, STUDIES } from './studies.js';
export type { Source, Study } from './study.js';
export { readRun, type Size, readStudySweep, type SweepRun } from './sweep-run.js';
