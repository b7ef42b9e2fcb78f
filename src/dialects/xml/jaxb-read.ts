import type { Shape } from '../../index.js';
import { escapeKey, innermost, quote, select } from '../../formats/index.js';
import { readXmlScalar, type XmlElement } from '../../formats/xml/index.js';
import { attributeOf, hasText, type Input } from './input.js';
import { type JaxbMapping, type Layout, type Placed, WRAPPER } from './jaxb-mapping.js';
import { readTyped, XSI } from './jaxb-scalars.js';
import { alternatives, ANY, isKeyed, isNullable, isOpen, type List } from './shapes.js';
import { type Bag, getOwn, setOwn } from './wire.js';

const XML = 'http://www.w3.org/XML/1998/namespace';
const NO_WRAPPER = 'Expected a wrapper with an id and one element, or with only a ref,';
const WRAPPER_FIX = 'The option wrapped lists the types that have one; ids is for @XmlID.';
const NO_FIELDS: Layout = { fields: [], byName: new Map(), id: undefined };

/** Reads a JAXB document as wire data. What is not as its type expects is left for the engine to refuse. */
export class JaxbReader {
  /** The objects with an id, as they were read: one in an unknown field may be reached twice. */
  readonly #defined = new Map<XmlElement, Bag>();
  readonly #deferred = new Map<unknown, XmlElement>();
  readonly #idNames: string[];
  #deferring = true;

  constructor(
    readonly mapping: JaxbMapping,
    readonly input: Input,
  ) {
    this.#idNames = mapping.idNames();
  }

  document(): unknown {
    const wire = this.#value(this.input.root, this.input.context.shape, true);
    this.#deferring = false;
    for (const { $id } of this.mapping.options.ids ? [] : this.#defined.values()) {
      const twin = this.#deferred.get($id);
      if (twin) this.input.refuse(twin, 'duplicate_id', `The id ${quote($id)} is defined again`);
    }
    return wire;
  }

  /** `named` says that the element's name may be that of its type. */
  #value(element: XmlElement, declared: Shape, named = false, placed?: Placed): unknown {
    if (/^\s*(true|1)\s*$/.test(attributeOf(element, 'nil', XSI) ?? '')) {
      if (!element.children.length && !hasText(element)) return null;
      this.input.refuse(element, 'invalid_metadata', 'Expected nothing in an element that is nil');
    }
    const shape = innermost(declared);
    if (shape.kind === 'list')
      return hasText(element) ? element.text : this.#items(element, shape, placed);
    if (placed?.idref) return { $ref: this.#text(element).trim() };
    const wrapped = isOpen(declared)
      ? this.mapping.mayWrap(declared) && isWrapper(element)
      : this.mapping.wraps(shape);
    return wrapped ? this.#wrapper(element, declared) : this.#content(element, declared, named);
  }

