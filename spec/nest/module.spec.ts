import 'reflect-metadata';
import { gzipSync } from 'node:zlib';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ApiProperty, ApiResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import * as k from 'knotwork';
import { jackson } from 'knotwork/dialects';
import { queryString } from 'knotwork/http';
import { completeDocument, DecodeBody, Encode, KnotworkModule } from 'knotwork/nest';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Author, library, shelf } from '../relations/library.js';
import { platforms, serving } from './serving.js';

const Note = k.object(
  { text: k.string, count: k.optional(k.bigint), by: k.service<string>('user') },
  { name: 'Note', unknownKeys: 'refuse' },
);
const logged: unknown[] = [];
let effects = 0;

class Theirs {
  @ApiProperty({ type: String }) own!: string;
}
Object.defineProperty(Theirs, 'name', { value: 'Note' });

@nest.Controller()
class Routes {
  @nest.Post('notes')
  @Encode(Note)
  echo(@DecodeBody(Note) note: any) {
    effects++;
    return { ...note, text: `${note.text} by ${note.by}` };
  }

  @nest.Get('author')
  @nest.Header('vary', 'Role')
  @Encode(Author, {
    allow: ['books.author.books'],
    maxDepth: 2,
    view: (request: any) => request.headers.role,
  })
  author() {
    return Object.assign(shelf().ada, { email: 'ada@example.com' });
  }

  @nest.Get('broken')
  @Encode(Note)
  broken() {
    return { text: 1 };
  }

  @nest.Delete('notes')
  @nest.HttpCode(204)
  @Encode(Note)
  remove() {}

  @nest.Post('theirs')
  @ApiResponse({ status: 201, type: Theirs })
  theirs(@nest.Body() body: unknown) {
    return body;
  }

  @nest.Get('throws/:what')
  throws(@nest.Param('what') what: string) {
    throw what === 'own'
      ? new nest.HttpException({ mine: 1 }, 409)
      : new nest.ForbiddenException('Not yours');
  }
}

function create(platform: () => any, options: object | null = {}) {
  const context = async (request: any) => ({ user: request.headers.user ?? 'anon' });
  const formats = [k.jsonFormat, xml, queryString];
  const onEncodeError = (error: unknown) => logged.push(error);
  const imports = options
    ? [
        KnotworkModule.forRoot({
          serializer: library(),
          formats,
          context,
          onEncodeError,
          ...options,
        }),
      ]
    : [];
  @nest.Module({ imports, controllers: [Routes] })
  class Root {}
  return NestFactory.create(Root, platform(), { logger: false, abortOnError: false });
}

