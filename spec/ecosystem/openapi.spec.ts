import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as k from 'knotwork';
import { jackson, plainJson } from 'knotwork/dialects';
import { toJsonSchema } from 'knotwork/json-schema';
import { createOpenApi, type OpenApi } from 'knotwork/openapi';
import { toStandardSchema } from 'knotwork/standard-schema';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Author, Book, library, shelf } from '../relations/library.js';
import { badSchema } from '../support/checks.js';
import { ada, Customer, shop } from '../support/shop.js';

const books = library({ keyOnly: ['edit'], required: ['edit'] });
const schemaOf = (part: any) => part.content['application/json'].schema;
const ajv = new Ajv2020({ strict: false, validateFormats: false });
const accepts = (api: OpenApi, part: any, data: unknown) =>
  ajv.validate({ ...schemaOf(part), components: api.components() }, data);

test('each direction has its own fields, bounds and required keys', () => {
  const User = k.object(
    {
      id: k.field(k.integer, { readOnly: true }),
      name: k.check(k.string, { minLength: 2, on: 'read' }),
      password: k.field(k.string, { writeOnly: true }),
      stars: k.field(k.check(k.number, { max: 5 }), { default: 0 }),
      note: k.field(k.nullable(k.string), { views: ['admin'] }),
    },
    { name: 'User' },
  );
  const api = createOpenApi(books);
  api.response(User);
  api.response(User, { view: 'admin' });
  api.requestBody(User);
  api.patchBody(User);
  const [id, name, stars] = [
    { type: 'integer' },
    { type: 'string' },
    { type: 'number', maximum: 5 },
  ];
  const note = { anyOf: [{ type: 'string' }, { type: 'null' }] };
  const input = { name: { ...name, minLength: 2 }, password: { type: 'string' }, stars };
  assert.equal(api.components().schemas, {
    User: { type: 'object', properties: { id, name, stars }, required: ['id', 'name', 'stars'] },
    UserAdmin: {
      type: 'object',
      properties: { id, name, stars, note },
      required: ['id', 'name', 'stars', 'note'],
    },
    UserInput: { type: 'object', properties: input, required: ['name', 'password'] },
    UserPatch: { type: 'object', properties: input },
  });
});

test('a relation is its key, and a record where it may be one', () => {
  const api = createOpenApi(books, { references: 'none' });
  const { knots } = shelf();
  const wires = [[], ['author'], ['author.books']].map((expand) => ({
    part: api.response(Book, { expand }),
    wire: books.toWire(knots, { type: Book, expand }),
    whole: toJsonSchema(books, Book, { expand }),
  }));
  wires.forEach(({ part, whole }, allowed) =>
    wires.forEach(({ wire }, sent) => {
      assert.is(accepts(api, part, wire), sent <= allowed);
      assert.is(ajv.validate(whole, wire), sent <= allowed);
    }),
  );
  assert.equal(Object.keys(api.components().schemas), [
    'Book',
    'BookWithAuthor',
    'Author',
    'BookWithAuthorBooks',
    'AuthorWithBooks',
  ]);
  const [open, edit] = [api.requestBody(Book), api.requestBody(Book, { view: 'edit' })];
  const sent = [wires[0].wire, wires[1].wire, { id: 1, title: '', tags: [] }];
  assert.equal(
    sent.map((wire) => [accepts(api, open, wire), accepts(api, edit, wire)]),
    [
      [true, true],
      [true, false],
      [true, false],
    ],
  );
});

test('components never overwrite each other, and anonymous types stand in place', () => {
  const api = createOpenApi(books, { references: 'none', taken: ['Row'] });
  const Tree: k.Codec<any> = k.object({ below: k.array(() => Tree) });
  const samples = [
    [k.object({ a: k.string }), { a: '' }],
    [k.object({ b: k.integer }, { name: 'Row' }), { b: 1 }],
    [k.object({ c: k.boolean }, { name: 'Row' }), { c: true }],
    [k.pick(Author, ['name']), { name: '' }],
    [Tree, { below: [{ below: [] }] }],
  ] as const;
  const parts = samples.map(([type]) => api.response(type));
  parts.forEach((part, own) =>
    samples.forEach(([, wire], other) => assert.is(accepts(api, part, wire), own === other)),
  );
  assert.equal(Object.keys(api.components().schemas), ['Row2', 'Row3', 'AuthorOnlyName', 'Object']);
});

