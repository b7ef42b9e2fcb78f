import { createTRPCClient, httpBatchLink, httpBatchStreamLink, httpLink } from '@trpc/client';
import { initTRPC, TRPCError } from '@trpc/server';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import { toValueSchema } from 'knotwork/standard-schema';
import { initTRPC as initTRPC10 } from 'trpc10';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { z } from 'zod';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop } from '../support/shop.js';

const trpc = initTRPC.create({ transformer: shop });
const router = trpc.router({
  customer: trpc.procedure.query(() => ada(2)),
  echo: trpc.procedure.input(z.unknown()).query(({ input }) => input),
  rename: trpc.procedure
    .input(toValueSchema(shop, Customer))
    .mutation(({ input }) => Object.assign(input, { name: 'Bo' })),
  plain: trpc.procedure.query(() => ({ a: 1, bare: Object.create(null) })),
  nothing: trpc.procedure.mutation(() => {}),
  missing: trpc.procedure.query(() => {
    throw new TRPCError({ code: 'NOT_FOUND', message: 'No such customer' });
  }),
});

for (const link of [httpLink, httpBatchLink, httpBatchStreamLink]) {
  test(`a serializer is a tRPC transformer, over ${link.name}`, async () => {
    const server = createHTTPServer({ router });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const url = `http://127.0.0.1:${(server.address() as any).port}`;
    const client = createTRPCClient<typeof router>({
      links: [(link as typeof httpLink)({ url, transformer: shop })],
    });
    try {
      const data = new Map([[new Date(0), [1n, undefined]]]);
      assertSameGraph(await Promise.all([client.customer.query(), client.echo.query(data)]), [
        ada(2),
        data,
      ]);
      assertSameGraph(await client.rename.mutate(ada()), Object.assign(ada(), { name: 'Bo' }));
      const refused = await client.rename
        .mutate({ name: 'A', orders: [] })
        .catch((thrown) => thrown);
      assert.equal(
        [refused.data.code, refused.message],
        ['BAD_REQUEST', 'Expected Customer, got object at $'],
      );
      const plain = await client.plain.query();
      assert.equal([plain, plain.bare].map(Object.getPrototypeOf), [Object.prototype, null]);
      assert.is(await client.nothing.mutate(), undefined);
      const error = await client.missing.query().catch((thrown) => thrown);
      assert.equal([error.message, error.data.code], ['No such customer', 'NOT_FOUND']);
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });
}

test('toValueSchema validates on tRPC 10 too', async () => {
  const old = initTRPC10.create({ transformer: shop });
  const rename = old.procedure.input(toValueSchema(shop, Customer)).query(({ input }) => input);
  const caller = old.router({ rename }).createCaller({});
  assertSameGraph(await caller.rename(ada()), ada());
  const { code, message } = await caller.rename({} as never).catch((error) => error);
  assert.equal([code, message], ['BAD_REQUEST', 'Expected Customer, got object at $']);
});

test.run();
