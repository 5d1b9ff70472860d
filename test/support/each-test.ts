import { afterEach } from 'vitest';
import { cleanUp } from './basics.js';

afterEach(cleanUp, 60_000);