for (const [name, platform] of Object.entries(platforms)) {
  test(`${name}: a body is read from its bytes, whichever parser has been there`, async () => {
    const app = (await create(platform)).useGlobalPipes(
      new nest.ValidationPipe({ whitelist: true }),
    );
    await serving(app, async (call, url) => {
      const expected = { text: 'é by ada', count: '9007199254740993' };
      const bodies = {
        'application/json': '{"text":"é","count":9007199254740993}',
        'application/vnd.note+json': '{"text":"é","count":9007199254740993}',
        'text/xml; charset=utf-8': '<Note><text>é</text><count>9007199254740993</count></Note>',
        'application/x-www-form-urlencoded': 'text=%C3%A9&count=9007199254740993',
      };
      for (const [type, body] of Object.entries(bodies))
        assert.equal(
          (await call('POST /notes', body, { 'content-type': type, user: 'ada' })).json,
          expected,
          type,
        );
      const headers = { 'content-type': 'application/xml', 'content-encoding': 'gzip' };
      const packed = await fetch(`${url}/notes`, {
        method: 'POST',
        headers,
        body: gzipSync('<Note><text>z</text></Note>'),
      });
      assert.is(await packed.text(), '{"text":"z by anon"}');
      assert.equal((await call('POST /theirs', '{"a":[1]}')).json, { a: [1] });
    });
    await serving(await create(platform, { formats: [jackson()] }), async (call) =>
      assert.is((await call('POST /notes', '{"text":"a","count":null}')).status, 201),
    );
  });

  test(`${name}: every refusal is a problem document, and comes before any effect`, async () =>
    serving(await create(platform, { bodyLimit: 200 }), async (call) => {
      effects = 0;
      const refusals = [
        [400, '{"text":1}'],
        [400, '{"text":"secret'],
        [400, '<Note><text>'],
        [400, ''],
        [413, JSON.stringify({ text: 'x'.repeat(300) })],
        [413, JSON.stringify({ text: 'x'.repeat(2e5) })],
        [413, `<Note>${'x'.repeat(300)}</Note>`],
        [415, 'a', { 'content-type': 'image/png' }],
        [406, '{"text":""}', { accept: 'image/png' }],
      ] as const;
      for (const [status, body, headers] of refusals) {
        const got = await call('POST /notes', body, headers);
        assert.equal(
          [got.status, got.type, got.json.status],
          [status, 'application/problem+json', status],
          body.slice(0, 20),
        );
        assert.not.match(got.text, 'secret');
      }
      const unknown = await call('POST /notes', '{"text":"","x":1}', { accept: 'application/xml' });
      assert.is(unknown.type, 'application/problem+xml');
      assert.match(unknown.text, '<detail>Unknown key at $.x</detail>');
      assert.is(effects, 0);

      logged.length = 0;
      assert.equal((await call('GET /broken')).json, {
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
      });
      assert.instance(logged[0], k.EncodeError);
      assert.is((await call('DELETE /notes')).status, 204);
    }));

  test(`${name}: Nest's own exceptions are problems, unless they have a body or that is off`, async () => {
    await serving(await create(platform), async (call) => {
      assert.equal((await call('GET /throws/usual')).json, {
        type: 'about:blank',
        title: 'Forbidden',
        status: 403,
        detail: 'Not yours',
      });
      assert.equal((await call('GET /throws/own')).json, { mine: 1 });
      assert.is((await call('GET /nowhere')).type, 'application/problem+json');
    });
    await serving(await create(platform, { problems: false }), async (call) => {
      assert.is((await call('GET /throws/usual')).json.statusCode, 403);
      assert.is((await call('POST /notes', '{}')).type, 'application/problem+json');
    });
  });

  test(`${name}: a view for each request, and bounds on an expansion`, async () =>
    serving(await create(platform, { expandLimit: 200 }), async (call) => {
      const usual = await call('GET /author?expand=books');
      assert.equal(
        [usual.json.email, usual.json.books[1].title, usual.headers.get('vary')],
        [undefined, 'Bends', 'Role, Accept'],
      );
      assert.is(
        (await call('GET /author', undefined, { role: 'admin' })).json.email,
        'ada@example.com',
      );
      assert.match(
        (await call('GET /author?expand=books.author.books')).json.detail,
        'Expected one of "books", "books.author", got',
      );
      assert.is((await call('GET /author?expand=books.author')).json.issues[0].code, 'too_large');
    }));
}

test('without the module, the application does not start', async () => {
  const outcome = await create(platforms.express, null).then(
    () => 'It started',
    (error) => error.message,
  );
  assert.match(outcome, /can't resolve dependencies of the Knotwork/);
});

test(`the document keeps the components of @nestjs/swagger`, async () => {
  const app = await create(platforms.express);
  const { paths, components, openapi }: any = completeDocument(
    app,
    SwaggerModule.createDocument(app, new DocumentBuilder().build()),
  );
  assert.is(openapi, '3.1.0');
  assert.equal(Object.keys(components.schemas.Note.properties), ['own']);
  assert.is(
    paths['/notes'].post.responses[201].content['application/json'].schema.$ref,
    '#/components/schemas/Note2',
  );
  assert.is(paths['/notes'].delete.responses[204].content, undefined);
  assert.equal(paths['/author'].get.parameters[0].schema.items.enum, ['books', 'books.author']);
  await app.close();
});

test.run();
