import { EventEmitter, once } from 'node:events';
import { Server } from 'node:http';
import { PassThrough } from 'node:stream';
import {
  createBrotliDecompress,
  brotliCompressSync,
  deflateSync,
  gunzipSync,
  gzipSync,
} from 'node:zlib';
import compress from '@fastify/compress';
import { createAdaptorServer } from '@hono/node-server';
import express from 'express';
import express4 from 'express4';
import Fastify, { type FastifyReply } from 'fastify';
import Fastify4 from 'fastify4';
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import * as k from 'knotwork';
import { createExpress } from 'knotwork/express';
import { createFastify } from 'knotwork/fastify';
import { createHttp, type HttpOptions } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { serving } from './loopback.js';

const serializer = k.createSerializer();
const events = new EventEmitter();
const options: HttpOptions = {
  formats: [k.jsonFormat, xml],
  bodyLimit: 1000,
  onEncodeError: () => {},
};
const headers = { 'content-type': 'application/json' };
const cookie = {
  headers: [
    ['set-cookie', 'b=2'],
    ['set-cookie', 'c=3'],
  ] as [string, string][],
};

function watched<T>(reading: Promise<T>): Promise<T> {
  events.emit('reading');
  reading.catch((error) => events.emit('refused', error));
  return reading;
}

/** Each echoes at `POST /`, and has set a Vary and a cookie before it answers. */
const servers = {
  async hono() {
    const http = createHttp(serializer, options);
    const app = new Hono().use(cors({ origin: ['http://127.0.0.1'] }));
    app.post('/', async ({ req }) => http.respond(req.raw, await watched(http.read(req.raw))));
    app.get('/', ({ req }) =>
      http.respond(req.raw, 'é', { headers: [['set-cookie', 'a=1'], ...cookie.headers] }),
    );
    app.get('/broken', ({ req }) => http.respond(req.raw, { secret: Symbol() }));
    return createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }) as Server;
  },
  express: (...parsers: express.RequestHandler[]) => onExpress(express, parsers),
  express4: () => onExpress(express4, [express4.json({ type: 'never/sent' })]),
  fastify: () => onFastify(Fastify),
  fastify4: () => onFastify(Fastify4 as never),
};

async function onExpress(create: typeof express, parsers: express.RequestHandler[]) {
  const http = createExpress(serializer, options);
  const app = create().use(
    (_, res, next) => (res.vary('Origin').append('set-cookie', 'a=1'), next()),
    ...parsers,
  );
  // Express 4 does not see a handler's promise.
  app.post('/', (req, res, next) =>
    watched(http.read(req)).then((value) => http.respond(res, value), next),
  );
  app.post('/long', async (req, res) =>
    http.respond(res, await http.read(req, { type: k.bigint })),
  );
  app.get('/', (_, res) => http.respond(res, 'é', cookie));
  app.get('/broken', (_, res) => http.respond(res, { secret: Symbol() }));
  app.use(http.problems);
  app.use(((error, _req, res, next) =>
    res.headersSent
      ? next(error)
      : res.status(599).end(error.name)) as express.ErrorRequestHandler);
  return new Server(app);
}

async function onFastify(create: typeof Fastify) {
  const http = createFastify(serializer, options);
  const app = await create().register(http.plugin);
  app.addHook(
    'onRequest',
    async (_, reply) => void reply.headers({ vary: 'Origin', 'set-cookie': 'a=1' }),
  );
  app.post('/', async (request, reply) => http.respond(reply, await watched(http.read(request))));
  app.get('/', async (_, reply) => http.respond(reply, 'é', cookie));
  app.get('/broken', async (_, reply) => http.respond(reply, { secret: Symbol() }));
  await app.ready();
  return app.server;
}

