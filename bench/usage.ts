// Preloaded into a process, to have it say at its end what it used. See usageOfNode.
import { readFileSync } from 'node:fs';

process.on('exit', () => {
  const usage = process.resourceUsage();
  // Linux starts a child's maxRSS at the size of its parent. VmHWM is the child's own.
  if (process.platform === 'linux')
    usage.maxRSS = Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
  console.error(`usage ${JSON.stringify(usage)}`);
});
