import * as k from 'knotwork';
import { dataContract, javaBeans, jaxb, plainXml, xstream } from 'knotwork/dialects';
import { everyFormat } from '../support/every-format.js';

export class Author {
  declare id: number;
  declare name: string;
  declare email?: string;
  declare books: Book[];
}
export class Book {
  declare id: number;
  declare title: string;
  declare tags: string[];
  declare author: Author;
}

export function library(options: k.RelationOptions = {}, more: k.SerializerOptions = {}) {
  return k.createSerializer(more).register(
    k.entity(Author, {
      name: 'Author',
      key: 'id',
      fields: {
        id: k.integer,
        name: k.string,
        email: k.field(k.optional(k.string), { views: ['admin'] }),
        books: k.array(k.relation(Book, { missing: options.missing })),
      },
    }),
    k.entity(Book, {
      name: 'Book',
      key: 'id',
      fields: {
        id: k.integer,
        title: k.string,
        tags: k.array(k.string),
        author: k.relation(Author, options),
      },
    }),
  );
}

export function shelf() {
  const ada = Object.assign(new Author(), { id: 7, name: 'Ada' });
  ada.books = ['Knots', 'Bends'].map((title, index) =>
    Object.assign(new Book(), { id: index + 1, title, tags: ['rope'], author: ada }),
  );
  return { ada, knots: ada.books[0], bends: ada.books[1] };
}

export const allFormats = {
  ...everyFormat,
  plainXml: plainXml(),
  dataContract: dataContract(),
  xstream: xstream(),
  jaxb: jaxb(),
  javaBeans: javaBeans({ classes: { 'app.Author': 'Author', 'app.Book': 'Book' } }),
};

/** What the command takes for `--codecs`. */
export const serializer = library({ missing: 'stub' });