for (const [name, create] of Object.entries(servers)) {
  const against = (title: string, work: Parameters<typeof serving>[1]) =>
    test(`${name}: ${title}`, async () => serving(await create(), work));

  against('GET and HEAD keep the Vary and the cookies that were set before', async (peer) => {
    for (const [method, text] of [
      ['GET', '"é"'],
      ['HEAD', ''],
    ]) {
      const got = await peer.send({ method });
      assert.equal([got.text, got.headers['content-length']], [text, '4']);
      assert.equal(got.headers.vary!.split(', ').sort(), ['Accept', 'Origin']);
      assert.equal(got.headers['set-cookie'], ['a=1', 'b=2', 'c=3']);
    }
  });

  against('a 413 comes while the body is still open', async (peer) => {
    for (const length of [{}, { 'content-length': '5000' }] as Record<string, string>[]) {
      const { outgoing, answer } = peer.open({ headers: { ...headers, ...length } });
      outgoing.write(' '.repeat(1001));
      assert.is((await answer).status, 413);
      outgoing.destroy();
    }
  });

  against('a client that sends all of a large body gets its 413, and can go on', async (peer) => {
    for (const size of [2000, 200_000, 500_000, 5_000_000]) {
      for (const chunked of [false, true]) {
        assert.is((await peer.send({ headers, body: ' '.repeat(size), chunked })).status, 413);
        assert.is((await peer.send({ headers, body: '1' })).text, '1');
      }
    }
  });

  against('a body that breaks off is refused, although its start is valid', async (peer) => {
    const { outgoing, answer } = peer.open({ headers });
    const [reading, refused] = [once(events, 'reading'), once(events, 'refused')];
    answer.catch(() => {});
    outgoing.write('12');
    await reading;
    outgoing.destroy();
    const [error] = await refused;
    assert.equal([error.status, error.message], [400, 'The body broke off before its end']);
    assert.is((await peer.send({ headers, body: '1' })).text, '1');
  });

  against('every refusal is a problem document', async (peer) => {
    for (const [status, sent] of [
      [400, {}],
      [400, { headers, chunked: true }],
      [415, { body: '1' }],
      [415, { body: '1', headers: { 'content-type': 'json' } }],
      [406, { method: 'GET', headers: { accept: 'text/csv' } }],
      [500, { method: 'GET', path: '/broken' }],
    ] as const) {
      const got = await peer.send(sent);
      assert.equal([got.status, JSON.parse(got.text).status], [status, status]);
      assert.is(got.headers['content-type'], 'application/problem+json; charset=utf-8');
      assert.not.match(got.text, 'secret');
    }
  });
}

test('express: a body that json() has parsed is read, and what it refuses is a problem', async () => {
  await serving(await servers.express(express.json({ limit: 2000 })), async (peer) => {
    const body = '{"$id":"1","self":{"$ref":"1"}}';
    assert.is((await peer.send({ headers, body })).text, body);
    for (const [status, sent] of [
      [400, { body: '{"$ref":"2"}' }],
      [400, { body: '{"secret' }],
      [400, { body: '' }],
      [413, { body: '{}'.padEnd(1500) }],
      [413, { body: '{}'.padEnd(2500) }],
    ] as const) {
      const { text } = await peer.send({ headers, ...sent });
      assert.is(JSON.parse(text).status, status);
      assert.not.match(text, 'secret');
    }
  });
});

test('express: an integer that json() has rounded is refused, and an ambiguous string too', async () => {
  await serving(await servers.express(express.json({ strict: false })), async (peer) => {
    assert.is((await peer.send({ path: '/long', headers, body: '9007199254740993' })).status, 400);
    assert.is((await peer.send({ headers, body: '"1"' })).text, 'SchemaError');
  });
});

test('express: bytes from raw() and XML from text() are read', async () => {
  await serving(
    await servers.express(express.raw({ type: '*/json' }), express.text({ type: '*/xml' })),
    async (peer) => {
      assert.is((await peer.send({ headers, body: '[1]' })).text, '[1]');
      const body = k.encode(['é'], { format: xml });
      assert.is((await peer.send({ headers: { 'content-type': 'text/xml' }, body })).text, '["é"]');
    },
  );
});

