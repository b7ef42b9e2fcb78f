import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** What a bundle of `encode` and `decode` may weigh. */
export const BUDGET = 16_000;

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
