import { innermost } from '../../shapes/inspect.js';
import { ANY, select } from '../../shapes/select.js';
import type { Bag, ListShape, Shape } from '../../shapes/shape.js';
import { clip, type IssueCode, quote } from '../../errors.js';
import type { ReadContext } from '../format.js';
import { errorAt } from '../position.js';
import { isBlank, unarmour } from './characters.js';
import { isOpen } from './layout.js';
import { isOurs, type Metadata, metadataOf } from './metadata.js';
import { type ElementReader, KeysReader } from './read-keys.js';
import { readBoolean, readNumber, readScalar } from './scalars.js';
import { parseXml, type XmlElement } from './tree.js';

/**
 * Reads an XML document as wire data. An element that is not what its type expects becomes the
 * nearest JSON, so that the engine refuses it in the same words, and at the same path, as in JSON.
 */
export function readXml(text: string, context: ReadContext): unknown {
  return new XmlReader(text, context).document();
}

class XmlReader implements ElementReader {
  /** The elements with an id, as they were read: a definition may be reached again by reference. */
  readonly #defined = new Map<XmlElement, unknown>();
  /** The elements that were handed over to be read on demand. */
  readonly #deferred = new Map<string, XmlElement>();
  /** Containers are returned empty and filled from here, so depth costs no stack. */
  readonly #unfilled: (() => void)[] = [];
  /** Off once the main pass is done, since all that is read later has been handed over already. */
  #deferring = true;

  constructor(
    readonly text: string,
    readonly context: ReadContext,
  ) {}

  document(): unknown {
    let root = parseXml(this.text, this.context.limits);
    if (isOurs(root, 'graph')) {
      const [first, second] = root.children.filter((child) => !isOurs(child, 'defs'));
      if (!first || second) this.refuse(root, 'Expected one root in the graph', 'invalid_metadata');
      for (const child of root.children) if (child !== first) this.defer(child);
      root = first;
    }
    this.#expectName(root, this.context.shape.xml?.name, this.context.shape, 'value');
    const wire = this.#whole(root, this.context.shape, true);
    this.#deferring = false;
    for (const element of this.#deferred.size ? this.#defined.keys() : []) {
      const id = metadataOf(element).id!;
      const twin = this.#deferred.get(id);
      if (twin) this.refuse(twin, `The id ${quote(id)} is defined again`, 'duplicate_id');
    }
    return wire;
  }