test('fastify: the plugin keeps to its scope, and respects hooks, route limits and the log', async () => {
  const http = createFastify(serializer);
  const logged: string[] = [];
  const app = Fastify({
    logger: { level: 'error', stream: { write: (line) => logged.push(line) } },
  });
  app.setErrorHandler((error: Error, _, reply) => reply.code(599).send(error.message));
  app.post('/outside', async (request) => [request.body, await http.read(request)]);
  await app.register(async (scope) => {
    await scope.register(http.plugin);
    const echo = async (request: any, reply: any) => http.respond(reply, await http.read(request));
    scope.post('/small', { bodyLimit: 5 }, echo);
    scope.post(
      '/hooked',
      { preParsing: async (_, __, payload) => payload.pipe(createBrotliDecompress()) },
      echo,
    );
    scope.post('/bug', () => Promise.reject(new Error('bug')));
    scope.post('/broken', async (_, reply) => http.respond(reply, { secret: Symbol() }));
  });
  await app.ready();
  await serving(app.server, async (peer) => {
    const send = (path: string, body: string | Buffer = '[1]') =>
      peer.send({ path, headers, body });
    assert.is((await send('/outside')).text, '[[1],[1]]');
    assert.equal(
      [(await send('/small')).status, (await send('/small', '[1,22]')).status],
      [200, 413],
    );
    assert.is((await send('/hooked', brotliCompressSync('[2]'))).text, '[2]');
    assert.is((await send('/bug')).text, 'bug');
    assert.is((await send('/broken')).status, 500);
  });
  assert.match(logged.join(), '$.secret');
});

test('express: what a parser cannot decompress or will not parse is a problem', async () => {
  const form = express.urlencoded({ extended: true, parameterLimit: 2, depth: 1 });
  await serving(await servers.express(express.json(), form), async (peer) => {
    const coded = (coding: string) => ({ ...headers, 'content-encoding': coding });
    const asForm = { 'content-type': 'application/x-www-form-urlencoded' };
    for (const [status, sent] of [
      [400, { headers: coded('gzip'), body: 'xx' }],
      [400, { headers: coded('gzip'), body: gzipSync('[1]').subarray(0, 12) }],
      [400, { headers: coded('deflate'), body: 'xx' }],
      [400, { headers: coded('br'), body: 'xxxxxxxx' }],
      [400, { headers: asForm, body: 'a[b][c][d]=1' }],
      [413, { headers: asForm, body: 'a=1&b=2&c=3&d=4' }],
    ] as const) {
      const got = await peer.send(sent);
      assert.equal([got.status, JSON.parse(got.text).status], [status, status]);
    }
    assert.is((await peer.send({ headers: coded('gzip'), body: gzipSync('[1]') })).text, '[1]');
  });
});

test('express: a zlib error of the application is not blamed on the client', async () => {
  await serving(await servers.express(() => void gunzipSync('xx')), async (peer) => {
    const sent = { headers: { ...headers, 'content-encoding': 'gzip' }, body: gzipSync('1') };
    assert.is((await peer.send(sent)).status, 599);
  });
});

const ofValue = {
  'cache-control': 'public, max-age=3600',
  expires: 'Thu, 01 Jan 2099 00:00:00 GMT',
  etag: '"1"',
  'last-modified': 'Thu, 01 Jan 1970 00:00:00 GMT',
  location: '/notes/1',
  'content-disposition': 'attachment',
  'content-language': 'de',
};
const ofExchange = { 'access-control-allow-origin': '*', 'set-cookie': 'a=1' };
const gone = [{ status: 410 }, { 'cache-control': 'max-age=5' }] as const;
const earlier = (url = '') => ({
  ...ofValue,
  ...ofExchange,
  ...(url.endsWith('?private') && { 'cache-control': 'no-store' }),
});

async function fastifyWith(set: (reply: FastifyReply, headers: Record<string, string>) => unknown) {
  const http = createFastify(serializer, options);
  const app = await Fastify().register(http.plugin);
  app.addHook('onRequest', async ({ url }, reply) => void set(reply, earlier(url)));
  app.post('/', async (_, reply) => http.respond(reply, 1, { status: 404 }));
  app.post('/broken', async (_, reply) => http.respond(reply, Symbol()));
  app.post('/gone', (request) => Promise.reject(http.error(request, ...gone)));
  await app.ready();
  return app.server;
}

