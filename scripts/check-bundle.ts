/* Holds the built package to its size in a browser. */
import { bundleSize, TYPED_MODEL, UNTYPED } from '../bench/bundle.js';

for (const { exports, budget } of [UNTYPED, TYPED_MODEL]) {
  const size = bundleSize(exports);
  console.log(`${exports} takes ${size} of ${budget} bytes, minified and gzipped`);
  if (size > budget) process.exitCode = 1;
}
