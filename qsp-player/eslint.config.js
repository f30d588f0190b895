import js from '@eslint/js';
import globals from 'globals';

export default [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['src/**'], languageOptions: { globals: globals.browser } },
  // The tests hand functions to the browser, so they have its globals too.
  { files: ['benches/**', 'tests/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
