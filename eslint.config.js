import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What is not the public API, which is the index of `src/` and of each entry point's folder. */
const INTERNALS = [
  '/(shapes|codecs|engine)/',
  '/formats/(?!(xml/)?index)',
  '\\.\\./\\.\\./(calls|errors|limits|options|serializer|functions)\\.js',
].join('|');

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
    files: ['src/**', 'playground/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/unbound-method': 'off',
      // A method names the arguments that only its overrides use.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['playground/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'A payload must stay text. Use textContent.',
        })),
      ],
    },
  },
  {
    files: ['spec/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  layer('shapes', '/(codecs|engine|formats)/', '^[^.]'),
  layer('engine', '/(codecs|formats)/', '^[^.]'),
  layer('codecs', '/formats/', '^[^.]'),
  layer('formats', '/(codecs|engine|dialects|integrations)/', '^node:'),
  // The XML dialects extend the one binding, which is not public.
  layer(
    'dialects',
    INTERNALS.replace('(xml/)?index', 'index|xml/'),
    '^(?!fast-xml-parser$|entities/)[^.]',
  ),
  layer('integrations', INTERNALS),
  layer('cli', INTERNALS, '/(dialects|integrations)/(?!index)'),
);
