import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** Two programs' imports, what their bundles are meant to weigh, and the weight that fails the build. */
export const UNTYPED = { exports: '{ encode, decode }', budget: 16_000, ceiling: 21_000 };
export const TYPED_MODEL = {
  exports: '{ createSerializer, entity, value, enumeration, array, string, integer, date }',
  budget: 32_000,
  ceiling: 48_000,
};

/** The size of a browser bundle of some of the package's exports, minified and gzipped. */
export function bundleSize(exported: string): number {
  const stdin = { contents: `export ${exported} from 'knotwork';`, resolveDir: 'bench' };
  const settings = {
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  } as const;
  const { outputFiles } = buildSync({ stdin, tsconfig: 'bench/tsconfig.json', ...settings });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
