export { allowFile, findAllowed, requireAllowed } from './allowed.js';
export { callFunction, stageSeed } from './call.js';
export type * from './contract.js';
export { checkFile, endHosts, endOutdatedHost, type RunSettings } from './hosts.js';
export { findLanguage, isUserCodePath } from './languages.js';
export { writeTemplate } from './templates.js';
export { type FilePart, readContents, readUserFile, type UserFile } from './user-file.js';
export { digestRead, TOO_MANY, UNKNOWN } from './reads.js';
export { Usage } from './usage.js';
