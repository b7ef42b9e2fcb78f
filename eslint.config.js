import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Keeps a folder of src/ from importing the layers above it. */
function layer(folder, ...forbidden) {
  const patterns = [{ regex: forbidden.join('|'), message: 'See docs/architecture.md.' }];
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '.tmp'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  {
    files: ['spec/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  layer('shapes', '/(codecs|engine|formats)/', '^[^.]'),
  layer('engine', '/(codecs|formats)/', '^[^.]'),
  layer('codecs', '/formats/', '^[^.]'),
  layer(
    'integrations',
    '/(shapes|codecs|engine|formats)/',
    '\\.\\./(calls|errors|limits|options|serializer|functions)\\.js',
  ),
  layer('formats', '/(codecs|engine)/', '^node:'),
  layer(
    'formats/dialects',
    '/(shapes|codecs|engine|xml)/',
    '\\.\\./(?!index)[\\w-]+\\.js',
    '^[^.]',
  ),
  layer('cli', '/(shapes|codecs|engine|formats|integrations)/', '\\.\\./(?!index)[\\w-]+\\.js'),
);
