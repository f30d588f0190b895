import js from '@eslint/js';
import compat from 'eslint-plugin-compat';
import globals from 'globals';

export default [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-shadow': 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  // The oldest browsers, which `package.json` lists, read this version of the language.
  { files: ['src/**'], languageOptions: { ecmaVersion: 2022, globals: globals.browser } },
  { ...compat.configs['flat/recommended'], files: ['src/**'], settings: { lintAllEsApis: true } },
  { files: ['src/**/too-old.js'], languageOptions: { ecmaVersion: 2015, sourceType: 'script' } },
  // The tests hand functions to the browser, so they have its globals too.
  { files: ['benches/**', 'tests/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
