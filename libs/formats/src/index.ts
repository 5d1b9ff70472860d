export { dropsCsv, resultsCsv } from './csv.js';
export { RESULT_FORMATS } from './formats.js';
export { MatStack, type Slice } from './mat-stack.js';