  #wrapper(outer: XmlElement, declared: Shape): unknown {
    const nested =
      !outer.attributes.length && outer.children.length === 1 && outer.children[0].name === WRAPPER;
    const element = nested ? outer.children[0] : outer;
    const [id, $ref] = ['id', 'ref'].map((name) => attributeOf(element, name)?.trim());
    const expected = $ref === undefined ? 1 : 0;
    if (
      (id === undefined) === ($ref === undefined) ||
      element.children.length !== expected ||
      hasText(element)
    )
      this.input.refuse(element, 'invalid_metadata', NO_WRAPPER, WRAPPER_FIX);
    return $ref === undefined ? this.#content(element.children[0], declared, true, id) : { $ref };
  }

  #content(element: XmlElement, declared: Shape, named: boolean, id?: string): unknown {
    const known = this.#defined.get(element);
    if (known) return known;
    const { context } = this.input;
    const expected = innermost(declared);
    const stated = attributeOf(element, 'type', XSI)
      ?.trim()
      .replace(/^[^:]*:/, '');
    const name = stated ?? (named ? element.name : undefined);
    const type = name === undefined ? undefined : this.mapping.typeNamed(name, declared);
    if (type && stated !== undefined && innermost(type).kind !== 'struct') {
      const $value = readXmlScalar(this.#text(element), type);
      return type.kind === 'enum' && expected.kind !== 'any'
        ? $value
        : { $type: type.name, $value };
    }
    if (expected.kind === 'scalar' || expected.kind === 'enum')
      return element.children.length ? {} : readXmlScalar(element.text, declared);
    if (stated !== undefined && !type) {
      const wire = isOpen(declared)
        ? readTyped(stated, this.#text(element), declared, context)
        : undefined;
      const reason = `Expected a known type and a value of it, got xsi:type ${quote(stated)}`;
      return wire ?? this.input.refuse(element, 'unknown_type', reason);
    }
    const hint = expected.xml?.name;
    if (
      !type &&
      hint !== undefined &&
      (element === this.input.root || id !== undefined) &&
      element.name !== hint
    )
      this.input.refuse(element, 'invalid_value', `Expected <${hint}>, got ${quote(element.name)}`);

    const $type = type?.kind === 'struct' && type.class ? type.name : undefined;
    const bare =
      !element.children.length && element.attributes.every(({ namespace }) => namespace === XSI);
    const objects = alternatives(declared).some(({ kind }) => kind === 'struct');
    if (bare && isOpen(declared) && !$type && id === undefined && (!objects || hasText(element)))
      return readXmlScalar(element.text, declared);
    const wire: Bag = {};
    if (id !== undefined) wire.$id = id;
    if ($type !== undefined && type !== expected) wire.$type = $type;
    const shape = select(context, declared, wire, (key) => textAt(element, key));
    if (shape.kind === 'struct' && shape.abstract) {
      const reason = `Expected the xsi:type of a subclass of ${shape.name}`;
      this.input.refuse(element, 'unknown_type', reason);
    }
    if (isKeyed(shape))
      return hasText(element) ? element.text : this.#keyed(element, shape.rest, wire);
    const layout = shape.kind === 'struct' ? this.mapping.layout(shape) : NO_FIELDS;
    if (hasText(element) && !layout.fields.some(({ place }) => place === 'text')) {
      if (bare) return element.text;
      wire['#text'] = element.text;
    }
    this.#fields(element, shape, layout, wire);
    const own =
      layout.id &&
      (layout.id.place === 'text' ? element.text.trim() : peek(element, layout.id.name));
    if (own !== undefined) wire.$id = own;
    if (wire.$id !== undefined) this.#defined.set(element, wire);
    return wire;
  }

  #fields(element: XmlElement, shape: Shape, layout: Layout, wire: Bag): void {
    const rest = shape.kind === 'struct' ? shape.rest : shape.kind === 'json' ? shape : ANY;
    const gathered = new Set<string>();
    const add = (key: string, value: unknown, gather: boolean): void => {
      const earlier = getOwn(wire, key);
      if (gather && gathered.has(key)) (earlier as unknown[]).push(value);
      else if (earlier === undefined) setOwn(wire, key, gather ? [value] : value);
      else if (shape.kind === 'struct')
        this.input.refuse(element, 'duplicate_entry', `Expected ${quote(key)} once`);
      else if (gathered.has(key)) (earlier as unknown[]).push(value);
      else {
        setOwn(wire, key, [earlier, value]);
        gathered.add(key);
      }
      if (gather) gathered.add(key);
    };

    for (const { namespace, name, value } of element.attributes) {
      const placed = layout.byName.get(namespace === XML ? `xml:${name}` : name);
      if (namespace && !(namespace === XML && placed)) continue;
      add(
        placed?.field.name ?? name,
        placed ? fromText(value, placed) : readXmlScalar(value, rest ?? ANY),
        false,
      );
    }
    const own = shape.xml?.namespace;
    for (const child of element.children) {
      const foreign = own !== undefined && child.namespace !== '' && child.namespace !== own;
      const placed = foreign ? undefined : layout.byName.get(child.name);
      if (placed) {
        const { field, place, item } = placed;
        const one = item !== undefined && place !== 'element';
        const inner = one ? { ...placed, field: { ...field, xml: undefined } } : placed;
        add(field.name, this.#value(child, one ? item : field.shape, false, inner), one);
      } else if (rest && !foreign)
        add(child.name, this.#value(child, rest), child.name === WRAPPER);
      else {
        if (!foreign) this.#assertNoItem(child, layout);
        this.#defer(child);
        // The engine decides what an unknown key means, and needs no value for that.
        if (!rest)
          setOwn(
            wire,
            foreign ? `{${child.namespace.slice(0, 100)}}${child.name}` : child.name,
            null,
          );
      }
    }
    for (const placed of layout.fields) {
      if (getOwn(wire, placed.field.name) !== undefined) continue;
      const value =
        placed.place === 'text' && element.text
          ? fromText(this.#text(element), placed)
          : whenAbsent(placed);
      if (value !== undefined) setOwn(wire, placed.field.name, value);
    }
  }

  /** An item of an unwrapped list with a wrapper too few or too many would pass for an unknown field. */
  #assertNoItem(element: XmlElement, layout: Layout): void {
    const { mapping, input } = this;
    for (const { name, place, item } of layout.byName.values()) {
      if (place !== 'unwrapped' || !item) continue;
      if (element.name === WRAPPER && alternatives(item).some(({ kind }) => kind === 'struct'))
        input.refuse(element, 'invalid_metadata', `Expected <${name}>, got a wrapper`, WRAPPER_FIX);
      const type = mapping.typeNamed(element.name, item);
      if (type?.kind !== 'struct' || !mapping.wraps(type) || isWrapper(element)) continue;
      if (!hasText(element) || mapping.layout(type).fields.some((each) => each.place === 'text'))
        input.refuse(element, 'invalid_metadata', NO_WRAPPER, WRAPPER_FIX);
    }
  }

  #items(element: XmlElement, { collection, items }: List, placed?: Placed): unknown[] {
    const hint = placed?.field.xml?.item;
    const inner = placed?.idref ? placed : undefined;
    return element.children.map((child, index) => {
      const declared = items[index] ?? items[0];
      if (collection === 'map') {
        const shapes = (declared as List).items;
        return this.#entry(child).map((part, side) =>
          part ? this.#value(part, shapes[side]) : null,
        );
      }
      if (hint !== undefined && child.name !== hint && child.name !== WRAPPER)
        this.input.refuse(child, 'invalid_value', `Expected <${hint}>, got ${quote(child.name)}`);
      return this.#value(child, declared, hint === undefined, inner);
    });
  }

  #keyed(element: XmlElement, rest: Shape, wire: Bag): Bag {
    for (const child of element.children) {
      const [key, value] = this.#entry(child);
      if (!key) this.input.refuse(child, 'missing_field', 'Expected a <key> in the entry');
      const name = escapeKey(this.#text(key));
      if (Object.hasOwn(wire, name))
        this.input.refuse(key, 'duplicate_entry', `Expected the key ${quote(key.text)} once`);
      setOwn(wire, name, value ? this.#value(value, rest) : null);
    }
    return wire;
  }

  /** The key and the value of a Map's entry. JAXB leaves out one that is null. */
  #entry(element: XmlElement): (XmlElement | undefined)[] {
    const parts = ['key', 'value'].map((name) =>
      element.children.find((child) => child.name === name),
    );
    if (
      element.name !== 'entry' ||
      hasText(element) ||
      parts.filter(Boolean).length < element.children.length
    )
      this.input.refuse(element, 'invalid_value', 'Expected an <entry> with a <key> and a <value>');
    return parts;
  }

  #text(element: XmlElement): string {
    if (element.children.length)
      this.input.refuse(element, 'invalid_type', 'Expected text, got elements');
    return element.text;
  }

  /** Keeps the definitions in an element that no field reads. */
  #defer(element: XmlElement): void {
    if (!this.#deferring) return;
    const wrapper = !this.mapping.options.ids && isWrapper(element);
    const ids = wrapper
      ? [attributeOf(element, 'id')?.trim()]
      : this.#idNames.map((name) => peek(element, name));
    for (const id of new Set(ids)) {
      if (id === undefined) continue;
      this.#deferred.set(id, element);
      this.input.context.defer(id, undefined, (shape) => this.#value(element, shape));
    }
    for (const child of element.children) this.#defer(child);
  }
}