for (const [name, create] of Object.entries({
  async express() {
    const http = createExpress(serializer, options);
    const app = express().use(({ url }, res, next) => (res.set(earlier(url)), next()));
    app.post('/', (_, res) => http.respond(res, 1, { status: 404 }));
    app.post('/broken', (_, res) => http.respond(res, Symbol()));
    app.post('/gone', (req) => Promise.reject(http.error(req, ...gone)));
    return new Server(app.use(http.problems));
  },
  fastify: () => fastifyWith((reply, all) => reply.headers(all)),
  'fastify, raw': () =>
    fastifyWith(({ raw }, all) => Object.entries(all).forEach((each) => raw.setHeader(...each))),
})) {
  test(`${name}: a problem drops the headers that describe the value, and keeps the rest`, async () =>
    serving(await create(), async (peer) => {
      for (const [status, sent, kept] of [
        [404, {}, ofValue],
        [500, { path: '/broken' }, {}],
        [406, { headers: { accept: 'text/csv' } }, {}],
        [500, { path: '/broken?private' }, { 'cache-control': 'no-store' }],
        [410, { path: '/gone' }, gone[1]],
      ] as const) {
        const got = await peer.send(sent);
        const left = Object.entries(got.headers).filter(([header]) => header in earlier());
        assert.equal(
          [got.status, Object.fromEntries(left.map(([header, text]) => [header, String(text)]))],
          [status, { ...kept, ...ofExchange }],
        );
      }
    }));
}

test('express: the limit and the encodings of json() hold, where we were given no limit', async () => {
  const { read, problems } = createExpress(serializer);
  for (const [create, codings] of [
    [express, ['gzip', 'br']],
    [express4, ['gzip']],
  ] as const) {
    const app = create().use(create.json({ limit: '3mb' }));
    app.post('/', (req: any, res: any, next: any) =>
      read(req).then((got: any) => res.end(`${got[0].length}`), next),
    );
    await serving(new Server(app.use(problems)), async (peer) => {
      const body = (length: number) => JSON.stringify(['x'.repeat(length)]);
      assert.is((await peer.send({ headers, body: body(2e6) })).text, '2000000');
      assert.is((await peer.send({ headers, body: body(4e6) })).status, 413);
      for (const coding of codings) {
        const packed = (coding === 'br' ? brotliCompressSync : gzipSync)(body(5));
        assert.is(
          (await peer.send({ headers: { ...headers, 'content-encoding': coding }, body: packed }))
            .text,
          '5',
        );
      }
      const unparsed = { headers: { 'content-type': 'application/a+json' }, body: body(2e6) };
      assert.is((await peer.send(unparsed)).status, 413);
    });
  }
});

test('fastify: a body is inflated once, whether or not a hook has done it', async () => {
  const { plugin, read } = createFastify(serializer);
  const packers = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
  for (const hook of ['compress', 'passing']) {
    const app = Fastify();
    if (hook === 'compress') await app.register(compress);
    else app.addHook('preParsing', async (_, __, payload) => payload.pipe(new PassThrough()));
    await app.register(async (scope) => {
      await scope.register(plugin);
      scope.post('/', (request) => read(request));
    });
    for (const [coding, pack] of Object.entries(packers)) {
      const send = (text: string) =>
        app.inject({
          method: 'POST',
          url: '/',
          headers: { ...headers, 'content-encoding': coding },
          body: pack(text),
        });
      const unknown = hook === 'passing' && coding === 'br';
      assert.is((await send('[1]')).statusCode, unknown ? 400 : 200, `${hook} ${coding}`);
      if (!unknown) assert.is((await send('[1]'.padEnd(2e6))).statusCode, 413, `${hook} ${coding}`);
    }
  }
});

test.run();
