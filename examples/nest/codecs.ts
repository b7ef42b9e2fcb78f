import * as k from 'knotwork';
import { Author, Book } from './entities.js';

const text = k.check(k.string, { minLength: 1, maxLength: 200, on: 'read' });
const assigned = { readOnly: ['edit'] };

/** Under the view `edit`, a client sets no id, and names an author by key. */
export const serializer = k.createSerializer({ views: ['edit'] }).register(
  k.entity(Author, {
    name: 'Author',
    key: 'id',
    fields: {
      id: k.field(k.integer, assigned),
      name: text,
      email: k.field(k.nullable(k.string), { views: ['edit'], default: null }),
      books: k.field(k.array(k.relation(Book)), assigned),
    },
    omit: [],
  }),
  k.entity(Book, {
    name: 'Book',
    key: 'id',
    fields: {
      id: k.field(k.integer, assigned),
      title: text,
      price: k.decimal,
      added: k.field(k.date, assigned),
      author: k.relation(Author, {
        foreignKey: 'authorId',
        lookup: 'authors',
        keyOnly: ['edit'],
        required: true,
      }),
    },
    omit: ['authorId'],
    allocate: () => new Book(),
  }),
);

export const Search = k.object({
  author: k.array(k.integer),
  limit: k.field(k.check(k.integer, { min: 1, max: 100 }), { default: 20 }),
});

export const Books = k.array(Book);
