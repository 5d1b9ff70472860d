export { Answers, AnswersFile } from './openapi.js';
export { locationOf } from './proxy.js';
export { oneOf, wholeNumber, yesOrNo } from './query.js';
export { BodyBytes, noSuchSweep, sweepCalled, SweepHeadPipe, SweepPipe } from './request.js';
export { type Server, type ServerOptions, startServer } from './server.js';
export { POINT_LABEL, SPEC } from './shapes.js';
export { ClientLeft, isLargeBody, isLargeSweep, WorkerThreads } from './threads/worker-threads.js';
export type { Provide } from './threads/task.js';
