import { clip } from '../../errors.js';
import { innermost } from '../../shapes/inspect.js';
import { escapeKey, getOwn, setOwn } from '../../shapes/keys.js';
import { ANY } from '../../shapes/select.js';
import type { Bag, ListShape, Shape } from '../../shapes/shape.js';
import { isBlank } from './characters.js';
import { type FieldLayout, isOpen, type Layout, layoutOf } from './layout.js';
import { type Metadata, metadataOf } from './metadata.js';
import { readScalar } from './scalars.js';
import type { XmlElement } from './tree.js';

/** What reading an object's keys needs of the reader of the whole document. */
export interface ElementReader {
  value(element: XmlElement, declared: Shape, typeNamed?: boolean, item?: string): unknown;
  /** Keeps the definitions in an element that no field reads. */
  defer(element: XmlElement): void;
  refuse(element: XmlElement, reason: string, code: 'invalid_type'): never;
}

/** Gathers the keys of one wire object from an element's attributes, children and text. */
export class KeysReader {
  readonly #layout: Layout | undefined;
  /** The shape of undeclared keys, if they are data. */
  readonly #rest: Shape | undefined;
  /** The keys whose values are gathered in an array: unwrapped lists, and whatever is repeated. */
  #gathered: Set<string> | undefined;

  constructor(
    readonly reader: ElementReader,
    readonly shape: Shape,
    readonly wire: Bag,
  ) {
    this.#layout = shape.kind === 'struct' ? layoutOf(shape) : undefined;
    this.#rest = shape.kind === 'struct' ? shape.rest : shape.kind === 'json' ? shape : ANY;
  }

  /** Returns the wire object, or the text of an element that has nothing else and no field for it. */
  read(element: XmlElement, { data, reserved }: Metadata, text: string): unknown {
    if (data) for (const { name, value } of data) this.#attribute(name, value);
    for (const { name, value } of reserved ?? []) {
      if (this.#layout?.byName.has(name)) this.#attribute(name, value);
    }
    for (const child of element.children) this.#child(child);
    if (this.#imply(element, text) || isBlank(text)) return this.wire;
    if (!element.children.length && !data) return text;
    this.#add('#text', text);
    return this.wire;
  }

  #attribute(name: string, value: string): void {
    const [each, key] = this.#layout?.byName.get(name) ?? [undefined, name];
    this.#add(key, readScalar(value, each?.field.shape ?? this.#rest ?? ANY));
  }

  #child(child: XmlElement): void {
    const { reader, shape, wire } = this;
    const meta = metadataOf(child);
    const name = meta.key ?? child.name;
    const namespace = shape.xml?.namespace;
    const foreign =
      namespace !== undefined && child.namespace !== '' && child.namespace !== namespace;
    const known = foreign ? undefined : this.#layout?.byName.get(name);
    if (known) {
      const [each, key] = known;
      const item = unwrappedItem(each, meta, getOwn(wire, key));
      return this.#add(
        key,
        reader.value(child, item ?? each.field.shape, false, each.item),
        !!item,
      );
    }
    const key = shape.kind === 'json' ? name : escapeKey(name);
    const hidden = shape.kind === 'struct' && shape.declared.has(name);
    if (this.#rest && !foreign && !hidden) return this.#add(key, reader.value(child, this.#rest));
    reader.defer(child);
    // The engine decides what an unknown key means, and needs no value for that.
    if (!foreign || !this.#rest)
      setOwn(wire, foreign ? `{${clip(child.namespace, 100)}}${name}` : key, null);
  }

  /** Sets the fields that have no element or attribute of their own. Returns whether one took the text. */
  #imply(element: XmlElement, text: string): boolean {
    let taken = false;
    for (const { field, place } of this.#layout?.implied ?? []) {
      if ([field.name, ...field.aliases].some((key) => getOwn(this.wire, key) !== undefined))
        continue;
      if (place === 'text' && (element.children.length ? !isBlank(text) : text)) {
        if (element.mixed)
          this.reader.refuse(
            element,
            'Expected text, got text with elements in it',
            'invalid_type',
          );
        setOwn(this.wire, field.name, readScalar(text, field.shape));
        taken = true;
      } else if (!field.optional && !field.readOnly) {
        setOwn(this.wire, field.name, place === 'text' ? '' : []);
      }
    }
    return taken;
  }

  #add(key: string, value: unknown, gather = false): void {
    const earlier = getOwn(this.wire, key);
    if (this.#gathered?.has(key)) (earlier as unknown[]).push(value);
    else if (earlier === undefined && !gather) setOwn(this.wire, key, value);
    else {
      setOwn(this.wire, key, earlier === undefined ? [value] : [earlier, value]);
      (this.#gathered ??= new Set()).add(key);
    }
  }
}

/** The shape of an element as an item of an unwrapped list, unless it is the whole field. */
function unwrappedItem(
  { field, place }: FieldLayout,
  meta: Metadata,
  earlier: unknown,
): Shape | undefined {
  if (place !== 'unwrapped' || meta.wrapped) return undefined;
  const { items } = innermost(field.shape) as ListShape;
  const item = items[(earlier as unknown[] | undefined)?.length ?? 0] ?? items[0];
  // A program that knew no hints has marked the wrapper as it marks any list.
  return meta.type === 'array' && !isOpen(item) ? undefined : item;
}
