import { clip, type IssueCode } from '../../../errors.js';
import { escapeKey, getOwn, setOwn } from '../../../shapes/keys.js';
import { ANY } from '../../../shapes/select.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { Attribute } from '../attributes.js';
import { isBlank, unarmour } from '../characters.js';
import type { Namespace, Scope } from '../namespaces.js';
import type { Scanner } from '../scanner.js';
import type { Choice } from './choices.js';
import { type Entry, type Layout, NO_FIELDS, type Placed } from './layout.js';
import { hasNoElement, type Mapping } from './mapping.js';
import { readElement, readInner } from './markup.js';
import { Metadata } from './metadata.js';
import { type Complaint, otherNamespace, soapFault, USE_RAW } from './misreadings.js';
import { type Plan, planOf, typeNamespaces } from './plan.js';

/** What reading an object's fields needs of the reader of the whole document. */
export interface ElementReader {
  readonly scanner: Scanner;
  readonly mapping: Mapping;
  readonly path: (string | number)[];
  /** Set if even an element without attributes may have an id. */
  readonly idsByPosition?: boolean;
  metadata(plan: Plan, named: boolean): Metadata;
  value(plan: Plan, named: boolean, placed?: Placed, choice?: Choice): unknown;
  /** The wire value of text. It is `undefined` if empty text stands for an absent value. */
  parse(text: string, plan: Plan): unknown;
  /** The wire data of a list, or of ids, in text. */
  tokens(text: string, placed: Placed): unknown;
  /** Passes the current element, and keeps the definitions in it. */
  skip(): void;
  refuse(code: IssueCode, reason: string, fix?: string, offset?: number): never;
  /** Refuses the document, at the path of the current object or of one of its keys. */
  complain(code: IssueCode, complaint: Complaint, offset: number, key?: string): never;
  repeated?(key: string, offset: number): void;
  strayChild?(shape: StructShape): void;
  /** Whether an undeclared element of this name is an item of a list, even if it is the only one. */
  isItem?(name: string): boolean;
  /** Whether the current element's raw markup is in an element of its own, as when it is null. */
  hasFallback?(): boolean;
}

/** An item that is absent has to be spelt out. */
export function asItem(wire: unknown): unknown {
  return wire === undefined ? { $type: 'undefined' } : wire;
}

/** A name that would be a field's, but for its namespace. */
type NearMiss = readonly [entry: Entry, name: string, uri: string, offset: number];

/** Gathers the keys of one wire object from an element's attributes, children and text. */
export class FieldsReader {
  readonly #layout: Layout;
  /** The namespaces of the type, and that of the element. */
  readonly #own: readonly string[] | undefined;
  readonly #namespace: Namespace;
  readonly #scope: Scope;
  readonly #offset: number;
  /** Whether any field has been found, and whether any child has not been one. */
  #matched = false;
  #strayed = false;
  /** Whether an unknown child has been kept. */
  #kept = false;
  /** The keys whose values are gathered in an array: unwrapped lists, and whatever is repeated. */
  #gathered: Set<string> | undefined = undefined;
  #nearMisses: Map<Placed, NearMiss> | undefined = undefined;

  constructor(
    readonly reader: ElementReader,
    readonly shape: Shape,
    readonly plan: Plan,
    readonly wire: Bag,
  ) {
    const { scanner, mapping } = reader;
    this.#layout = shape.kind === 'struct' ? mapping.layout(shape) : NO_FIELDS;
    this.#own = mapping.omitsNull
      ? (typeNamespaces(shape) ?? typeNamespaces(plan.declared))
      : shape.xml && typeNamespaces(shape);
    this.#namespace = scanner.namespace;
    this.#scope = scanner.scope;
    this.#offset = scanner.offset;
  }

