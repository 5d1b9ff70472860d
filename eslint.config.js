import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const SERVER_PACKAGES = ['@nestjs/*', 'bullmq', 'ioredis', 'fastify'];
const QUEUE_PACKAGES = ['@nestjs/bullmq', 'bullmq', 'ioredis'];
const SERVICE_LIBS = ['cellfree', 'schemes', 'sweep', 'report', 'local', 'cluster', 'http'];

/** For each folder: the libraries that it may import, and the packages that it may not. */
const LAYERS = {
  'libs/cellfree': [[], SERVER_PACKAGES],
  'libs/user-code': [['cellfree'], SERVER_PACKAGES],
  'libs/sweep': [['cellfree', 'schemes'], SERVER_PACKAGES],
  'libs/figures': [['cellfree', 'sweep'], SERVER_PACKAGES],
  'libs/local': [['cellfree', 'schemes', 'sweep', 'report'], SERVER_PACKAGES],
  'libs/sdk': [['cellfree', 'schemes', 'sweep', 'report', 'local'], SERVER_PACKAGES],
  'libs/cluster': [['cellfree', 'sweep'], []],
  'libs/http': [['cellfree', 'sweep', 'cluster'], QUEUE_PACKAGES],
  'apps/coordinator': [SERVICE_LIBS, QUEUE_PACKAGES],
  'apps/aggregator': [SERVICE_LIBS, QUEUE_PACKAGES],
  'apps/worker': [SERVICE_LIBS, QUEUE_PACKAGES],
  'apps/cli': [SERVICE_LIBS, QUEUE_PACKAGES],
  'apps/dashboard': [[], SERVER_PACKAGES],
};

/** The folders inside a library's `src`, from the bottom up. Each imports only those before it. */
const INNER_LAYERS = {
  'libs/cellfree': [
    'random',
    'layout',
    'pilots',
    'clusters',
    'estimates',
    'kernels',
    'statistics',
    'power-control',
  ],
  'libs/sweep': ['base', 'keys', 'input', 'spec', 'plan', 'summary', 'work', 'stored', 'results'],
};

/** The files in a library's `src` that stand below all its folders, and those above them. */
const ROOT_FILES = {
  'libs/cellfree': {
    below: ['elementary', 'linear-algebra', 'model', 'package-root'],
    above: ['cost', 'drop', 'skipReason'],
  },
};
const DEPTHS = [1, 2, 3, 4];

const ONE_WAY = 'Imports run one way; see docs/architecture.md.';

function importRules(folder, [libs, packages]) {
  const apps = folder === 'apps/cli' ? [] : ['@apps/*'];
  const group = ['@libs/*', ...libs.map((name) => `!@libs/${name}`), ...apps, ...packages];
  const restrict = (files, ...more) => ({
    files: [`${files}.{ts,tsx}`],
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { group, message: ONE_WAY },
            {
              regex: '^\\.\\./.*\\b(src|test|bench)/',
              message: 'Reach another folder by its alias.',
            },
            ...more,
          ],
        },
      ],
    },
  });
  const { below = [], above = [] } = ROOT_FILES[folder] ?? {};
  const forbid = (files, regex) => restrict(`${folder}/src/${files}`, { regex, message: ONE_WAY });
  const inner = (INNER_LAYERS[folder] ?? []).flatMap((layer, level, layers) => {
    const higher = [...layers.slice(level + 1), ...above, 'index'].join('|');
    return DEPTHS.map((depth) =>
      forbid(`${layer}${'/*'.repeat(depth)}`, `^(\\.\\./){${depth}}(${higher})(/|\\.js$)`),
    );
  });
  const lowest = below.map((file) => forbid(file, `^\\./(?!(${below.join('|')})\\.js$)`));
  return [restrict(`${folder}/**/*`), ...inner, ...lowest];
}

export default defineConfig(
  { ignores: ['dist', 'build', 'results', '.cellfree'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    // The compiler checks the names in these.
    files: ['scripts/*.js'],
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}', 'bench/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['libs/{cellfree,sweep}/src/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `[operator="**"], [object.name="Math"][property.name=/^(a?(sin|cos|tan)|exp|log|pow|hypot|cbrt|random)/]`,
          message: 'Its last bit depends on the machine; use elementary.ts.',
        },
      ],
    },
  },
  Object.entries(LAYERS).flatMap(([folder, allowed]) => importRules(folder, allowed)),
);
