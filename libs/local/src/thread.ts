export { solveTask as default } from '@libs/sweep';
