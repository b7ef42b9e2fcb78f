import 'reflect-metadata';
import * as orm from '@mikro-orm/libsql';
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema } from '../support/checks.js';
import { everyFormat } from '../support/every-format.js';

@orm.Entity()
class Tag {
  @orm.PrimaryKey({ type: 'string' }) name!: string;
  @orm.Property({ type: 'string' }) colour!: string;
}

@orm.Entity()
class Author {
  @orm.PrimaryKey({ type: 'integer' }) id!: number;
  @orm.Property({ type: 'string' }) name!: string;
  @orm.OneToMany(() => Book, 'author') books = new orm.Collection<Book>(this);
}

@orm.Entity()
class Book {
  @orm.PrimaryKey({ type: 'integer' }) id!: number;
  @orm.Property({ type: 'string' }) title!: string;
  @orm.ManyToOne(() => Author) author!: Author;
  @orm.ManyToOne(() => Author, { ref: true, nullable: true }) editor!: orm.Ref<Author> | null;
  @orm.ManyToMany(() => Tag) tags = new orm.Collection<Tag>(this);
}

const author = k.relation(Author, { lookup: 'authors' });
const serializer = k.createSerializer().register(
  k.entity(Tag, { name: 'Tag', key: 'name', fields: { name: k.string, colour: k.string } }),
  k.entity(Author, {
    name: 'Author',
    key: 'id',
    fields: { id: k.integer, name: k.string, books: k.array(k.relation(Book)) },
    omit: [],
  }),
  k.entity(Book, {
    name: 'Book',
    key: 'id',
    fields: {
      id: k.integer,
      title: k.string,
      author,
      editor: k.nullable(author),
      tags: k.array(k.relation(Tag, { lookup: 'tags' })),
    },
    omit: [],
  }),
);

let queries = 0;
let db: orm.MikroORM;
const contextOf = (em: orm.EntityManager) => ({
  authors: (ids: number[]) => em.find(Author, ids),
  tags: (names: string[]) => em.find(Tag, names),
});

test.before(async () => {
  const logger = () => void queries++;
  db = await orm.MikroORM.init({
    dbName: ':memory:',
    entities: [Tag, Author, Book],
    debug: ['query'],
    logger,
  });
  await db.schema.createSchema();
  const em = db.em.fork();
  const tags = ['rope', 'sea'].map((name) => em.create(Tag, { name, colour: 'red' }));
  const [ada, eve] = ['Ada', 'Eve'].map((name) => em.create(Author, { name }));
  em.create(Book, { title: 'Knots', author: ada, editor: eve, tags: [tags[0]] });
  em.create(Book, { title: 'Bends', author: ada, editor: null });
  await em.flush();
});
test.after(() => db?.close());

async function written(value: any, type: k.SomeType, expand: string[] = []): Promise<any> {
  const before = queries;
  for (const format of Object.values(everyFormat))
    serializer.encode(value, { type, format, expand });
  assert.ok(serializer.equals(serializer.clone(value, { type }), value, { type }));
  const wire = serializer.toWire(value, { type, expand });
  await new Promise((resolve) => setTimeout(resolve, 20));
  assert.is(queries, before);
  return wire;
}

test('uninitialised references are keys, and collections are left out, without a query', async () => {
  const em = db.em.fork();
  const knots = await em.findOneOrFail(Book, 1);
  const expand = ['author.books', 'editor', 'tags'];
  assert.equal(await written(knots, Book, expand), { id: 1, title: 'Knots', author: 1, editor: 2 });

  const before = queries;
  await em.populate(knots, expand as never[]);
  assert.ok(queries > before);
  assert.equal(await written(knots, Book), {
    id: 1,
    title: 'Knots',
    author: 1,
    editor: 2,
    tags: ['rope'],
  });
  const wire = await written(knots, Book, expand);
  assert.equal(
    [wire.editor, wire.tags],
    [{ id: 2, name: 'Eve' }, [{ name: 'rope', colour: 'red' }]],
  );
  const back: any = serializer.fromWire(wire, { type: Book });
  assert.ok(back.author.books[0] === back && back.author.books[1].author === back.author);
});

test('a collection of references has their keys', async () => {
  const knots = await db.em.fork().findOneOrFail(Book, 1, { populate: ['tags:ref'] });
  assert.equal((await written(knots, Book, ['tags'])).tags, ['rope']);
});

test('what is read can be persisted, and a PATCH refills a collection or leaves it', async () => {
  const sent = { title: 'Hitches', author: 2, editor: 1, tags: ['rope'] };
  let em = db.em.fork();
  const made: any = await serializer.fromWireAsync(sent, {
    type: k.omit(Book, ['id']),
    context: contextOf(em),
  });
  await em.persist(made).flush();
  const { id } = made;
  const load = () => (em = db.em.fork()).findOneOrFail(Book, id, { populate: ['tags'] });
  const book = await load();
  assert.equal(await written(book, Book), { id, ...sent });

  const changes = { author: 1, editor: 2, tags: ['sea'] };
  const patch = (type: any) =>
    serializer.fromWireAsync(changes, { type, context: contextOf(em), into: book });
  assert.instance(
    await patch(k.check(Book, { test: () => false })).catch((error) => error),
    k.DecodeError,
  );
  await em.flush();
  const unchanged = await db.em.fork().findOneOrFail(Book, id, { populate: ['tags'] });
  assert.equal(
    [await written(book, Book), await written(unchanged, Book)],
    [
      { id, ...sent },
      { id, ...sent },
    ],
  );

  const { tags } = book;
  await patch(Book);
  assert.is(book.tags, tags);
  await em.flush();
  assert.equal(await written(await load(), Book), { id, ...sent, ...changes });

  const unloaded = await db.em.fork().findOneOrFail(Book, id);
  badSchema(
    () => serializer.fromWire({ tags: [] }, { type: Book, into: unloaded }),
    /Load it first/,
  );
});

test.run();
