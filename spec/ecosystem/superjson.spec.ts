import { createTRPCClient, httpBatchStreamLink } from '@trpc/client';
import { initTRPC } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import * as k from 'knotwork';
import { withSuperjson } from 'knotwork/superjson';
import { xml } from 'knotwork/xml';
import { SuperJSON } from 'superjson';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { summary, thrown } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';

class Visit {
  at = new Date(0);
  secret?: string;
}
const superjson = new SuperJSON();
superjson.registerClass(Visit, { identifier: 'Visit' });
const secret = k.field(k.optional(k.string), { views: ['admin'] });
const serializer = k
  .createSerializer()
  .register(
    k.entity(Visit, { name: 'Visit', fields: { at: k.field(k.date, { name: 'when' }), secret } }),
  );
const mixed = withSuperjson(serializer, superjson);
const behind = withSuperjson(serializer, superjson, { write: 'superjson' });

test('both forms are read, as text and as bytes', () => {
  const values = [
    { at: new Date(0), tags: new Set([1n]) },
    'text',
    null,
    undefined,
    [1],
    { json: 1 },
    { meta: 1, json: 2 },
  ];
  for (const value of values) {
    for (const text of [superjson.stringify(value), mixed.encode(value), behind.encode(value)])
      for (const input of [text, Buffer.from(text)])
        assertSameGraph(mixed.decode(input), value, text);
    assertSameGraph(serializer.decode(mixed.encode(value)), value);
    assertSameGraph(superjson.parse(behind.encode(value)), value);
    assertSameGraph(mixed.deserialize(mixed.serialize(value)), value);
  }
  assert.equal(mixed.decode(mixed.encode({ json: 1 }, { type: k.json }), { type: k.json }), {
    json: 1,
  });
  assert.is(mixed.decode(mixed.encode(1, { format: xml }), { format: xml }), 1);
});

test('a type and a view hold for the old form too', () => {
  const visit = Object.assign(new Visit(), { secret: 'x' });
  const back = mixed.decode(superjson.stringify(visit), { type: Visit });
  assert.ok(back instanceof Visit && back.at.getTime() === 0 && back.secret === undefined);
  assert.not.match(behind.encode(visit, { type: Visit }), 'secret');
  assert.not.match(behind.encode(visit), 'secret');
  assert.not.match(JSON.stringify(behind.serialize(visit)), 'secret');
  const refused = (text: string) =>
    summary(thrown(k.DecodeError, () => mixed.decode(text, { type: k.array(k.integer) })));
  assert.equal(refused(superjson.stringify(['1'])), ['invalid_type $[0]']);
  assert.equal(refused('{"json":{},"meta":{"values":[["class","Gone"]]}}'), ['invalid_metadata $']);
});

test('each step of a move works over tRPC', async () => {
  const steps: any[][] = [
    [behind, superjson],
    [behind, mixed],
    [mixed, mixed],
    [serializer, mixed],
  ];
  for (const [server, client] of steps) {
    const trpc = initTRPC.create({ transformer: server });
    const router = trpc.router({
      echo: trpc.procedure.input((each) => each).query(({ input }) => input),
    });
    const fetch = (url: any, init: any) =>
      fetchRequestHandler({ endpoint: '', router, req: new Request(url, init) });
    const links = [httpBatchStreamLink({ url: 'http://localhost', transformer: client, fetch })];
    const value = { at: new Date(0), big: 1n };
    assertSameGraph(await createTRPCClient<any>({ links }).echo.query(value), value);
  }
});

test.run();
