export { type Findings, collectFindings, intervalText, valueText, verdictOf } from './findings.js';
export { publishedSizeCommand, reportHtml, sourceText } from './report.js';
export { DEFAULT_STUDY, STUDIES } from './studies.js';
export type { Source, Study, SweepRun } from './study.js';
export { readRun, readStudySweep, type Size } from './sweep-run.js';
