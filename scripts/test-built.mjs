/* Runs the core suites on the built ES modules, which are what bundlers take. */
process.env.TSX_TSCONFIG_PATH = 'spec/tsconfig.built.json';
process.argv.splice(2, Infinity, 'spec', '^(codecs|engine|formats|objects|promises)/');
await import('./test.mjs');
