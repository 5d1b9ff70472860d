import { afterAll, afterEach } from 'vitest';
import { cleanUp } from './basics.js';

// Tests that mostly wait run side by side, and are cleaned up together at the end of their file.
afterEach(({ task }) => (task.concurrent ? undefined : cleanUp()), 60_000);
afterAll(cleanUp, 60_000);
