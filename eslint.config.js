import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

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
);