/** Tells a wrapper by its looks, where the declared type does not. */
function isWrapper({ name, attributes, children }: XmlElement): boolean {
  if (name === WRAPPER) return attributes.some((each) => ['id', 'ref'].includes(each.name));
  const only = attributes.length === 1 ? attributes[0].name : undefined;
  return only === 'ref' ? !children.length : only === 'id' && children.length === 1;
}

function textAt(element: XmlElement, key: string): string | undefined {
  return attributeOf(element, key) ?? element.children.find(({ name }) => name === key)?.text;
}

function peek(element: XmlElement, key: string): string | undefined {
  return textAt(element, key)?.trim();
}

function fromText(text: string, { field, idref, item }: Placed): unknown {
  if (!idref) return readXmlScalar(text, field.shape);
  return item ? (text.match(/\S+/g) ?? []).map(($ref) => ({ $ref })) : { $ref: text.trim() };
}

/** JAXB writes nothing for a null, an empty list with no element of its own, or empty text. */
function whenAbsent({ field, place, item }: Placed): unknown {
  if (field.readOnly) return undefined;
  if (item && place !== 'element') return field.optional && !field.default ? undefined : [];
  if (field.optional) return undefined;
  return place === 'text' ? '' : isNullable(field.shape) ? null : undefined;
}
