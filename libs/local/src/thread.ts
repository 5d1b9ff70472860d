// Not the library's index, whose parsers every thread would have to load.
export { solveTask as default } from '@libs/sweep/job';
