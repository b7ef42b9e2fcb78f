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
import { Books, serializer } from '../examples/nest/codecs.js';
import { Author, Book } from '../examples/nest/entities.js';
import { careful, type Contender, measure, plain, ratio } from './measure.js';
import { publish } from './publish.js';

const { Exclude } = transformerPackage;
Exclude()(Author.prototype, 'email');
Exclude()(Book.prototype, 'authorId');
const theirs = new ClassSerializerInterceptor(new Reflector(), { transformerPackage });

/** A book of the example, as TypeORM loads it with its author. */
function book(id: number): Book {
  const author = { id: id % 50, name: `Author ${id % 50}`, email: 'ada@example.com' };
  return Object.assign(new Book(), {
    id,
    title: `Book ${id}`,
    price: '19.90',
    added: new Date('2026-01-31T12:00:00Z'),
    authorId: author.id,
    author: Object.assign(new Author(), author),
  });
}

const list = (length: number) => Array.from({ length }, (_, id) => book(id));
const responses: [string, Book | Book[], k.SomeType][] = [
  ['One book', book(0), Book],
  ['A list of 1', list(1), Books],
  ['A list of 20', list(20), Books],
  ['A list of 1,000', list(1000), Books],
];

const sorted = (text: string) => k.encode(JSON.parse(text), { canonical: true });
// Taking the size flattens a string that was built by joining, as sending it would.
const flat = (text: string) => (Buffer.byteLength(text), text);

const rows = responses.map(([title, value, type]) => {
  const call = { type, expand: ['author'], references: 'none' } as const;
  const ours = () => flat(serializer.encode(value, call));
  const prove = (text: string) => strictEqual(sorted(text), sorted(ours()));
  const contenders: Contender[] = [
    { name: 'Knotwork', run: ours, prove },
    { name: 'Nest', run: () => flat(JSON.stringify(theirs.serialize(value, {}))), prove },
  ];
  const ratios = [careful, plain].map((harness) => {
    const [knotwork, nest] = measure(contenders, harness);
    strictEqual(nest.fails ?? nest.loses, undefined);
    return `${ratio(nest, knotwork).toFixed(1)}x`;
  });
  return `| ${title} | ${ours().length} | ${ratios.join(' | ')} |`;
});
const head = '| Response | Bytes | Careful harness | Plain harness |\n| --- | --: | --: | --: |';
await publish('docs/performance.md', 'nest', [head, ...rows].join('\n'));
