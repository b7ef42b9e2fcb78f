/* Holds the built package to its size in a browser. */
import { BUDGET, bundleSize } from '../bench/bundle.js';

const size = bundleSize('{ encode, decode }');
console.log(`encode and decode take ${size} of ${BUDGET} bytes, minified and gzipped`);
if (size > BUDGET) process.exitCode = 1;
