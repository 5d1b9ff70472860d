export { type DropArray, dropArrays, type DropInput, dropSeed } from './arrays.js';
export type { Drop, LinkDrop, Options, Powers, UserDrop } from './contract.js';
export { checkScheme, endSchemes, runScheme, type RunSettings } from './run.js';
export { SchemeError } from './scheme-error.js';
export {
  contentsOf,
  isSchemePath,
  readScheme,
  type SchemeFile,
  type SchemePart,
} from './scheme-file.js';
