export { jsonLogger } from './logger.js';
export { oneOf, wholeNumber } from './query.js';
export { BodyEntries, noSuchSweep, SweepPipe } from './request.js';
export { type Server, type ServerOptions, startServer } from './server.js';
