// npm run bench -- [section…] [--full] [--against CHECKOUT]. docs/performance.md explains each table.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { cleanUp } from '../test/support/basics.js';
import { benchAgainst } from './against.js';
import { startBaseline } from './baseline.js';
import { benchFootprint, benchSweeps } from './commands.js';
import { benchHealth } from './health.js';
import { benchKernels } from './kernels.js';
import { benchPerLink } from './per-link.js';
import { benchPrecoderStress } from './precoder-stress.js';
import { benchPrecoders } from './precoders.js';
import { benchProof } from './proof.js';
import { benchRateCdf } from './rate-cdf.js';
import { benchReader } from './reader.js';
import { benchGrowth } from './scale.js';
import { benchOwnCode } from './own-code.js';
import { benchSimulated } from './simulated.js';
import { benchSleep } from './sleep.js';
import { benchSolver, benchStress } from './solver.js';
import { benchReuse } from './reuse.js';
import { benchThroughput } from './throughput.js';
import { benchUplink, benchUplinkMemory, benchUplinkStress } from './uplink.js';

const { values, positionals } = parseArgs({
  options: { full: { type: 'boolean', default: false }, against: { type: 'string' } },
  allowPositionals: true,
});

const SECTIONS: Record<string, () => unknown> = {
  kernels: () => benchKernels(startBaseline()),
  precoders: () => benchPrecoders(startBaseline()),
  'precoder-stress': benchPrecoderStress,
  uplink: () => benchUplink(startBaseline()),
  'uplink-memory': benchUplinkMemory,
  'uplink-stress': benchUplinkStress,
  sleep: benchSleep,
  solver: () => benchSolver(startBaseline()),
  'per-link': () => benchPerLink(startBaseline()),
  proof: benchProof,
  sweeps: () => benchSweeps(startBaseline(), values.full),
  footprint: benchFootprint,
  against: () => benchAgainst(values.against),
  stress: benchStress,
  throughput: benchThroughput,
  simulated: benchSimulated,
  health: benchHealth,
  growth: benchGrowth,
  reader: benchReader,
  'own-code': () => benchOwnCode(startBaseline()),
  reuse: benchReuse,
  'rate-cdf': benchRateCdf,
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`there is no section ${unknown}; choose from ${Object.keys(SECTIONS).join(', ')}`);
  process.exit(2);
}

const versions =
  (await startBaseline()?.<string>('versions')) ??
  'no Python with NumPy and SciPy, so ours is measured alone';
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}, ${versions}`,
);
console.log('A cell is a median, with the least and the most in brackets.');
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  try {
    await SECTIONS[name]();
  } finally {
    await cleanUp();
  }
}
