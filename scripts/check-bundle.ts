/* Keeps the built package from growing unnoticed in a browser. */
import { bundleSize, TYPED_MODEL, UNTYPED } from '../bench/bundle.js';

for (const { exports, budget, ceiling } of [UNTYPED, TYPED_MODEL]) {
  const size = bundleSize(exports);
  console.log(`${exports} takes ${size} bytes, minified and gzipped. The target is ${budget}.`);
  if (size > ceiling) process.exitCode = 1;
}
