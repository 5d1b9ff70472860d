export { oneOf, wholeNumber, yesOrNo } from './query.js';
export { BodyEntries, noSuchSweep, SweepPipe } from './request.js';
export { type Server, type ServerOptions, startServer } from './server.js';
export { ClientLeft, SideThreads } from './side/side-threads.js';
export type { Provide } from './side/task.js';
