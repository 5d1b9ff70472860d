export { InputError, type Problem } from './input-error.js';
export { isMap } from './is-map.js';
export { LIMITS } from './limits.js';
export { count, counted, didYouMean, plainWord, show } from './phrases.js';
export { decodeText, readBytes } from './text.js';
export { scaleTimeout } from './timeouts.js';
