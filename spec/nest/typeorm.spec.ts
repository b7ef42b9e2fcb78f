import 'reflect-metadata';
import * as k from 'knotwork';
import { typeormRelations } from 'knotwork/typeorm';
import * as orm from 'typeorm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { everyFormat } from '../support/every-format.js';

@orm.Entity()
class Press {
  @orm.PrimaryColumn('text') code!: string;
  @orm.Column('text') city!: string;
}

@orm.Entity()
class Author {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column('text') name!: string;
  @orm.OneToMany(() => Book, (book) => book.author) books!: Book[];
  @orm.OneToMany(() => Book, (book) => book.editor, { lazy: true }) edited!: Promise<Book[]>;
}

@orm.Entity()
class Book {
  @orm.PrimaryGeneratedColumn() id!: number;
  @orm.Column('text') title!: string;
  @orm.ManyToOne(() => Author, (author) => author.books) author!: Author;
  @orm.ManyToOne(() => Press, { eager: true }) press!: Press;
  @orm.ManyToOne(() => Author, (author) => author.edited, { lazy: true })
  editor!: Promise<Author | null>;
  @orm.RelationId('editor') editorId!: number | null;
}

const related = { lookup: 'authors', missing: 'stub' } as const;
const serializer = k.createSerializer().register(
  k.entity(Press, { name: 'Press', key: 'code', fields: { code: k.string, city: k.string } }),
  k.entity(Author, {
    name: 'Author',
    key: 'id',
    fields: {
      id: k.integer,
      name: k.string,
      books: k.array(k.relation(Book)),
      edited: k.array(k.relation(Book)),
    },
    omit: [],
  }),
  k.entity(Book, {
    name: 'Book',
    key: 'id',
    fields: {
      id: k.integer,
      title: k.string,
      author: k.relation(Author, related),
      press: k.relation(Press, { missing: 'stub' }),
      editor: k.nullable(k.relation(Author, { ...related, foreignKey: 'editorId' })),
    },
    omit: ['editorId'],
  }),
);

let queries = 0;
const logger = new (class extends orm.AdvancedConsoleLogger {
  override logQuery() {
    queries++;
  }
})();
const db = new orm.DataSource({
  type: 'sqljs',
  entities: [Press, Author, Book],
  synchronize: true,
  logger,
});
const { manager } = db;
const context = { authors: (ids: number[]) => manager.findBy(Author, { id: orm.In(ids) }) };

test.before(async () => {
  await db.initialize();
  const press = await manager.save(Press, { code: 'P', city: 'Ely' });
  const [author, eve] = await manager.save(Author, [{ name: 'Ada' }, { name: 'Eve' }]);
  for (const [title, editor] of [
    ['Knots', eve],
    ['Bends', null],
  ] as const)
    await manager.save(Object.assign(manager.create(Book, { title, author, press }), { editor }));
});
test.after(() => db.destroy());

/** A value's wire data, after it has been written, cloned and compared without a query. */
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

test('eager, lazy and unloaded relations are written without a query', async () => {
  const [knots, bends] = await manager.find(Book);
  assert.equal(await written([knots, bends], k.array(Book)), [
    { id: 1, title: 'Knots', press: 'P', editor: 2 },
    { id: 2, title: 'Bends', press: 'P', editor: null },
  ]);
  const all = ['author', 'press', 'editor.edited'];
  assert.equal(await written(knots, Book, all), {
    id: 1,
    title: 'Knots',
    press: { code: 'P', city: 'Ely' },
    editor: 2,
  });

  const before = queries;
  const eve = await knots.editor;
  assert.ok(queries > before);
  assert.equal((await written(knots, Book, all)).editor, { id: 2, name: 'Eve' });
  await eve!.edited;
  assert.is((await written(knots, Book, all)).editor.edited[0].title, 'Knots');
});

test('the rows of a join, each an instance of its own, are read as one graph', async () => {
  const expand = ['author.books', 'editor'];
  const books = await manager.find(Book, { relations: typeormRelations(expand) });
  assert.is.not(books[0].author.books[0], books[0]);
  const back = serializer.fromWire(await written(books, k.array(Book), expand), {
    type: k.array(Book),
  });
  assert.ok(back[0].author === back[1].author && back[0].author.books.includes(back[1]));
  assert.is((await back[0].editor)!.name, 'Eve');
});

test('relation ids and a partial select', async () => {
  for (const loadRelationIds of [true, { disableMixedMap: true }]) {
    const ada = await manager.findOne(Author, { where: { id: 1 }, loadRelationIds });
    assert.equal((await written(ada, Author, ['books'])).books, [1, 2]);
  }
  const names = await manager.find(Author, { select: { name: true } });
  assert.equal(await written(names, k.array(k.pick(Author, ['name']))), [
    { name: 'Ada' },
    { name: 'Eve' },
  ]);
});

test('what is read can be saved, and a refused PATCH loads nothing', async () => {
  const sent = { title: 'Hitches', author: 2, press: 'P', editor: 1 };
  const { id } = await manager.save(
    await serializer.fromWireAsync(sent, { type: k.omit(Book, ['id']), context }),
  );
  const load = () => manager.findOneOrFail(Book, { where: { id }, relations: { author: true } });
  const book = await load();
  assert.equal(await written(book, Book), { id, ...sent });

  const before = queries;
  const never = k.check(Book, { test: () => false });
  assert.throws(
    () => serializer.fromWire({ editor: 2 }, { type: never, into: book }),
    /valid value/,
  );
  assert.equal([await written(book, Book), queries], [{ id, ...sent }, before]);

  await manager.save(
    await serializer.fromWireAsync(
      { author: 1, editor: null },
      { type: Book, context, into: book },
    ),
  );
  assert.equal(await written(await load(), Book), { id, ...sent, author: 1, editor: null });
});

test.run();
