import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const tests = ['**/*.test.*', 'test-support/**', 'e2e/**', 'bench/**'];

const crypto = ['crypto', 'archive', 'protocol'];
const withoutDom = ['statements', 'certificates', 'files', 'verify', ...crypto];

/** Each folder of `src/`, and the other folders that it may import. */
const mayImport = {
  protocol: [],
  archive: ['protocol'],
  tinguin: ['protocol'],
  ui: ['tinguin', 'protocol'],
  crypto,
  certificates: crypto,
  statements: ['certificates', 'verify', ...crypto],
  files: crypto,
  client: ['protocol'],
  verify: ['protocol'],
  managers: ['tinguin', 'ui', ...withoutDom],
  server: withoutDom,
};

function importRules(folder) {
  const forbidden = Object.keys(mayImport).filter(
    (other) => other !== folder && !mayImport[folder].includes(other),
  );
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `${folder}/ may not import this folder.`,
    },
  ];
  if (!['ui', 'managers'].includes(folder)) {
    patterns.push({ regex: '^(react|zustand$)', message: 'Only ui/ and managers/ use React.' });
  }
  if (folder !== 'server') patterns.push({ regex: '^node:', message: 'Only server/ needs Node.' });
  if (folder === 'client') patterns.push({ regex: '^[^.]', message: 'It has no dependency.' });
  return {
    files: [`src/${folder}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [ts.configs.strictTypeChecked, reactHooks.configs.flat.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  Object.keys(mayImport).map(importRules),
  {
    files: [...withoutDom, 'server'].map((folder) => `src/${folder}/**`),
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'location'] },
  },
  {
    files: ['src/app/screens/tour/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^\\.\\./(?!\\.\\./index)', message: 'The tour uses the public API.' },
          ],
        },
      ],
    },
  },
  {
    files: ['examples/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/(src|dist)/', message: 'Examples use public entry points.' }] },
      ],
    },
  },
);
