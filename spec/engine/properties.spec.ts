import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { exercised } from '../support/promises.js';
import { properties } from '../support/properties.js';

for (const [name, property] of Object.entries(properties)) {
  test(name, () =>
    fc.assert(property, { seed: 20_260_101, numRuns: 200, includeErrorInReport: true }),
  );
}

test('the promises were put to the test', () => {
  for (const [what, count] of Object.entries(exercised)) assert.ok(count > 100, `${count} ${what}`);
});

test.run();
