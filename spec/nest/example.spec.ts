import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Validator } from '@seriousme/openapi-schema-validator';
import { createClient } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import openapiTypescript, { astToString } from 'openapi-typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createApp } from '../../examples/nest/app.js';
import { serializer } from '../../examples/nest/codecs.js';
import { Book } from '../../examples/nest/entities.js';
import { launchChromium } from '../support/chromium.js';
import { platforms, serving } from './serving.js';

const knots = {
  id: 1,
  title: 'Knots',
  price: '19.90',
  added: '2026-01-31T12:00:00.000Z',
  author: 1,
};
const bends = { ...knots, id: 2, title: 'Bends', price: '7.50' };
const issues = ({ status, json }: any) => [
  status,
  ...json.issues.map((each: any) => `${each.code} ${each.path}`),
];

for (const [name, platform] of Object.entries(platforms)) {
  test(`${name}: list, and get with ?expand=`, async () =>
    serving(await createApp(platform()), async (call, baseUrl) => {
      assert.equal((await call('GET /books')).json, [knots, bends]);
      assert.equal((await call('GET /books?author=5&author=1&limit=1')).json, [knots]);
      const author = { id: 1, name: 'Ada' };
      assert.equal((await call('GET /books?expand=author')).json, [
        { ...knots, author },
        { ...bends, author },
      ]);
      assert.equal((await call('GET /books/1?expand=author.books')).json, {
        ...knots,
        author: { ...author, books: [knots, bends] },
      });
      assert.equal(issues(await call('GET /books?limit=0&author=x')), [
        400,
        'invalid_type $.author[0]',
        'constraint $.limit',
      ]);
      assert.equal(issues(await call('GET /books?expand=author.books')), [
        400,
        'invalid_value $.expand',
      ]);

      for (const format of [undefined, xml]) {
        const client = createClient(serializer, { baseUrl, format });
        const { value } = await client.request('GET', '/books/2?expand=author.books', {
          receive: { type: Book },
        });
        assert.ok(value instanceof Book && value.author.books[1] === value);
      }
    }));

  test(`${name}: create and PATCH, in JSON and XML`, async () =>
    serving(await createApp(platform()), async (call) => {
      const eve = await call(
        'POST /authors',
        '<Author><name>Eve</name><email>e@example.com</email></Author>',
      );
      assert.equal([eve.status, eve.json], [201, { id: 2, name: 'Eve' }]);
      const made = await call(
        'POST /books',
        '{"title":"Hitches","price":1234567890123456.780,"author":2}',
      );
      assert.equal(
        [made.status, made.json.id, made.json.price, made.json.author],
        [201, 3, '1234567890123456.780', 2],
      );

      const moved = await call('PATCH /books/1', '<Book><author>2</author></Book>', {
        accept: 'text/xml',
      });
      assert.equal(
        [moved.status, moved.type, moved.headers.get('vary')],
        [200, 'text/xml', 'Accept'],
      );
      assert.match(moved.text, '<title>Knots</title>');
      assert.equal((await call('GET /books/1')).json, { ...knots, author: 2 });

      assert.equal(issues(await call('PATCH /books/2', '{"title":"New","author":9}')), [
        400,
        'not_found $.author',
      ]);
      assert.equal(
        issues(await call('PATCH /books/2', '{"id":5,"author":{"id":1,"name":"Mal"}}')),
        [400, 'read_only $.id', 'invalid_type $.author'],
      );
      assert.equal(issues(await call('POST /books', '{"title":"","price":"1"}')), [
        400,
        'constraint $.title',
        'missing_field $.author',
      ]);
      assert.equal((await call('GET /books/2')).json, bends);
    }));
}

test('a client that openapi-typescript generates compiles, and runs', async () =>
  serving(await createApp(platforms.express()), async (call, url) => {
    const { json: document, text } = await call('GET /docs-json');
    assert.equal(await new Validator().validate(document), { valid: true });
    assert.not.match(text, /\$id|\$type|x-knotwork|"Object/);

    const folder = `.tmp/client-${process.pid}`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/schema.ts`, astToString(await openapiTypescript(JSON.parse(text))));
    writeFileSync(
      `${folder}/main.ts`,
      `import createClient from 'openapi-fetch';
      import type { paths } from './schema.js';
      const api = createClient<paths>({ baseUrl: '${url}' });
      const made = await api.POST('/books', { body: { title: 'Hitches', price: '3.00', author: 1 } });
      const path = { id: made.data!.id };
      await api.PATCH('/books/{id}', { params: { path }, body: { price: '4.00' } });
      const { data } = await api.GET('/books/{id}', { params: { path, query: { expand: ['author.books'] } } });
      const list = await api.GET('/books', { params: { query: { author: [1, 2], limit: 2 } } });
      const author = typeof data?.author === 'object' ? data.author : undefined;
      // @ts-expect-error An id is the server's to give, and an author is needed.
      const { error } = await api.POST('/books', { body: { id: 1, title: 'x', price: '1' } });
      // @ts-expect-error The e-mail address is never sent.
      void author?.email;
      const paths = error?.issues?.map((issue) => issue.path);
      console.log(JSON.stringify([data?.price, author?.books?.length, list.data?.length, paths]));`,
    );
    const run = (...args: string[]) => promisify(execFile)(process.execPath, args);
    try {
      const flags = '--ignoreConfig --strict --skipLibCheck --module nodenext --types node'.split(
        ' ',
      );
      await run('node_modules/typescript/bin/tsc', ...flags, `${folder}/main.ts`).catch((error) =>
        assert.unreachable(error.stdout),
      );
      assert.equal(JSON.parse((await run(`${folder}/main.js`)).stdout), [
        '4.00',
        3,
        2,
        ['$.id', '$.author'],
      ]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }));

test('one command starts it, and Swagger UI calls it', async () => {
  const env = { ...process.env, PORT: '0' };
  const server = spawn('npm', ['run', '--silent', 'example:nest'], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await launchChromium();
  try {
    const [printed] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    const page = await browser.newPage({ viewport: { width: 1100, height: 1500 } });
    await page.goto(/http\S+\/docs/.exec(String(printed))![0]);
    const operation = page.locator('#operations-Books-BooksController_get');
    await operation.locator('.opblock-summary-control').click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    await operation.getByPlaceholder('id').fill('1');
    await operation.locator('[data-param-name=expand] select').selectOption('author.books');
    await operation.getByRole('button', { name: 'Execute' }).click();
    const answer = await operation.locator('.live-responses-table .highlight-code pre').innerText();
    if (process.env.SCREENSHOT)
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    assert.equal(JSON.parse(answer).author.books, [knots, bends]);
    assert.is(await page.locator('.errors-wrapper').count(), 0);
  } finally {
    await browser.close();
    process.kill(-server.pid!);
  }
});

test.run();
