/*
 * Times what each of two NestJS interceptors does to a handler's result, up to the text of the response.
 * It prints the table, and writes it into docs/. Usage: npm run bench:nest
 */
import 'reflect-metadata';
import { strictEqual } from 'node:assert';
import { ClassSerializerInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import * as transformerPackage from 'class-transformer';
import * as k from 'knotwork';
import { careful, type Contender, measure, plain, ratio } from './measure.js';
import { publish } from './publish.js';

class Author {
  email = 'ada@example.com';
  constructor(
    readonly id: number,
    readonly name = `Author ${id}`,
  ) {}
}
class Book {
  added = new Date('2026-01-31T12:00:00Z');
  price = '19.90';
  authorId: number;
  constructor(
    readonly id: number,
    readonly title: string,
    readonly author: Author,
  ) {
    this.authorId = author.id;
  }
}
transformerPackage.Exclude()(Author.prototype, 'email');
transformerPackage.Exclude()(Book.prototype, 'authorId');

const serializer = k.createSerializer().register(
  k.entity(Author, { name: 'Author', key: 'id', fields: { id: k.integer, name: k.string } }),
  k.entity(Book, {
    name: 'Book',
    key: 'id',
    fields: {
      id: k.integer,
      title: k.string,
      price: k.decimal,
      added: k.date,
      author: k.relation(Author, { foreignKey: 'authorId' }),
    },
  }),
);
const theirs = new ClassSerializerInterceptor(new Reflector(), { transformerPackage });
const call = { type: k.array(Book), expand: ['author'], references: 'none' } as const;
const sorted = (text: string) => k.encode(JSON.parse(text), { canonical: true });

const rows = [1, 20, 1000].map((length) => {
  const books = Array.from({ length }, (_, id) => new Book(id, `Book ${id}`, new Author(id % 50)));
  const ours = () => serializer.encode(books, call);
  const prove = (text: string) => strictEqual(sorted(text), sorted(ours()));
  const contenders: Contender[] = [
    { name: 'Knotwork', run: ours, prove },
    { name: 'Nest', run: () => JSON.stringify(theirs.serialize(books, {})), prove },
  ];
  const ratios = [careful, plain].map((harness) => {
    const [knotwork, nest] = measure(contenders, harness);
    strictEqual(nest.fails ?? nest.loses, undefined);
    return `${ratio(nest, knotwork).toFixed(1)}x`;
  });
  return `| ${length} | ${ours().length} | ${ratios.join(' | ')} |`;
});
const head = '| Books | Bytes | Careful harness | Plain harness |\n| --: | --: | --: | --: |';
await publish('docs/performance.md', 'nest', [head, ...rows].join('\n'));
