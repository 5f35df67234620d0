import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const forbid = (group, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex: group, message }] }],
});

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  { files: ['**/*.cjs'], languageOptions: { globals: { module: 'readonly' } } },
  { files: ['test/**', '*.config.ts'], extends: [ts.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', '*.config.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['main/**', 'client/**', 'core/**'],
    ignores: ['main/index.ts', 'main/desktop/**'],
    rules: forbid('^electron', 'The service also runs without Electron.'),
  },
  { files: ['protocol/**'], rules: forbid('^\\.\\./', 'protocol/ imports nothing else of ours.') },
);