  /** Refuses an element that lacks the name that a hint gives it, unless it states what it is. */
  #expectName(
    element: XmlElement,
    name: string | undefined,
    declared: Shape,
    generic: string,
  ): void {
    if (name === undefined || element.name === name || element.name === generic) return;
    const meta = metadataOf(element);
    if ((meta.type ?? this.#impliedType(element, meta, declared, true)) !== undefined) return;
    this.refuse(element, `Expected <${name}>, got <${clip(element.name)}>`, 'invalid_value');
  }

  /** Reads an element and all that is in it. */
  #whole(element: XmlElement, declared: Shape, typeNamed: boolean): unknown {
    const wire = this.value(element, declared, typeNamed);
    for (let fill; (fill = this.#unfilled.pop());) fill();
    return wire;
  }

  defer(element: XmlElement): void {
    if (!this.#deferring) return;
    const { id, type } = metadataOf(element);
    if (id !== undefined) {
      this.#deferred.set(id, element);
      const tag = type === 'array' || type === 'object' ? undefined : type;
      this.context.defer(id, tag, (shape) => this.#whole(element, shape, false));
    }
    for (const child of element.children) this.defer(child);
  }

  /** `typeNamed` says that the element's name may be that of its type. `item` is set if items' are not. */
  value(element: XmlElement, declared: Shape, typeNamed = false, item?: string): unknown {
    const meta = metadataOf(element);
    if (meta.id === undefined) return this.#content(element, meta, declared, typeNamed, item);
    if (!this.#defined.has(element))
      this.#defined.set(element, this.#content(element, meta, declared, typeNamed, item));
    return this.#defined.get(element);
  }

  #content(
    element: XmlElement,
    meta: Metadata,
    declared: Shape,
    typeNamed: boolean,
    item?: string,
  ): unknown {
    const { children } = element;
    const text = meta.escaped ? unarmour(element.text) : element.text;
    const empty = !children.length && isBlank(text);
    if (meta.nil) {
      if (empty) return null;
      this.refuse(element, 'Expected nothing in an element that is nil', 'invalid_metadata');
    }
    if (meta.ref !== undefined)
      return { $ref: meta.ref, $id: meta.id, content: empty && !meta.data ? undefined : null };

    const { kind } = innermost(declared);
    const bare = !children.length && meta.id === undefined;
    if (bare && meta.type === 'number') return readNumber(text);
    if (bare && meta.type === 'boolean') return readBoolean(text);
    if (bare && meta.type === 'string') return text;
    const marked = meta.type === 'array' || meta.type === 'object';
    const $type = marked
      ? undefined
      : (meta.type ?? this.#impliedType(element, meta, declared, typeNamed));
    if (
      bare &&
      !marked &&
      $type === undefined &&
      kind !== 'struct' &&
      kind !== 'list' &&
      !(meta.data && isOpen(declared))
    ) {
      return readScalar(text, declared);
    }

    const head: Bag = {};
    if (meta.id !== undefined) head.$id = meta.id;
    if ($type !== undefined) head.$type = $type;
    const listed = meta.type === 'array' || meta.type === 'Array';
    const peek = (key: string): unknown => this.#peek(element, meta, key, declared);
    let shape = select(this.context, declared, listed ? [] : head, peek);
    // Other programs do not mark a list in a union.
    if (shape.kind === 'any' && kind === 'union' && meta.type === undefined) {
      const list = select(this.context, declared, []);
      if (list.kind === 'list') shape = list;
    }

    if (listed || (shape.kind === 'list' && meta.type !== 'object')) {
      if (!isBlank(text)) return text;
      const $values: unknown[] = [];
      this.#unfilled.push(() => this.#items(children, $values, shape, item));
      return meta.id === undefined && $type === undefined
        ? $values
        : Object.assign(head, { $values });
    }
    if (shape.kind !== 'struct' && shape.kind !== 'json' && !marked) {
      const base = shape.kind === 'convert' ? shape.base : shape.kind === 'any' ? ANY : shape;
      if (children.length === 1 && isOurs(children[0], 'value'))
        return Object.assign(head, { $value: this.value(children[0], base) });
      if (!children.length && (shape.kind !== 'any' || ($type !== undefined && !empty))) {
        return Object.assign(head, { $value: readScalar(text, base) });
      }
    }
    const keys = new KeysReader(this, shape, head);
    if (!children.length) return keys.read(element, meta, text);
    this.#unfilled.push(() => keys.read(element, meta, text));
    return head;
  }

  /** The subclass or union member that `xsi:type`, or the name of a root or an item, selects. */
  #impliedType(
    element: XmlElement,
    meta: Metadata,
    declared: Shape,
    typeNamed: boolean,
  ): string | undefined {
    const name = meta.schemaType ?? (typeNamed ? element.name : undefined);
    if (name === undefined || name === declared.name) return undefined;
    const expected = innermost(declared);
    if (expected.kind !== 'union' && expected.kind !== 'struct') return undefined;
    const actual = select(this.context, expected, { $type: name });
    return actual.kind === 'struct' && actual.class && actual.name === name && actual !== expected
      ? name
      : undefined;
  }

  #peek(element: XmlElement, meta: Metadata, key: string, declared: Shape): string | undefined {
    const attribute = meta.data?.find(({ name }) => name === key);
    if (attribute) return attribute.value;
    // A discriminator may also be the element's own text.
    const place = innermost(declared);
    const own = place.kind === 'union' && place.discriminator === key && element.text;
    const holder =
      element.children.find((child) => (metadataOf(child).key ?? child.name) === key) ??
      (own ? element : undefined);
    return holder && (metadataOf(holder).escaped ? unarmour(holder.text) : holder.text);
  }

  #items(elements: readonly XmlElement[], wire: unknown[], shape: Shape, item?: string): void {
    const { collection, items = [shape.kind === 'json' ? shape : ANY] } =
      shape as Partial<ListShape>;
    if (collection === 'entry' && elements[0]?.name === 'value' && elements[1]?.name === 'key') {
      elements = [...elements].reverse();
    }
    const typeNamed = item === undefined && collection !== 'entry';
    for (const element of elements) {
      const declared = items[wire.length] ?? items[0];
      this.#expectName(element, item, declared, 'item');
      wire.push(this.value(element, declared, typeNamed));
    }
  }

  refuse(element: XmlElement, reason: string, code: IssueCode): never {
    throw errorAt(this.text, element.offset, reason, code);
  }
}
