import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The compiler checks `#package/…` against src/, so that linting needs no build. What runs is dist/. */
const builtPackage: Plugin = {
  name: 'built-package',
  setup(bundler) {
    bundler.onResolve({ filter: /^#package\// }, ({ path }) => ({
      path: join(ROOT, 'dist/esm', path.slice('#package/'.length)),
    }));
  },
};

/** The page's files by name, made in memory, and the paths of all that went into them. */
export async function bundle(): Promise<{ files: Map<string, string>; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: {
      index: 'playground/page/index.html',
      style: 'playground/page/style.css',
      icon: 'playground/page/icon.svg',
      page: 'playground/page/main.ts',
      worker: 'playground/worker/main.ts',
    },
    loader: { '.html': 'copy', '.svg': 'copy' },
    plugins: [builtPackage],
    bundle: true,
    minify: true,
    keepNames: true,
    format: 'esm',
    mainFields: ['browser', 'module', 'main'],
    outdir: '.',
    write: false,
    metafile: true,
  });
  return {
    files: new Map(outputFiles.map(({ path, text }) => [basename(path), text])),
    inputs: Object.keys(metafile.inputs),
  };
}
