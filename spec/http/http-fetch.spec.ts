import { deflateSync, gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import * as k from 'knotwork';
import { createHttp, HttpError } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';

const serializer = k.createSerializer();
const http = createHttp(serializer, { formats: [k.jsonFormat, xml], bodyLimit: 1000 });
const type = k.object({ name: k.string });
const url = 'http://127.0.0.1/';

const get = (accept?: string, method = 'GET') =>
  new Request(url, { method, headers: accept === undefined ? {} : { accept } });
const post = (body: any, headers = {}, method = 'POST') =>
  new Request(url, {
    method,
    body,
    headers: { 'content-type': 'application/json', ...headers },
    duplex: 'half',
  } as RequestInit);
const rejection = (reading: Promise<unknown>): Promise<any> =>
  reading.then(
    () => assert.unreachable('It was accepted'),
    (error) => error,
  );
const refusal = (request: Request, options = {}): Promise<HttpError> =>
  rejection(http.read(request, { type, ...options }));

const choices: [accept: string | undefined, chosen: string][] = [
  [undefined, 'application/json'],
  ['', 'application/json'],
  ['*/*', 'application/json'],
  ['application/*', 'application/json'],
  ['APPLICATION/XML', 'application/xml'],
  ['text/xml', 'text/xml'],
  ['text/*', 'text/xml'],
  ['application/xml, application/json', 'application/xml'],
  ['*/*, application/xml', 'application/xml'],
  ['application/json;q=0.5, application/xml; Q=0.6', 'application/xml'],
  ['application/json;q=0, */*', 'application/xml'],
  ['application/xml;q=0.1, application/*;q=0.2', 'application/json'],
  ['application/vnd.shop+xml', 'application/xml'],
  ['application/vnd.shop+json;q=0, */*', 'application/json'],
  ['application/problem+json, application/xml;q=0.5', 'application/xml'],
  ['application/xhtml+xml, */*;q=0.1', 'application/json'],
  ['text/html;x="a,application/json,\\"", application/xml;q=0.1', 'application/xml'],
  ['text/html, image/gif, *; q=.2, */*; q=.2', 'application/json'],
  ['application/json;q=high, application/xml', 'application/xml'],
  ['text/html', '406'],
  ['image/svg+xml', '406'],
  ['*/*;q=0', '406'],
  ['nonsense', '406'],
];
for (const [accept, chosen] of choices) {
  test(`Accept: ${accept} gets ${chosen}`, async () => {
    const response = http.respond(get(accept), { name: 'Ada' }, { type });
    assert.is(response.headers.get('vary'), 'Accept');
    if (chosen === '406')
      return assert.equal([response.status, (await response.json()).status], [406, 406]);
    assert.is(response.headers.get('content-type'), `${chosen}; charset=utf-8`);
    assert.is((await response.text())[0], chosen.endsWith('xml') ? '<' : '{');
  });
}

test('a cycle crosses in every media type', async () => {
  const graph = { at: new Date(0), self: {} };
  graph.self = graph;
  for (const name of [
    'application/json',
    'application/a.b+json',
    'application/xml',
    'TEXT/XML',
    'application/atom+xml',
  ]) {
    const text = await http.respond(get(name), graph).text();
    assertSameGraph(await http.read(post(text, { 'content-type': name })), graph, name);
  }
});

test('a format of your own media type is named as it', async () => {
  const mediaType = 'application/vnd.shop+json';
  const vendor = createHttp(serializer, {
    formats: [k.jsonFormat, { ...k.jsonFormat, mediaType }],
  });
  assert.match(vendor.respond(get(mediaType), 1).headers.get('content-type')!, mediaType);
});

test('by default there is JSON alone, and neither XML nor Node is loaded', async () => {
  const plain = createHttp(serializer);
  assert.is(plain.respond(get('application/xml'), 1).status, 406);
  assert.is(
    (await rejection(plain.read(post('<a/>', { 'content-type': 'text/xml' })))).status,
    415,
  );
  for (const entry of ['http', 'express', 'fastify']) {
    const { metafile } = buildSync({
      entryPoints: [`src/integrations/${entry}/index.ts`],
      bundle: true,
      write: false,
      metafile: true,
      platform: 'browser',
    });
    assert.equal(
      Object.keys(metafile.inputs).filter((file) => /node_modules|\/xml\//.test(file)),
      [],
    );
  }
});

test('a charset is honoured, an unknown one is a 415, and invalid bytes are a 400', async () => {
  const as = (charset: string) =>
    post(Buffer.from('{"name":"é"}', 'latin1'), {
      'content-type': `application/json; Charset=${charset}`,
    });
  assert.equal(await http.read(as('"ISO-8859-1"'), { type }), { name: 'é' });
  assert.is((await refusal(as('klingon'))).status, 415);
  assert.is((await refusal(as('utf-8'))).status, 400);
});

test('a 400 lists every issue, in the format that is wanted', async () => {
  const error = await refusal(post('[{"name":1},{}]'), { type: k.array(type) });
  assert.instance(error, HttpError);
  assert.instance(error.cause, k.DecodeError);
  const { issues, ...rest } = await error.response.json();
  assert.equal(rest, {
    type: 'about:blank',
    title: 'Bad Request',
    status: 400,
    detail: 'Expected string, got number at $[0].name (and 1 more)',
  });
  assert.equal(
    issues.map(({ path }: k.Issue) => path),
    ['$[0].name', '$[1].name'],
  );
  assert.equal(await error.getResponse().json(), error.problem);

  const { response } = await refusal(
    post('{\n?', { accept: 'application/json;q=0.5, application/problem+xml' }),
  );
  assert.is(response.headers.get('content-type'), 'application/problem+xml; charset=utf-8');
  assert.match(
    await response.text(),
    /^<problem xmlns="urn:ietf:rfc:7807">.*<i><code>syntax.*<line>2</,
  );
});

test('a key that XML cannot hold still gets its 400', async () => {
  const request = post('{"\\u0000<\\ud800":1}', { accept: 'text/xml' });
  const { response } = await refusal(request, { type: k.record(k.string) });
  assert.match(await response.text(), '<status>400</status>');
});

test('what a factory throws reaches the client only through explain', async () => {
  const cause = Object.assign(new Error('secret host'), { hint: 'Try another' });
  const risky = k.object({
    name: k.convert(k.string, {
      to: String,
      from: (): string => {
        throw cause;
      },
    }),
  });
  const error = await refusal(post('{"name":"a"}'), { type: risky });
  assert.not.match(await error.response.text(), /secret|cause|Try/);
  assert.is((error.cause as Error).cause, cause);
  const telling = createHttp(serializer, { explain: (thrown: any) => thrown.hint });
  const told = await rejection(telling.read(post('{"name":"a"}'), { type: risky }));
  assert.is(told.problem.issues[0].message, 'Try another at $.name');
});

test('lookups may be asynchronous, and their failure is not the fault of the client', async () => {
  class User {
    id = 1;
  }
  const ref = k.reference(User, { key: 'id', as: k.integer, lookup: 'users' });
  assert.instance(
    await http.read(post('1'), { type: ref, context: { users: async () => [new User()] } }),
    User,
  );
  const down = new Error('down');
  assert.is(
    await refusal(post('1'), { type: ref, context: { users: () => Promise.reject(down) } }),
    down,
  );
});

test('into is changed only by a request that succeeds', async () => {
  const into = { name: 'Ada' };
  assert.is((await refusal(post('{"name":"Bo"}', { accept: 'text/csv' }), { into })).status, 406);
  assert.is(into.name, 'Ada');
  await http.read(post('{"name":"Bo"}', { accept: 'text/csv' }), {
    type,
    into,
    checkAccept: false,
  });
  assert.is(into.name, 'Bo');
});

test('a 415 names what would do', async () => {
  const both = 'application/json, application/xml';
  const [posted, patched] = await Promise.all(
    ['POST', 'PATCH'].map((method) =>
      refusal(post('{}', { 'content-type': 'text/plain' }, method)),
    ),
  );
  assert.equal([posted.status, posted.response.headers.get('accept')], [415, both]);
  assert.is(patched.response.headers.get('accept-patch'), both);
  assert.is(
    (await refusal(new Request(url, { method: 'POST', body: Buffer.from('{}') }))).status,
    415,
  );
});

test('no body is a 400, and a body that was already read is a mistake of the program', async () => {
  for (const request of [post(''), post(null), get()])
    assert.match((await refusal(request)).message, 'got none');
  const request = post('{}');
  await request.text();
  assert.instance(await refusal(request), k.SchemaError);
});

test('the limit stops an endless body, whatever length it claims', async () => {
  for (const [length, pulls] of [
    ['5', 11],
    ['1001', 0],
  ] as const) {
    let [pulled, cancelled] = [0, false];
    const body = new ReadableStream(
      {
        pull: (stream) => stream.enqueue(new Uint8Array(100).fill(++pulled)),
        cancel: () => void (cancelled = true),
      },
      { highWaterMark: 0 },
    );
    assert.is((await refusal(post(body, { 'content-length': length }))).status, 413);
    assert.equal([pulled, cancelled], [pulls, pulls > 0]);
  }
});

test('the limit is exact, 1 MiB by default, and never above maxSize', async () => {
  const small = k.createSerializer({ limits: { maxSize: 50 } });
  for (const [reader, options, limit] of [
    [http, {}, 1000],
    [http, { bodyLimit: 2000 }, 2000],
    [createHttp(serializer), {}, 2 ** 20],
    [createHttp(small, { bodyLimit: Infinity }), {}, 50],
  ] as const) {
    assert.is(await reader.read(post('1'.padEnd(limit)), options), 1);
    assert.is((await rejection(reader.read(post('1'.padEnd(limit + 1)), options))).status, 413);
  }
  badSchema(() => createHttp(serializer, { bodyLimit: '1mb' as never }), /number of bytes/);
  badSchema(() => createHttp(serializer, { formats: [] }), /at least one/);
});

test('compressed bodies are expanded within the limit', async () => {
  for (const [coding, compress] of [
    ['GZIP', gzipSync],
    ['deflate', deflateSync],
  ] as const) {
    const headers = { 'content-encoding': coding };
    assert.is(await http.read(post(compress('12'), headers)), 12);
    assert.is((await refusal(post(compress('1'.padEnd(1001)), headers))).status, 413);
    assert.is((await refusal(post(compress('12').subarray(0, -2), headers))).status, 400);
  }
  const { response } = await refusal(post('1', { 'content-encoding': 'br' }));
  assert.equal([response.status, response.headers.get('accept-encoding')], [415, 'gzip, deflate']);
});

test('an EncodeError is a 500 that says nothing, and goes to onEncodeError', async () => {
  const errors: k.EncodeError[] = [];
  const logging = createHttp(serializer, { onEncodeError: (error) => errors.push(error) });
  const response = logging.respond(
    get(),
    { secret: () => 1 },
    { status: 201, headers: { etag: '"1"' } },
  );
  assert.equal([response.status, response.headers.get('etag')], [500, null]);
  assert.is(
    await response.text(),
    '{"type":"about:blank","title":"Internal Server Error","status":500}',
  );
  assert.is(errors[0].issues[0].path, '$.secret');
});

test('HEAD has the headers alone, and 204 and 304 have no body to negotiate', () => {
  const head = http.respond(get('*/*', 'HEAD'), 'é');
  assert.equal([head.body, head.headers.get('content-length')], [null, '4']);
  for (const [status, vary] of [
    [204, null],
    [304, 'Accept'],
  ] as const) {
    const { body, headers, status: sent } = http.respond(get('text/csv'), undefined, { status });
    assert.equal(
      [sent, body, headers.get('content-type'), headers.get('vary')],
      [status, null, null, vary],
    );
  }
});

test('Accept joins an existing Vary', () => {
  const varying = (vary: string) =>
    http.respond(get(), 1, { headers: { vary } }).headers.get('vary');
  assert.equal(['Accept-Language', 'Origin, accept', '*'].map(varying), [
    'Accept-Language, Accept',
    'Origin, accept',
    '*',
  ]);
});

test('handle answers with an HttpError, and with no other error', async () => {
  const handler = http.handle(async (request: Request, bug: boolean) => {
    throw bug ? new Error('bug') : http.error(request, { status: 429 }, { 'retry-after': '5' });
  });
  const response = await handler(get(), false);
  assert.equal(
    [response.headers.get('retry-after'), (await response.json()).title],
    ['5', 'Too Many Requests'],
  );
  assert.is((await rejection(handler(get(), true))).message, 'bug');
});

test.run();
