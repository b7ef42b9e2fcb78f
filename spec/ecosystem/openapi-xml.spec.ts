/* The elements that OpenAPI's `xml` keyword promises are those that are written. */
import * as k from 'knotwork';
import { createOpenApi } from 'knotwork/openapi';
import { parseXml, xml, type XmlElement } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Author, Book, library, shelf } from '../relations/library.js';

const serializer = library();

function assertDescribes(value: unknown, type: k.SomeType, expand?: string[]) {
  const api = createOpenApi(serializer, { formats: [xml], references: 'none' });
  const { content } = api.response(type, { expand }) as any;
  const { schemas } = api.components();

  /** A schema with its pointer followed, and with the first of its forms. */
  function resolved({ $ref, anyOf, ...own }: any): any {
    const other = $ref ? schemas[$ref.split('/').at(-1)] : anyOf?.[0];
    const base = other ? resolved(other) : {};
    return { ...base, ...own, xml: { ...base.xml, ...own.xml } };
  }

  function check(element: XmlElement, given: unknown, key?: string) {
    const { xml: hints, items, properties } = resolved(given);
    assert.is(element.name, hints.name ?? key);
    assert.is(!!hints.wrapped, !!items, `<${element.name}> wraps its items`);
    for (const child of element.children)
      if (items) check(child, items);
      else check(child, properties[child.name], child.name);
  }

  const text = serializer.encode(value, { type, expand, format: xml, references: 'none' });
  check(parseXml(text, serializer.limits), content['application/xml'].schema);
}

test('relations, as keys and as records', () => {
  const { ada } = shelf();
  assertDescribes(ada, Author);
  assertDescribes(ada, Author, ['books.author']);
  assertDescribes(ada.books, k.array(Book), ['author']);
});

test('roots and items that have no class', () => {
  const Size = k.enumeration({ S: 's', M: 'm' }, { name: 'Size' });
  const Row = k.object({
    sizes: k.array(Size),
    days: k.array(k.date),
    grid: k.array(k.array(k.integer)),
  });
  const row = { sizes: ['s'], days: [new Date(0)], grid: [[1, 2]] };
  assertDescribes(row, Row);
  assertDescribes([row], k.array(Row));
  assertDescribes('a', k.string);
});

test.run();
