/*
 * Shortens the engine's internal property names in the ES modules, which bundlers take. A minifier
 * cannot, since it does not know that nothing else uses them. The CommonJS build keeps the names.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';

/** Each must be unknown outside `engine/`, to JavaScript's own objects, and to generated code. */
const NAMES = `
  assertClean box build closesCycles deepest define definer doubtful duplicate emitter enter exceed
  fail failed foreign grow height here hold inPlace linker mark mismatch nested nesting numbered
  patch patches place postpone postponed ready record recursive refer resume revisit revisited
  seen settle stray targets uses verify visit waits wires close describe parent file root source use
`
  .trim()
  .split(/\s+/);

/** Rewrites the files of `folder` in place. */
export function shorten(folder) {
  const options = { mangleProps: new RegExp(`^(${NAMES.join('|')})$`), mangleCache: {} };
  for (const file of readdirSync(folder, { recursive: true }).sort()) {
    if (!file.endsWith('.js')) continue;
    const path = join(folder, file);
    const { code, mangleCache } = transformSync(readFileSync(path, 'utf8'), options);
    options.mangleCache = mangleCache;
    writeFileSync(path, code);
  }
}