test('metadata is described where it can occur, and nowhere else', () => {
  const described = (type: k.SomeType, options = {}, serializer = books) => {
    const api = createOpenApi(serializer);
    return JSON.stringify([api.response(type, options), api.components()]);
  };
  assert.not.match(described(Book, { expand: ['author.books'] }), /\$id|\$type|Reference/);
  assert.not.match(described(k.array(Book), { references: 'cycles' }), /\$id|\$type/);
  assert.match(described(k.array(Book)), '"$id"');

  const { knots } = shelf();
  const list: string[] = [];
  const cases = [
    [books, k.array(Book), [knots, knots]],
    [books, k.object({ a: k.array(k.string), b: k.array(k.string) }), { a: list, b: list }],
    [
      books,
      k.array(k.union(k.date, k.bigint, k.set(k.string), Book)),
      [new Date(0), 1n, new Set(['']), knots],
    ],
    [shop, Customer, ada()],
  ] as const;
  for (const [serializer, type, value] of cases) {
    for (const references of ['preserve', 'cycles'] as const) {
      const api = createOpenApi(serializer, { references });
      const wire = serializer.toWire(value as never, { type, references });
      assert.ok(
        accepts(api, api.response(type), wire),
        `${JSON.stringify(wire)} ${ajv.errorsText()}`,
      );
    }
  }
});

test('plainJson() has its own numbers and Maps, and another dialect is refused', () => {
  const type = k.object({ price: k.decimal, big: k.bigint, byName: k.map(k.string, k.date) });
  const format = plainJson();
  const api = createOpenApi(books, { formats: [format] });
  const value = { price: '1.50', big: 5n, byName: new Map([['a', new Date(0)]]) };
  assert.ok(accepts(api, api.response(type), JSON.parse(k.encode(value, { type, format }))));
  assert.not.ok(accepts(api, api.response(type), k.toWire(value, { type })));
  badSchema(
    () => createOpenApi(books, { formats: [jackson()] }),
    /native JSON format and plainJson/,
  );
});

test('the parts make a valid document', async () => {
  const api = createOpenApi(books, { formats: [k.jsonFormat, xml], references: 'none' });
  const Search = k.object({
    q: k.string,
    tag: k.array(k.string),
    price: k.optional(k.object({ max: k.number })),
  });
  const parameters = [
    ...api.parameters(Search),
    api.expandParameter({ type: Book, allow: ['author.books'] }),
  ];
  assert.equal(
    parameters.map(({ name, required, style }) => [name, required, style]),
    [
      ['q', true, undefined],
      ['tag', false, undefined],
      ['price', false, 'deepObject'],
      ['expand', false, undefined],
    ],
  );
  const responses = {
    200: api.response(k.array(Book), { expand: ['author'] }),
    default: api.problem(),
  };
  const paths = { '/': { post: { parameters, requestBody: api.requestBody(Book), responses } } };
  const document = {
    openapi: '3.1.0',
    info: { title: '', version: '' },
    paths,
    components: api.components(),
  };
  assert.equal(await new Validator().validate(document), { valid: true });
});

test('a Standard Schema gives its JSON Schema, in both drafts', () => {
  const type = k.object(
    { at: k.tuple(k.number, k.date), book: Book, id: k.field(k.integer, { readOnly: true }) },
    { name: 'Pin' },
  );
  const { jsonSchema } = (toStandardSchema(books, type) satisfies StandardJSONSchemaV1)[
    '~standard'
  ];
  const wire = {
    at: [1, '2026-01-31T00:00:00Z'],
    book: books.toWire(shelf().knots, { type: Book }),
  };
  for (const [target, validator] of [
    ['draft-2020-12', ajv],
    ['draft-07', new Ajv({ validateFormats: false })],
  ] as const) {
    const [input, output] = [jsonSchema.input({ target }), jsonSchema.output({ target })];
    assert.is(input.type, 'object');
    const verdicts = [wire, { ...wire, at: ['', 1] }].map((each) =>
      validator.validate(input, each),
    );
    assert.equal([...verdicts, validator.validate(output, wire)], [true, false, false]);
  }
  badSchema(() => jsonSchema.input({ target: 'openapi-3.0' }), /draft-07/);
});

test.run();
