import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import * as k from 'knotwork';
import { decodeLines, encodeLines, safeDecodeLines } from 'knotwork/messages';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { formats } from '../support/checks.js';
import { assertSameGraph } from '../support/same-graph.js';
import { ada, Customer, shop } from '../support/shop.js';

async function all<T>(items: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const item of items) list.push(item);
  return list;
}

const rejection = (work: Promise<unknown>) => work.then(assert.unreachable as any, (e) => e) as any;
const textOf = (stream: ReadableStream) => new Response(stream).text();

function* pieces(whole: any, size: number) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}

/** Each line as its number and its value, or its first issue's code. */
async function outcomes(source: any, options?: object) {
  const results = await all(safeDecodeLines(shop, source, options));
  return results.map((each) => `${each.line} ${each.ok ? each.value : each.error.issues[0].code}`);
}

/** An endless source that tells how much was taken, and whether it was closed. */
function endless<T>(item: (index: number) => T) {
  const state = { taken: 0, closed: false };
  async function* items() {
    try {
      for (;;) yield item(state.taken++);
    } finally {
      state.closed = true;
    }
  }
  return Object.assign(state, { items: items() });
}

test('graphs go through iterables, Node streams and web streams, in both formats', async () => {
  const customers = [ada(0), ada(1), ada(3)];
  for (const format of formats) {
    const options = { type: Customer, format };
    const sources = [customers, Readable.from(customers), Readable.toWeb(Readable.from(customers))];
    const texts = await Promise.all(
      sources.map((source: any) => textOf(encodeLines(shop, source, options))),
    );
    const text = customers.map((each) => `${shop.encode(each, options)}\n`).join('');
    assert.equal(texts, [text, text, text]);
    const bytes = Buffer.from(text);
    const web = new Response(text).body!;
    for (const source of [text, bytes, Readable.from(pieces(bytes, 7)), web]) {
      assertSameGraph(await all(decodeLines(shop, source, options)), customers);
    }
    assert.is(web.locked, false);
  }
});

test('line breaks inside values never break a line', async () => {
  const texts = [
    '\n',
    'a\r\nb\n',
    ' \n ',
    '',
    '\u2028\u0085',
    '&#10;',
    '<![CDATA[\n]]>',
    '\ud800\n',
  ];
  const values = [...texts, undefined, null, { 'a\nb': texts, zero: -0 }, new Map([['\n', '\n']])];
  for (const format of formats) {
    const text = await textOf(encodeLines(shop, values, { format, pretty: true } as any));
    assert.is(text.split(/[\r\n]/).length, values.length + 1);
    assertSameGraph(await all(decodeLines(shop, text, { format })), values);
  }
});

test('a format that cannot keep to one line is refused', async () => {
  for (const format of [
    { ...k.jsonFormat, write: () => 'a:\n  1' },
    { ...k.jsonFormat, write: () => ' ' },
    { ...xml, write: () => '<a><![CDATA[\n]]></a>' },
    { ...xml, write: () => '<a\nb="1"/>' },
  ]) {
    const error = await rejection(all(encodeLines(shop, [1], { format })));
    assert.match(error.message, /^Line 1: Expected application\/\w+ on one line/);
  }
});

test('a BOM, CRLF, blank lines and split characters are read, wherever chunks end', async () => {
  const text = '\ufeff"é😀"\r\n\r\n \t\n"€"\n\ufeff\n{\r\n7';
  for (const whole of [text, Buffer.from(text)]) {
    for (let size = 1; size <= whole.length; size++) {
      assert.equal(await outcomes(pieces(whole, size)), ['1 é😀', '4 €', '6 syntax', '7 7']);
    }
  }
  assert.equal(await outcomes([]), []);
});

test('a source may reuse its buffer', async () => {
  function* reusing() {
    const buffer = Buffer.alloc(4);
    for (const piece of pieces('"abcdef"\nno\nx\n12', 4)) yield buffer.fill(piece);
  }
  const results: any[] = await all(safeDecodeLines(shop, reusing()));
  assert.equal(
    results.map((each) => each.value ?? Buffer.from(each.bytes).toString()),
    ['abcdef', 'no', 'x', 12],
  );
});

