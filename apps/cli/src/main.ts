#!/usr/bin/env node
import { runCellfree } from './index.js';

await runCellfree();
