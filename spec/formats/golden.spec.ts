import { readdirSync, readFileSync } from 'node:fs';
import { jsonFormat } from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { documents, serializer } from '../support/golden-v1.js';
import { assertSameGraph } from '../support/same-graph.js';

for (const [name, { type, value }] of Object.entries(documents)) {
  for (const [extension, format] of Object.entries({ json: jsonFormat, xml })) {
    const bytes = () => readFileSync(`spec/golden/v1/${name}.${extension}`);
    test(`v1/${name}.${extension} opens`, () =>
      assertSameGraph(serializer.decode(bytes(), { type, format }), value));
    test(`v1/${name}.${extension} is what we write`, () => {
      assert.is(
        `${serializer.encode(value, { type, format, pretty: name !== 'ring' })}\n`,
        bytes().toString(),
      );
    });
  }
}

test('every golden document is tested', () => {
  assert.is(readdirSync('spec/golden/v1').length, Object.keys(documents).length * 2);
});

test.run();
