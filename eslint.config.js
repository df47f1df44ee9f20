import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

/** What each folder may import besides itself. bench/, scripts/ and test/ may import anything. */
const MAY_IMPORT = {
  spec: [],
  engine: ['spec'],
  schedulers: ['spec', 'engine'],
  language: ['spec', 'engine'],
  library: ['spec', 'engine', 'schedulers', 'language'],
  loader: ['spec', 'engine', 'schedulers', 'language', 'library'],
  cli: ['spec', 'engine', 'schedulers', 'language', 'library', 'loader'],
  playground: ['spec', 'engine', 'schedulers', 'language', 'library'],
};
const MAY_USE_NODE = ['loader', 'cli'];
const FOLDERS = [...Object.keys(MAY_IMPORT), 'bench', 'scripts', 'test'];

function importRules([folder, allowed]) {
  const banned = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${banned.join('|')})/`,
      message: `Imports run one way: ${folder}/ may import ${allowed.join(', ') || 'nothing'}.`,
    },
  ];
  if (!MAY_USE_NODE.includes(folder)) {
    patterns.push({ regex: `^(node:.*|${builtinModules.join('|')})$`, message: `${folder}/ must run in a browser.` });
  }
  return { files: [`${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  globalIgnores(['dist/', '**/*.generated.*']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.ts'],
    ignores: ['test/**', '*.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
      // It asks for `value!`, which no-non-null-assertion forbids.
      '@typescript-eslint/non-nullable-type-assertion-style': 'off',
      // A term's sort, not its TypeScript type, says which class of Value it is, so `as Node` is routine.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-misused-spread': ['error', { allow: ['string'] }],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  Object.entries(MAY_IMPORT).map(importRules),
);
