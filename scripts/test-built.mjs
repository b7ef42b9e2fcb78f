/* Runs the core suites on the built ES modules, whose engine has shorter names than the source. */
process.env.TSX_TSCONFIG_PATH = 'spec/tsconfig.built.json';
process.argv.splice(2, Infinity, 'spec', '^(?!docs|examples|runner)');
await import('./test.mjs');