  /** Returns the wire object, or the text of an element that has nothing else and no field for it. */
  read(meta: Metadata, isRoot: boolean): unknown {
    const { reader, wire } = this;
    const { scanner } = reader;
    const layout = this.#layout;
    const { steps } = layout;
    const rootName = isRoot ? scanner.name : undefined;
    const spare = meta.data.length ? meta.data.filter((each) => !this.#attribute(each)) : meta.data;
    if (layout.text?.raw && !reader.hasFallback?.())
      return this.#finish(spare, readInner(scanner), false);

    let text = '';
    /** How many pieces of the text are not blank. */
    let pieces = 0;
    let children = 0;
    // Fields mostly come in order, and until one does not, none can have been read before.
    for (let next = 0, ordered = true; ; children++) {
      const step = next < steps.length ? steps[next] : undefined;
      const more = scanner.next(step?.entry && step.placed.name);
      if (!scanner.blank) pieces++;
      if (!scanner.blank || layout.text) text += scanner.text;
      if (!more) break;
      const expected = step?.entry && scanner.name === step.placed.name && this.#fits(step.entry);
      const bare = expected && ordered && !step.inherited && !step.placed.unwrapped;
      if (
        bare &&
        step.simple &&
        !scanner.attributes.length &&
        !reader.idsByPosition &&
        !scanner.atChild()
      ) {
        scanner.next();
        wire[step.entry.key] = reader.parse(scanner.text, step.placed.plan);
        this.#matched = true;
        next++;
        continue;
      }
      const entry = this.#child(expected ? step.entry : undefined, !!bare);
      if (!entry) continue;
      if (entry.index < next && !entry.placed.unwrapped) ordered = false;
      next = Math.max(next, entry.index + +!entry.placed.unwrapped);
    }
    if (meta.escaped) text = unarmour(text);

    if (
      layout.text &&
      getOwn(wire, layout.text.field.name) === undefined &&
      (pieces > 1 || (this.#strayed && (!pieces || !steps.length)))
    )
      reader.refuse(
        'invalid_type',
        'Expected text, got text with elements in it',
        USE_RAW,
        this.#offset,
      );
    if (rootName !== undefined && children && !this.#matched) this.#assertRootName(rootName);
    const unqualified = meta.data.some(({ namespace }) => !namespace);
    if (!children && !unqualified && !layout.text) {
      if (pieces) return text;
      if (meta.id === undefined && this.#standsForNothing())
        return this.plan.admitsNull ? null : undefined;
    }
    return this.#finish(spare, children && !pieces ? '' : text, pieces > 0);
  }

  /** Reads an attribute, or returns false if it may yet stand in for an element. */
  #attribute(attribute: Attribute): boolean {
    const { name, namespace, value, offset } = attribute;
    const entries = this.#layout.attributes.get(name);
    const entry = entries?.find((each) => each.namespaces?.includes(namespace) ?? !namespace);
    if (entry) this.#set(entry.key, this.#fromText(value, entry.placed));
    else if (entries) this.#nearMiss(entries[0], name, namespace, offset);
    this.#matched ||= !!entry;
    if (entry || namespace) return true;
    const { shape } = this;
    if (this.#layout.byKey.has(name) || this.#layout.elements.has(name)) return false;
    const rest = this.#rest();
    const hidden = rest && shape.kind === 'struct' && shape.declared.has(name);
    if (!hidden) this.#set(name, (rest ?? ANY_PLAN).parse(value));
    return true;
  }

  #fromText(text: string, placed: Placed): unknown {
    if (placed.raw) return text;
    return placed.list || placed.idref
      ? this.reader.tokens(text, placed)
      : this.reader.parse(text, placed.plan);
  }

  /** Whether the current element is in a namespace that an entry takes. */
  #fits({ namespaces }: Entry): boolean {
    const { scanner, mapping } = this.reader;
    const { namespace } = scanner;
    if (namespaces) return namespaces.includes(namespace.uri);
    if (namespace.uri === '') return true;
    if (this.#own) return this.#own.includes(namespace.uri);
    return (
      namespace === this.#namespace ||
      this.#namespace.uri === mapping.containers ||
      (mapping.loose && !this.#layout.unknown)
    );
  }

  /** The field that the current element is. */
  #find(meta: Metadata): Entry | undefined {
    const { scanner, mapping } = this.reader;
    const { name, prefix } = scanner;
    const { elements, byKey } = this.#layout;
    if (meta.key !== undefined) return byKey.get(meta.key);
    const entries = elements.get(name);
    const entry = entries?.find((each) => this.#fits(each));
    if (entry) return entry;
    if (entries) this.#nearMiss(entries[0], name, scanner.namespace.uri, scanner.offset);
    if (prefix && byKey.has(`${prefix}:${name}`)) return byKey.get(`${prefix}:${name}`);
    const other =
      mapping.loose && !entries
        ? (this.#layout.attributes.get(name)?.[0] ?? byKey.get(name))
        : undefined;
    if (!other || !this.#fits({ ...other, namespaces: undefined })) return undefined;
    // An element beside the attribute of that name, or a kept one that has the key of their list, is unknown.
    const stray =
      other.placed.place === 'unknown'
        ? !meta.wrapped && !meta.form
        : getOwn(this.wire, other.key) !== undefined;
    return stray ? undefined : other;
  }

  #nearMiss(entry: Entry, name: string, uri: string, offset: number): void {
    (this.#nearMisses ??= new Map()).set(entry.placed, [entry, name, uri, offset]);
  }

  /** Reads the current element. `fresh` says that the expected field has no value yet. */
  #child(expected: Entry | undefined, fresh: boolean): Entry | undefined {
    const { reader, wire } = this;
    const { scanner, path } = reader;
    // Only our own attributes bear on which field it is.
    const meta =
      scanner.attributes.length && !reader.mapping.omitsNull
        ? reader.metadata(ANY_PLAN, false)
        : Metadata.NONE;
    const entry = expected && meta.key === undefined ? expected : this.#find(meta);
    if (!entry) return void this.#other(meta);
    const { placed, key, choice } = entry;
    const { plan } = placed;
    this.#matched = true;
    path.push(key);
    const isWhole =
      !placed.unwrapped ||
      meta.wrapped ||
      (entry.whole && !scanner.attributes.length) ||
      (meta.form === 'array' && (!plan.item(0).open || entry.whole));
    if (isWhole) {
      const value = reader.value(plan, false, placed, choice);
      if (fresh && entry === expected) wire[key] = value;
      else this.#set(key, value);
    } else {
      const index = (getOwn(wire, key) as unknown[] | undefined)?.length ?? 0;
      path.push(index);
      this.#gather(
        key,
        asItem(
          reader.value(
            plan.item(index),
            false,
            placed.raw || placed.idref ? placed : undefined,
            choice,
          ),
        ),
      );
      path.pop();
    }
    path.pop();
    return entry;
  }

  /** Reads an element that no field has. */
  #other(meta: Metadata): void {
    const { reader, shape, wire } = this;
    const { scanner } = reader;
    const { unknown } = this.#layout;
    const { uri } = scanner.namespace;
    const name = meta.key ?? scanner.name;
    const foreign = !!this.#own && uri !== '' && !this.#own.includes(uri);
    const hidden = this.#layout.hidden.has(name) && (!foreign || !!unknown);
    const rest = this.#rest();
    const key = shape.kind === 'json' ? name : escapeKey(name);
    const taken =
      this.#layout.keys.has(key) || (shape.kind === 'struct' && shape.declared.has(name));
    if (rest && !foreign && !taken && (!hidden || meta.key !== undefined)) {
      this.#matched = true;
      reader.path.push(name);
      const value = reader.value(rest, false);
      reader.path.pop();
      return reader.isItem?.(name) ? this.#gather(key, value) : this.#set(key, value);
    }
    if (unknown && !hidden) {
      this.#kept = true;
      return this.#gather(unknown.field.name, readElement(scanner, this.#scope));
    }
    const fault = soapFault(name, uri);
    if (fault) reader.complain('invalid_value', fault, scanner.offset);
    if (!foreign && shape.kind === 'struct') reader.strayChild?.(shape);
    this.#strayed ||= !hidden;
    reader.skip();
    // The engine decides what an unknown key means, and needs no value for that.
    const spelt = foreign || this.#layout.keys.has(key) ? `{${clip(uri, 100)}}${name}` : key;
    if (!rest || hidden) setOwn(wire, spelt, null);
  }

  /** The plan of undeclared keys, if they are data. */
  #rest(): Plan | undefined {
    const { shape } = this;
    const rest = shape.kind === 'struct' ? shape.rest : shape.kind === 'json' ? shape : ANY;
    return rest && planOf(rest);
  }

  #set(key: string, value: unknown): void {
    const earlier = getOwn(this.wire, key);
    if (earlier === undefined) return setOwn(this.wire, key, value);
    if (this.shape.kind === 'struct') this.reader.repeated?.(key, this.#offset);
    this.#gather(key, value);
  }

  #gather(key: string, value: unknown): void {
    const earlier = getOwn(this.wire, key);
    if (this.#gathered?.has(key)) return void (earlier as unknown[]).push(value);
    setOwn(this.wire, key, earlier === undefined ? [value] : [earlier, value]);
    (this.#gathered ??= new Set()).add(key);
  }

  /** A document of another kind has none of the fields, and another name. */
  #assertRootName(name: string): void {
    const expected = this.reader.mapping.typeName(this.shape);
    if (
      !expected ||
      this.#layout.fields.every(({ place }) => place === 'unknown') ||
      ['value', expected.toLowerCase()].includes(name.toLowerCase())
    )
      return;
    this.reader.refuse(
      'invalid_value',
      `Expected <${expected}>, got <${clip(name)}>`,
      undefined,
      this.#offset,
    );
  }

  /** Whether an empty element is null or absent, because it could not be an object of its type. */
  #standsForNothing(): boolean {
    const { fields, implied } = this.#layout;
    if (!this.plan.admitsNull && !this.plan.admitsUndefined) return false;
    return fields.some(
      (placed) =>
        !placed.field.optional &&
        !placed.field.readOnly &&
        !placed.field.writeOnly &&
        !implied.includes(placed),
    );
  }

  /** Sets what has no element of its own. `spare` are the attributes that are no field's. */
  #finish(spare: readonly Attribute[], text: string, hasText: boolean): Bag {
    const { wire } = this;
    const layout = this.#layout;
    if (this.reader.mapping.loose) for (const attribute of spare) this.#standIn(attribute);
    if (this.#nearMisses) for (const each of this.#nearMisses.values()) this.#assertNotMissed(each);
    let taken = false;
    for (const placed of layout.implied) {
      if (this.#has(placed)) continue;
      const isText =
        placed === layout.text &&
        text !== '' &&
        !(isBlank(text) && placed.field.optional && !placed.plan.takesEmptyText);
      const value = isText ? this.#fromText(text, placed) : this.#whenAbsent(placed);
      if (value !== undefined) setOwn(wire, placed.field.name, value);
      taken ||= isText;
    }
    if (hasText && !taken) this.#set('#text', text);
    return wire;
  }

  #has({ field }: Placed): boolean {
    const { wire } = this;
    return (
      getOwn(wire, field.name) !== undefined ||
      field.aliases.some((key) => getOwn(wire, key) !== undefined)
    );
  }

  #standIn({ name, value }: Attribute): void {
    const { elements, byKey } = this.#layout;
    const { placed, key, choice } = byKey.get(name) ?? elements.get(name)![0];
    if (!choice && !this.#has(placed)) setOwn(this.wire, key, this.#fromText(value, placed));
  }

  /** An optional field is often another's namesake, as RSS's `author` is of iTunes's, so that alone is no error. */
  #assertNotMissed([{ placed, namespaces }, name, uri, offset]: NearMiss): void {
    const { field, place } = placed;
    if (this.#has(placed) || field.readOnly) return;
    const expected =
      namespaces ?? (place === 'attribute' ? [''] : (this.#own ?? [this.#namespace.uri]));
    // A list may well be empty, unless it looks as if its namespace has been forgotten.
    const forgotten = !namespaces && expected[0] !== '' && !this.#layout.unknown;
    const required = !field.optional && (!placed.unwrapped || forgotten);
    if (required || !(this.#matched || this.#kept))
      this.reader.complain(
        'missing_field',
        otherNamespace(
          place === 'attribute' ? `the attribute ${name}` : `<${name}>`,
          expected,
          uri,
        ),
        offset,
        field.name,
      );
  }

  #whenAbsent(placed: Placed): unknown {
    const { field, place } = placed;
    const { omitsNull } = this.reader.mapping;
    if (field.readOnly) return undefined;
    if (hasNoElement(placed))
      return field.optional && !(omitsNull && field.default) ? undefined : [];
    if (field.optional) return undefined;
    return place === 'text' ? this.#fromText('', placed) : null;
  }
}

const ANY_PLAN = /* @__PURE__ */ planOf(ANY);
