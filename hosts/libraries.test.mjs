/* The objects of real libraries. Run by Node's own test runner. */
import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { Temporal } from '@js-temporal/polyfill';
import { Collection } from '@mikro-orm/core';
import { TRPCError } from '@trpc/server';
import axios from 'axios';
import * as bson from 'bson';
import { enableMapSet, produce } from 'immer';
import * as k from 'knotwork';
import { temporalCodecs } from 'knotwork/temporal';
import { xml } from 'knotwork/xml';
import { autorun, makeAutoObservable, observable } from 'mobx';
import mongoose from 'mongoose';
import { z } from 'zod';

const require = createRequire(import.meta.url);
const prisma = require('@prisma/client/runtime/library');
const through = (value) => k.decode(k.encode(value));

const Store = k.object({
  tags: k.array(k.string),
  ids: k.set(k.integer),
  stock: k.map(k.string, k.integer),
});
const store = () => ({ tags: ['a'], ids: new Set([1]), stock: new Map([['b', 2]]) });
const STORE = '{"tags":["a"],"ids":[1],"stock":[["b",2]]}';

test('MobX observables and Immer drafts are written as their declared types', () => {
  enableMapSet();
  const check = (value) => {
    assert.equal(k.encode(value, { type: Store }), STORE);
    assert.deepEqual(
      k.decode(k.encode(value, { type: Store, format: xml }), { type: Store, format: xml }),
      store(),
    );
    assert.equal(k.encode(value.stock, { type: k.dictionary(k.string, k.integer) }), '{"b":2}');
  };
  check(observable(store()));
  produce(store(), (draft) => void check(draft));
});

test('a MobX store that is read stays observable', () => {
  class Counter {
    count = 0;
    constructor() {
      makeAutoObservable(this);
    }
    add() {
      this.count++;
    }
  }
  const type = k.entity(Counter, { name: 'Counter', allocate: () => new Counter() });
  const back = k.decode('{"count":4}', { type });
  const seen = [];
  const stop = autorun(() => seen.push(back.count));
  back.add();
  stop();
  assert.deepEqual(seen, [4, 5]);
  assert.equal(k.encode(back, { type }), '{"count":5}');
});

test('a Mongoose document, with its arrays, maps and subdocuments', () => {
  const schema = new mongoose.Schema({
    hash: String,
    tags: [String],
    stock: { type: Map, of: Number },
    lines: [{ sku: String }],
  });
  const document = new (mongoose.model('Shop', schema))({
    hash: 'x',
    tags: ['a'],
    stock: { b: 2 },
    lines: [{ sku: 'c' }],
  });
  const type = k.object({
    tags: k.array(k.string),
    stock: k.dictionary(k.string, k.integer),
    lines: k.array(k.object({ sku: k.string })),
  });
  assert.equal(
    k.encode(document, { type }),
    '{"tags":["a"],"stock":{"b":2},"lines":[{"sku":"c"}]}',
  );
});

test("MikroORM's Collection", () => {
  const books = new Collection({}, [{ title: 'Knots' }]);
  for (const list of [k.array, k.set])
    assert.equal(
      k.encode(books, { type: list(k.object({ title: k.string })) }),
      '[{"title":"Knots"}]',
    );
});

test("Axios's error crosses without its request", async () => {
  const server = createServer((_, response) => response.writeHead(503).end()).listen(
    0,
    '127.0.0.1',
  );
  await new Promise((resolve) => server.once('listening', resolve));
  const options = { proxy: false, headers: { authorization: 'TOKEN' } };
  const error = await axios
    .get(`http://127.0.0.1:${server.address().port}`, options)
    .catch((thrown) => thrown);
  server.close();
  assert.doesNotMatch(k.encode(error), /TOKEN|socket/);
  const back = through(error);
  assert.deepEqual(
    [back.constructor, back.name, back.message, back.status],
    [Error, 'AxiosError', error.message, 503],
  );
});

test("the errors of zod, Prisma and tRPC cross, in one another's causes", () => {
  const invalid = z.number().safeParse('seven').error;
  const known = new prisma.PrismaClientKnownRequestError('Not unique', {
    code: 'P2002',
    clientVersion: '6',
    meta: {},
  });
  const [first, second] = through(
    [invalid, known].map((cause) => new TRPCError({ code: 'BAD_REQUEST', cause })),
  );
  assert.deepEqual(
    [first.name, first.code, first.cause.name, first.cause.message],
    ['TRPCError', 'BAD_REQUEST', 'ZodError', invalid.message],
  );
  assert.deepEqual(
    [second.cause.name, second.cause.code],
    ['PrismaClientKnownRequestError', 'P2002'],
  );
});

test("a codec for zod's exported class covers the errors that it makes", () => {
  const codec = k.value(z.ZodError, {
    name: 'ZodError',
    as: k.json,
    to: (error) => error.issues,
    from: (issues) => new z.ZodError(issues),
  });
  const serializer = k.createSerializer().register(codec);
  const { error } = z.number().safeParse('seven');
  assert.deepEqual(serializer.decode(serializer.encode(error)).issues, error.issues);
});

test("is recognises Prisma's Decimal, and bson under import and require", () => {
  const { Decimal } = require('decimal.js');
  const serializer = k.createSerializer().register(
    k.value(Decimal, {
      name: 'Decimal',
      is: Decimal.isDecimal,
      as: k.string,
      to: String,
      from: (text) => new Decimal(text),
    }),
    k.value(bson.ObjectId, {
      name: 'ObjectId',
      is: (value) => value._bsontype === 'ObjectId',
      as: k.string,
      to: String,
      from: (text) => new bson.ObjectId(text),
    }),
  );
  const others = [new prisma.Decimal('19.9'), new (require('bson').ObjectId)('a'.repeat(24))];
  assert.ok(
    others[0].constructor.prototype !== Decimal.prototype && !(others[1] instanceof bson.ObjectId),
  );
  for (const type of [
    k.any,
    k.tuple(Decimal, bson.ObjectId),
    k.array(k.union(Decimal, bson.ObjectId)),
  ]) {
    const back = serializer.decode(serializer.encode(others, { type }), { type });
    assert.deepEqual(back.map(String), others.map(String));
    assert.ok(back[0].constructor === Decimal && back[1] instanceof bson.ObjectId);
  }
});

test("a polyfill's Temporal has the names of the native one", () => {
  const serializer = k.createSerializer({ codecs: temporalCodecs(Temporal) });
  const day = Temporal.PlainDate.from('2026-01-31');
  assert.equal(serializer.encode(day), '{"$type":"Temporal.PlainDate","$value":"2026-01-31"}');
  assert.ok(serializer.decode(serializer.encode(day)).equals(day));
  const lossy = k.entity(Temporal.PlainDate, { name: 'PlainDate' });
  assert.throws(() => k.encode(day, { type: lossy }), /k\.value\(PlainDate/);
});
