import fc from 'fast-check';
import { test } from 'uvu';
import { properties } from '../support/properties.js';

for (const [name, property] of Object.entries(properties)) {
  test(name, () =>
    fc.assert(property, { seed: 20_260_101, numRuns: 200, includeErrorInReport: true }),
  );
}

test.run();