test('broken characters fail their own line, and are never replaced', async () => {
  const chunks = [Uint8Array.of(34, 0xff, 34, 10), '"\ud83d', '"\n1\n2\ud83d'];
  assert.equal(await outcomes(chunks), ['1 encoding', '2 encoding', '3 1', '4 encoding']);
});

test('errors have the line, and a failure has its bytes', async () => {
  const options = { type: k.object({ n: k.integer }) };
  const text = '{"n":1}\n\n{"n":"x"}\r\n{"n":}\n{"n":2}\n';
  const [, wrong, broken, last]: any[] = await all(safeDecodeLines(shop, text, options));
  assert.is(wrong.error.message, 'Line 3: Expected integer, got string at $.n');
  assert.is(Buffer.from(wrong.bytes).toString(), '{"n":"x"}');
  assert.match(broken.error.message, /^Line 4: .* at column 6$/);
  assert.equal([broken.error.issues[0].line, broken.error.issues[0].column], [4, 6]);
  assert.equal(last, { ok: true, line: 5, value: { n: 2 } });

  const source = Readable.from(endless(() => text).items);
  const error = await rejection(all(decodeLines(shop, source, options)));
  assert.ok(error instanceof k.DecodeError && error.issues[0].line === 3 && source.destroyed);
});

test('a value that cannot be written names its line, after those before it', async () => {
  const source = endless((index) => (index < 2 ? index : { run() {} }));
  const reader = encodeLines(shop, source.items).getReader();
  for (const digit of [48, 49]) assert.equal((await reader.read()).value, Uint8Array.of(digit, 10));
  const error = await rejection(reader.read());
  assert.instance(error, k.EncodeError);
  assert.match(error.message, /^Line 3: .* at \$\.run/);
  assert.ok(source.closed);
});

test('the limit on a line is exact, wherever chunks end', async () => {
  const bytes = Buffer.from('\ufeff1234\r\n12345\n123456789012345\n5\n1234\r5\n1234567890');
  for (let size = 1; size <= bytes.length; size++) {
    assert.equal(
      (await outcomes(pieces(bytes, size), { maxLineSize: 4 })).join(),
      '1 1234,2 too_large,3 too_large,4 5,5 too_large,6 too_large',
    );
  }
});

test('a line that never ends is refused while it is read', async () => {
  const source = endless(() => 'x'.repeat(100));
  const small = k.createSerializer({ limits: { maxSize: 1000 } });
  const { value }: any = await safeDecodeLines(small, source.items).next();
  assert.match(value.error.message, /^Line 1: Expected at most 1000 bytes.*limits.maxSize/);
  assert.equal([value.truncated, value.bytes.length, source.taken], [true, 1000, 11]);
});

test('reading takes no more than is asked for, and stopping closes the source', async () => {
  const source = endless((index) => `${index}\n`);
  const stream = encodeLines(shop, source.items);
  await turn();
  assert.is(source.taken, 0);
  for await (const value of decodeLines(shop, stream)) {
    await turn();
    assert.is(value, `${source.taken - 1}\n`);
    if (source.taken === 5) break;
  }
  assert.equal([source.taken, source.closed, stream.locked], [5, true, false]);
});

test('a stalled sink stalls the writer', async () => {
  const source = endless(() => 'x'.repeat(97));
  const sink = new Writable({ highWaterMark: 1000, write() {} });
  const piping = rejection(pipeline(encodeLines(shop, source.items), sink));
  for (let i = 0; i < 50; i++) await turn();
  assert.ok(source.taken >= 10 && source.taken <= 12, `${source.taken} were taken`);
  sink.destroy(new Error('The disk is full'));
  assert.is((await piping).message, 'The disk is full');
  assert.ok(source.closed);
});

test('cancelling closes a source that was never read, or that is waiting', async () => {
  for (const waiting of [false, true]) {
    let cancelled = false;
    const web = new ReadableStream({ cancel: () => void (cancelled = true) });
    const node = new Readable({ objectMode: true, read() {} });
    for (const source of [web, node]) {
      const reader = encodeLines(shop, source).getReader();
      if (waiting) void reader.read();
      await turn();
      await reader.cancel();
    }
    assert.ok(cancelled && node.destroyed);
  }
});

