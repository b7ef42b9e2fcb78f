import { Server } from 'node:http';
import express from 'express';
import * as k from 'knotwork';
import { plainJson } from 'knotwork/dialects';
import { createExpress } from 'knotwork/express';
import { createClient, ResponseError } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSameGraph } from '../support/same-graph.js';
import { serving } from './loopback.js';

const serializer = k.createSerializer();
const rejection = (call: Promise<unknown>): Promise<any> =>
  call.then(
    () => assert.unreachable('It succeeded'),
    (error) => error,
  );

function service(): Server {
  const http = createExpress(serializer, { formats: [k.jsonFormat, xml] });
  return new Server(async (request, response) => {
    const { url, headers } = request;
    try {
      if (url === '/page' || url === '/gateway') {
        response.writeHead(url === '/page' ? 200 : 502, { 'content-type': 'text/html' }).end('<p>');
      } else if (url === '/nothing') http.respond(response, undefined, { status: 204 });
      else if (url === '/headers') http.respond(response, `${headers['x-a']} ${headers['x-b']}`);
      else if (url === '/strict')
        http.respond(response, await http.read(request, { type: k.object({ n: k.integer }) }));
      else http.respond(response, await http.read(request), { status: 201 });
    } catch (error) {
      http.problems(error, request, response, () => response.destroy());
    }
  });
}

for (const format of [k.jsonFormat, xml]) {
  test(`a client sends a cycle, and reads a problem, as ${format.mediaType}`, () =>
    serving(service(), async ({ port }) => {
      const client = createClient(serializer, { baseUrl: `http://127.0.0.1:${port}`, format });
      const value = { n: 2n ** 70n, self: {} };
      value.self = value;
      const got = await client.request('POST', '/', { send: { value }, receive: {} });
      assertSameGraph(got.value, value);
      assert.equal(
        [got.status, got.headers.get('content-type')],
        [201, `${format.mediaType}; charset=utf-8`],
      );

      const error = await rejection(
        client.request('POST', '/strict', { send: { value: {}, type: k.object({}) } }),
      );
      assert.instance(error, ResponseError);
      assert.equal([error.response.status, error.problem.issues[0].path], [400, '$.n']);
      assert.is(error.status, undefined);
    }));
}

test('a client says what is wrong with an answer', () =>
  serving(service(), async ({ port }) => {
    const options = { baseUrl: `http://127.0.0.1:${port}`, headers: { 'x-a': '1', 'x-b': '1' } };
    const client = createClient(serializer, options);
    const failure = (path: string, from = client) =>
      rejection(from.request('GET', path, { receive: { type: k.integer } }));

    assert.is(
      (await client.request('GET', '/headers', { headers: { 'X-B': '2' }, receive: {} })).value,
      '1 2',
    );
    assert.is((await client.request('DELETE', '/nothing')).status, 204);
    assert.is((await failure('/nothing')).message, 'Expected application/json, got no body');
    assert.is((await failure('/page')).message, 'Expected application/json, got text/html');
    assert.is((await failure('/gateway')).message, 'Status 502');
    assert.instance(await failure('/headers'), k.DecodeError);
    assert.match(
      (await failure('/headers', createClient(serializer, { ...options, bodyLimit: 4 }))).message,
      'bodyLimit (4)',
    );
  }));

test('a path is added to that of baseUrl', () =>
  serving(
    new Server(({ url }, response) => createExpress(serializer).respond(response, url)),
    async ({ port }) => {
      const origin = `http://127.0.0.1:${port}`;
      for (const [base, url, expected] of [
        ['/api/v1', '/notes', '/api/v1/notes'],
        ['/api/v1', 'notes', '/api/v1/notes'],
        ['/api/v1/', '/notes/?a=1#b', '/api/v1/notes/?a=1'],
        ['/api', '', '/api'],
        ['/api/', '?a=1', '/api/?a=1'],
        ['/api', 'notes:search', '/api/notes:search'],
        ['/api?key=1#top', 'notes?a=/?', '/api/notes?key=1&a=/?'],
        ['/', '//notes', '/notes'],
        ['/api', `${origin}/other`, '/other'],
        ['/api', new URL('/other', origin), '/other'],
      ] as const) {
        for (const baseUrl of [origin + base, new URL(origin + base), base]) {
          const client = createClient(serializer, {
            baseUrl,
            // As a page at this origin would.
            fetch(target, init) {
              assert.is(new URL(target, origin).origin, origin);
              return fetch(new URL(target, origin), init);
            },
          });
          assert.is((await client.request('GET', url, { receive: {} })).value, expected);
        }
      }
    },
  ));

test('an error keeps its whole body, whatever its media type', () => {
  const body = {
    title: 'Not valid.',
    status: '400',
    detail: 7,
    errors: { Quantity: ['Must be positive.'] },
    traceId: '00-ab',
  };
  const bodies: Record<string, string> = {
    'application/problem+json': JSON.stringify(body),
    'application/json': JSON.stringify(body),
    'application/problem+xml':
      '<problem xmlns="urn:ietf:rfc:7807"><title>Not valid.</title><status>x</status><traceId>00-ab</traceId></problem>',
    'text/html': '<p>Später',
    'text/plain': '',
  };
  const server = new Server(({ url }, response) =>
    response.writeHead(400, { 'content-type': url!.slice(1) }).end(bodies[url!.slice(1)]),
  );
  return serving(server, async ({ port }) => {
    const client = createClient(serializer, { baseUrl: `http://127.0.0.1:${port}`, format: xml });
    const errors = await Promise.all(
      Object.keys(bodies).map((type) => rejection(client.request('GET', `/${type}`))),
    );
    const [problem, json, asXml, page] = errors;
    assert.equal(problem.problem, {
      title: body.title,
      status: 400,
      errors: body.errors,
      traceId: '00-ab',
    });
    assert.equal(asXml.problem, { title: body.title, status: 400, traceId: '00-ab' });
    assert.equal([problem.body, json.body, page.body], [body, body, '<p>Später']);
    assert.equal(
      await Promise.all(errors.map(({ response }) => response.text())),
      Object.values(bodies),
    );
    assert.is(page.response.url, `http://127.0.0.1:${port}/text/html`);
  });
});

test('plain JSON goes through a client and a server that has parsed the body', () => {
  const format = plainJson();
  const http = createExpress(serializer, { formats: [format] });
  const type = k.object({ $ref: k.string, at: k.date });
  const app = express().use(express.json());
  app.post('/', async (request, response) => {
    assert.is(request.body.$ref, '#/a');
    http.respond(response, await http.read(request, { type }), { type });
  });
  return serving(new Server(app), async ({ port }) => {
    const client = createClient(serializer, { baseUrl: `http://127.0.0.1:${port}`, format });
    const value = { $ref: '#/a', at: new Date(5) };
    assert.equal(
      (await client.request('POST', '/', { send: { value, type }, receive: { type } })).value,
      value,
    );
  });
});

test.run();
