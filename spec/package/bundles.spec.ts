import { buildSync } from 'esbuild';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { randomData } from '../support/random-data.js';
import { assertSameGraph } from '../support/same-graph.js';

/** A minified bundle of some exports, loaded, and the source files that have code in it. */
async function bundle(names: string) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export { ${names} } from './src/index.js';`, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput);
  const exports = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  return { exports, has: (part: string) => files.some((file) => file.includes(part)) };
}

test('encode and decode bring nothing that only declared types need', async () => {
  const { exports, has } = await bundle('encode, decode');
  assert.ok(has('engine/links/any'));
  assert.equal(['engine/typed/', 'engine/compile/', 'registry/schema', 'xml'].filter(has), []);
  for (let seed = 0; seed < 30; seed++) {
    const value = randomData(seed);
    assert.is(exports.encode(value), k.encode(value));
    assertSameGraph(exports.decode(k.encode(value)), value);
  }
});

test('a codec brings its own part of the engine, and no other', async () => {
  const { exports, has } = await bundle('decode, array, nullable, date');
  const { decode, array, nullable, date } = exports;
  assert.equal(decode('[null,"1970-01-01"]', { type: array(nullable(date)) }), [null, new Date(0)]);
  assert.ok(has('links/optional'));
  assert.equal(
    ['links/union', 'links/enum', 'links/check', 'links/json', 'links/struct/link'].filter(has),
    [],
  );
});

test('lookups and typed keys come only with the codecs that have them', async () => {
  const parts = ['typed/lookups', 'struct/typed-keys'];
  assert.equal(parts.filter((await bundle('createSerializer, entity')).has), []);
  assert.equal(parts.filter((await bundle('reference, dictionary')).has), parts);
});

test('a codec from another copy of the package is refused', async () => {
  const type = (await bundle('string')).exports.string;
  badSchema(() => k.encode('a', { type }), /Expected a codec/);
  badSchema(() => k.encode(['a'], { type: k.array(type) }), /another copy of knotwork/);
  badSchema(() => k.createSerializer().decode('"a"', { type }), /another copy of knotwork/);
});

test('without a serializer, a bare class is no type, and "into" needs one', () => {
  badSchema(() => k.encode(new Date(0), { type: Date }), /A class needs a serializer/);
  badSchema(() => k.decode('{}', { into: {} }), /"into" needs a type/);
  assert.is(k.encode([new Date(0)], { type: k.array(Date) }), '["1970-01-01T00:00:00.000Z"]');
});

test.run();
