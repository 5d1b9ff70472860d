// Imports run one way, and in no circle. docs/architecture.md says what each folder holds.

/** From the bottom up. Each imports only those before it. */
const LIBRARIES = [
  ...['common', 'cellfree', 'tables', 'user-code', 'sweep', 'formats', 'figures', 'local', 'sdk'],
  ...['studies', 'redis-server', 'cluster', 'http'],
];

/** The same for the folders in a library's `src`. */
const FOLDERS = {
  cellfree: [
    'random',
    'placement',
    'gains',
    'sleep',
    'pilots',
    'clusters',
    'estimates',
    'kernels',
    'beams',
    'power-control',
    'stages',
  ],
  sweep: ['base', 'keys', 'input', 'spec', 'plan', 'summary', 'work', 'stored', 'results'],
};

/** Each of these packages, and the only folders that may import it. */
const PACKAGES = {
  'bullmq|@nestjs/bullmq': 'libs/cluster',
  ioredis: 'libs/(cluster|redis-server)',
  '@nestjs|fastify': 'libs/(cluster|http)|apps/(?!dashboard)',
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const inOrder = (root, names) =>
  names
    .slice(0, -1)
    .map((name, level) =>
      forbid(
        'one-way',
        { path: `^${root}/${name}/` },
        { path: `^${root}/(${names.slice(level + 1).join('|')})/` },
      ),
    );

export default {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid('no-unknown-module', {}, { couldNotResolve: true }),
    ...inOrder('libs', LIBRARIES),
    ...Object.entries(FOLDERS).flatMap(([library, names]) => inOrder(`libs/${library}/src`, names)),
    forbid('no-app-in-a-library', { path: '^libs/' }, { path: '^apps/' }),
    forbid(
      'only-the-command-joins-apps',
      { path: '^apps/(?!cli/)([^/]+)/', pathNot: '/main\\.ts$' },
      { path: '^apps/', pathNot: '^apps/$1/' },
    ),
    forbid('the-dashboard-knows-only-rest', { path: '^apps/dashboard/' }, { path: '^libs/' }),
    forbid(
      'another-folder-by-its-alias',
      { path: '^((?:apps|libs)/[^/]+)/' },
      { path: '^(apps|libs|test|bench)/', pathNot: '^$1/', dependencyTypesNot: ['aliased'] },
    ),
    ...Object.entries(PACKAGES).map(([names, folders]) =>
      forbid(
        'package-out-of-place',
        { pathNot: `^(${folders})` },
        { path: `node_modules/(${names})/` },
      ),
    ),
  ],
  options: {
    exclude: { path: '\\.spec\\.ts$|^libs/cellfree/wasm/' },
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
