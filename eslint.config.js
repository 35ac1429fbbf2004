import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { newerApis } from './scripts/newer-apis.js';

const tests = ['**/*.test.*', 'test-support/**', 'e2e/**', 'bench/**'];

const withoutDom = [
  ...['primitives', 'archive', 'vault', 'crypto', 'certificates', 'statements', 'files'],
  ...['protocol', 'verify', 'database', 'authority', 'cli', 'server', 'testing'],
];

const newer = newerApis();
const message = 'One of the oldest browsers in scripts/browsers.js lacks it.';
/** These are used only after a check that they exist. */
const WHERE_AVAILABLE = ['showDirectoryPicker', 'wasDiscarded'];
/** The globals through which a page reaches an interface. */
const INSTANCES = {
  Document: 'document',
  Navigator: 'navigator',
  Window: 'window',
  Performance: 'performance',
};

export default defineConfig(
  { ignores: ['dist', 'reference', 'test-results', '**/fixtures'] },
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

  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: [...tests, 'src/{database,authority,cli,server,testing}/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...newer.members
          .filter(([, property]) => !WHERE_AVAILABLE.includes(property))
          .map(([object, property]) => ({
            object: INSTANCES[object] ?? object,
            property,
            message,
          })),
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(NewExpression, CallExpression)[callee.name=/^(${newer.globals.join('|')})$/]`,
          message,
        },
      ],
    },
  },
  {
    files: withoutDom.map((folder) => `src/${folder}/**`),
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'location'] },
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
