import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import * as imported from 'knotwork';

const require = createRequire(import.meta.url);
const required = require('knotwork');
require('knotwork/xml');
assert.ok(!Object.keys(require.cache).some((file) => file.includes('fast-xml-parser')));
assert.deepEqual({ ...imported }, { ...required });

// Of the peers, only those that an entry builds on at run time are installed here.
for (const path of Object.keys(require('knotwork/package.json').exports)) {
  // NestJS is made of ES modules, which this run cannot require. It has a run of its own.
  if (path === './package.json' || path === './nest') continue;
  const name = `knotwork${path.slice(1)}`;
  assert.deepEqual({ ...(await import(name)) }, { ...require(name) });
}

const ring = { at: new Date(0) };
ring.self = ring;
for (const k of [imported, required]) {
  for (const { xml } of [await import('knotwork/xml'), require('knotwork/xml')]) {
    for (const format of [k.jsonFormat, xml]) {
      const back = k.decode(k.encode(ring, { format }), { format });
      assert.ok(back.self === back && back.at.getTime() === 0);
      assert.throws(() => k.decode('<', { format }), imported.DecodeError);
      assert.throws(() => k.encode(Symbol(), { format }), required.EncodeError);
    }
  }
}