for (const decode of [decodeLines, safeDecodeLines]) {
  const stalled = () => {
    let cancelled = false;
    const web = new ReadableStream({
      start: (controller) => controller.enqueue('12'),
      cancel: () => void (cancelled = true),
    });
    const node = new Readable({ read() {} });
    node.push('12');
    return { sources: [web, node], closed: () => cancelled && !web.locked && node.destroyed };
  };

  test(`stopping ${decode.name} closes a source that was never read, or that is waiting`, async () => {
    const [done, reason] = [{ done: true, value: undefined }, new Error('Enough')];
    for (const how of ['return', 'throw']) {
      for (const waiting of [false, true]) {
        const { sources, closed } = stalled();
        for (const source of sources) {
          const lines = decode(shop, source);
          const first = waiting && lines.next();
          await turn();
          if (how === 'return') assert.equal(await lines.return(), done);
          else assert.is(await rejection(lines.throw(reason)), reason);
          // The half of a line that had arrived is no value.
          assert.equal(await (first || lines.next()), done);
          assert.equal(await lines.return(), done);
        }
        assert.ok(closed());
      }
    }
  });

  test(`a bad option of ${decode.name} closes the source`, async () => {
    const { sources, closed } = stalled();
    for (const source of sources) {
      assert.instance(
        await rejection(decode(shop, source, { maxLineSize: 0 }).next()),
        k.SchemaError,
      );
    }
    assert.ok(closed());
  });
}

test('lookups may be asynchronous, and failures that are not of a line pass through', async () => {
  const type = k.reference(Customer, { key: 'name', as: k.string, lookup: 'find' });
  const [customer, outage] = [ada(), new Error('Down')];
  const read = (find: unknown) => all(decodeLines(shop, '"Ada"', { type, context: { find } }));
  assert.is((await read(async () => [customer]))[0], customer);
  assert.is(await rejection(read(() => Promise.reject(outage))), outage);
  const failing = () => new ReadableStream({ pull: (controller) => controller.error(outage) });
  assert.is(await rejection(outcomes(failing())), outage);
  assert.is(await rejection(all(encodeLines(shop, failing()))), outage);
  assert.instance(await rejection(outcomes([{}])), k.SchemaError);
  assert.instance(await rejection(outcomes('1', { maxLineSize: NaN })), k.SchemaError);
});

const inSmallHeap = (...args: string[]) =>
  spawnSync(
    process.execPath,
    ['--max-old-space-size=32', '--import', 'tsx', '--import', './spec/support/engine.ts', ...args],
    { encoding: 'utf8' },
  );

test('a file of four times the heap is written and read back', () => {
  const folder = mkdtempSync(join(tmpdir(), 'knotwork-'));
  const file = join(folder, 'orders.ndjson');
  try {
    const { stdout, stderr } = inSmallHeap('examples/messages/export-import.ts', file, '60000');
    assert.is(stdout, `60000 orders, ${(60000 * 60001) / 2} cents\n`, stderr);
    assert.ok(statSync(file).size > 4 * 32 * 2 ** 20);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('buffers, which a cap on the heap does not bound, stay flat too', () => {
  const { stdout, stderr } = inSmallHeap('--expose-gc', 'spec/messages/buffer-growth.ts');
  assert.ok(stdout, stderr);
  const { good, bad, growth } = JSON.parse(stdout);
  assert.equal([good, bad], [2048, 1]);
  assert.ok(growth < 8 * 2 ** 20, `Buffers grew by ${growth} bytes`);
});

test('UTF-16 gives no value, and an error whose advice works', async () => {
  const little = Buffer.from('\ufeff1\n2\n', 'utf16le');
  const serializer = k.createSerializer();
  for (const bytes of [little, little.subarray(2), Buffer.from(little).swap16()]) {
    const results = [];
    for await (const result of safeDecodeLines(serializer, bytes)) results.push(result);
    assert.ok(
      results.length && results.every((each) => !each.ok && /got UTF-16/.test(each.error.message)),
    );
  }
  const text = new Blob([little]).stream().pipeThrough(new TextDecoderStream('utf-16le'));
  const values = [];
  for await (const value of decodeLines(serializer, text)) values.push(value);
  assert.equal(values, [1, 2]);
});

test.run();
