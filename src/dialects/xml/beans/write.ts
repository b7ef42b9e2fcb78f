import type { Shape, WriteContext } from '../../../index.js';
import { innermost, quote, select, unescapeKey, hasFormat } from '../../../formats/index.js';
import { readXmlScalar } from '../../../formats/xml/index.js';
import { charCode, spellNumber, spellString } from './literals.js';
import { type BeansMapping, COLLECTIONS, isJavaName, PRIMITIVES, BIG_DECIMAL } from './mapping.js';
import { attribute, content, Output } from './output.js';
import { ANY, type List, type Struct } from '../shapes.js';
import { at, type Bag, dataKeys, Definitions, isBag, type Path, refuse } from '../wire.js';

const DESCRIPTORS = 'ZCBSIJFD';

/** Spells wire data as XMLEncoder would. In its methods, `java` is the Java type that an option asks for. */
export class BeansWriter {
  readonly #out: Output;
  readonly #definitions: Definitions;
  /** The id in the document of each `$id` that has been written. */
  readonly #ids = new Map<unknown, string>();

  constructor(
    readonly wire: unknown,
    readonly context: WriteContext,
    readonly mapping: BeansMapping,
  ) {
    this.#out = new Output(context);
    this.#definitions = new Definitions(wire);
  }

  document(): string {
    this.#out.open('java', attribute('class', 'java.beans.XMLDecoder'), undefined);
    this.#value(this.wire, this.context.shape, undefined);
    this.#out.close();
    return this.#out.finish('<?xml version="1.0" encoding="UTF-8"?>');
  }

  #value(given: unknown, declared: Shape, path: Path, java?: string): void {
    if (given === null) {
      if (PRIMITIVES.includes(java!) && innermost(declared).kind === 'any')
        cannot(`null as ${java}`, path);
      return this.#out.leaf('null', '', '', path);
    }
    if (typeof given !== 'object') return this.#scalar(given, declared, path, java);
    const verbatim = innermost(declared).kind === 'json';
    const id = isBag(given) && !verbatim ? this.#ids.get(given.$ref ?? given.$id) : undefined;
    if (id !== undefined) return this.#out.leaf('object', attribute('idref', id), '', path);
    const wire = isBag(given) && !verbatim ? this.#definitions.resolve(given, path) : given;
    const shape = select(this.context, declared, wire);
    if (Array.isArray(wire)) return this.#list(wire, undefined, shape, path, java);
    const bag = wire as Bag;
    if (verbatim) return this.#object(bag, Object.keys(bag), undefined, shape, path, java);
    if (bag.$type === 'undefined') cannot('undefined', path);
    if (bag.$type === 'number') return this.#number(Number(bag.$value), java ?? 'double', path);
    if (bag.$values) return this.#list(bag.$values as unknown[], bag.$id, shape, path, java);
    if ('$value' in bag) {
      const known =
        ['Date', 'bigint', 'Uint8Array'].includes(shape.name!) || this.mapping.enumOf(shape);
      if (bag.$type !== undefined && !known)
        cannot(`a ${shape.name} whose type is not declared`, path);
      if (bag.$id !== undefined && shape.name !== 'Uint8Array')
        cannot(`a shared ${shape.name}`, path);
      return this.#scalar(bag.$value, shape, path, java, bag.$id);
    }
    const className = this.mapping.classOf(shape);
    if (className !== undefined) return this.#bean(bag, shape as Struct, className, path);
    if (shape.class || shape.name === 'NullPrototype') cannot(`a ${shape.name}`, path);
    this.#object(bag, dataKeys(bag), bag.$id, shape, path, java);
  }

  #scalar(wire: unknown, declared: Shape, path: Path, java?: string, id?: unknown): void {
    for (let layer = declared; 'base' in layer; layer = layer.base) {
      if (layer.kind !== 'convert') continue;
      if (layer.name === 'Uint8Array') return this.#bytes(wire as string, id, path);
      if (layer.name === 'Date') return this.#date(wire, layer.format, path);
    }
    if (hasFormat(declared, 'decimal') && java === undefined)
      return this.#decimal(wire as string, path);
    const shape = select(this.context, declared, wire);
    if (shape.kind === 'enum' && this.mapping.enumOf(shape))
      return this.#constant(wire, shape, path);
    const type = shape.kind === 'scalar' ? shape.type : undefined;
    if (type === 'bigint') return this.#number(BigInt(wire as string), java ?? 'long', path);
    if (typeof wire === 'number') {
      const whole = type === 'integer' ? (wire === (wire | 0) ? 'int' : 'long') : 'double';
      const small = type !== 'number' && Object.is(wire, wire | 0);
      return this.#number(wire, java ?? (small ? 'int' : whole), path);
    }
    const text = String(wire);
    if (java === 'char' && text.length === 1) return this.#out.leaf(java, charCode(text), '', path);
    if (java !== undefined && java !== typeof wire) cannot(`${quote(wire)} as ${java}`, path);
    this.#out.leaf(typeof wire, '', spellString(text), path);
  }

  #number(value: number | bigint, type: string, path: Path): void {
    const spelt = Object.is(value, -0) ? '-0' : quote(value);
    this.#out.leaf(type, '', spellNumber(value, type) ?? cannot(`${spelt} as ${type}`, path), path);
  }

  #decimal(digits: string, path: Path): void {
    this.#start('object', BIG_DECIMAL, undefined, path);
    this.#out.leaf('string', '', digits, path);
    this.#out.close();
  }

  #date(wire: unknown, format: string | undefined, path: Path): void {
    const time = new Date(
      format === 'epoch-seconds' ? (wire as number) * 1000 : (wire as string),
    ).getTime();
    if (isNaN(time) || format === undefined) cannot('this date', path);
    this.#start('object', 'java.util.Date', undefined, path);
    this.#number(time, 'long', path);
    this.#out.close();
  }

  #constant(wire: unknown, shape: Shape & { kind: 'enum' }, path: Path): void {
    const { className, members } = this.mapping.enumOf(shape)!;
    const constant = members
      ? [...members].find(([, value]) => shape.written.get(value) === wire)?.[0]
      : wire;
    if (typeof constant !== 'string' || !isJavaName(constant))
      refuse(
        path,
        'invalid_value',
        `Expected a constant of ${className}, got ${quote(wire)}`,
        'List the enumeration in enums.',
      );
    this.#out.open('object', ' class="java.lang.Enum" method="valueOf"', path);
    this.#out.leaf('class', '', content(className, path), path);
    this.#out.leaf('string', '', constant, path);
    this.#out.close();
  }

  #bytes(base64: string, id: unknown, path: Path): void {
    const bytes = Array.from(atob(base64), (byte) => (byte.charCodeAt(0) << 24) >> 24);
    this.#list(bytes, id, ANY, path, 'byte[]');
  }

  #list(items: unknown[], id: unknown, shape: Shape, path: Path, java?: string): void {
    const { collection = 'array', items: shapes = [shape.kind === 'json' ? shape : ANY] } =
      shape as Partial<List>;
    const component = java?.endsWith('[]') && collection !== 'map' ? java.slice(0, -2) : undefined;
    const inner = component ?? java;
    const itemType = PRIMITIVES.includes(inner!) || component?.endsWith('[]') ? inner : undefined;
    const standard =
      collection === 'map' ? 'LinkedHashMap' : collection === 'set' ? 'LinkedHashSet' : 'ArrayList';
    if (component)
      this.#start(
        'array',
        className(component),
        id,
        path,
        attribute('length', String(items.length)),
      );
    else this.#start('object', collectionClass(standard, java, path), id, path);
    for (let index = 0; index < items.length; index++) {
      const [item, where] = [items[index], at(path, index)];
      const call = component
        ? attribute('index', String(index))
        : attribute('method', collection === 'map' ? 'put' : 'add');
      if (item === null && PRIMITIVES.includes(component!)) cannot(`null as ${component}`, where);
      this.#out.open('void', call, where);
      if (collection === 'map') {
        const [key, value] = (shapes[0] as List).items;
        this.#value((item as unknown[])[0], key, at(where, 0));
        this.#value((item as unknown[])[1], value, at(where, 1), itemType);
      } else this.#value(item, shapes[index] ?? shapes[0], where, itemType);
      this.#out.close();
    }
    this.#out.close();
  }

  /** A plain object, a record or a dictionary, as a map. */
  #object(bag: Bag, keys: string[], id: unknown, shape: Shape, path: Path, java?: string): void {
    const struct = shape.kind === 'struct' ? shape : undefined;
    this.#start(
      'object',
      collectionClass(struct?.dictionary ? 'LinkedHashMap' : 'HashMap', java, path),
      id,
      path,
    );
    for (const key of keys) {
      const name = shape.kind === 'json' ? key : unescapeKey(key);
      const where = at(path, name);
      const field = struct?.fields.find((each) => each.name === key);
      const keyShape = field ? undefined : struct?.key;
      this.#out.open('void', attribute('method', 'put'), where);
      this.#value(keyShape ? readXmlScalar(name, keyShape) : name, keyShape ?? ANY, where);
      const declared = field?.shape ?? struct?.rest ?? (shape.kind === 'json' ? shape : ANY);
      const type = field
        ? this.mapping.typeOf(shape, field)
        : PRIMITIVES.includes(java!)
          ? java
          : undefined;
      this.#value(bag[key], declared, where, type);
      this.#out.close();
    }
    this.#out.close();
  }

  #bean(bag: Bag, shape: Struct, className: string, path: Path): void {
    if (!isJavaName(className))
      refuse(
        path,
        'unsupported_value',
        `${quote(className)} is no Java class`,
        'Name one in classes.',
      );
    this.#start('object', className, bag.$id, path);
    for (const key of dataKeys(bag)) {
      const name = unescapeKey(key);
      const where = at(path, name);
      if (!isJavaName(name)) cannot('a property of this name', where);
      const field = shape.fields.find((each) => each.name === key);
      this.#out.open('void', attribute('property', name), where);
      this.#value(
        bag[key],
        field?.shape ?? shape.rest ?? ANY,
        where,
        field && this.mapping.typeOf(shape, field),
      );
      this.#out.close();
    }
    this.#out.close();
  }

  #start(element: string, className: string, id: unknown, path: Path, more = ''): void {
    if (id !== undefined) {
      const word = element === 'array' ? 'Array' : className.replace(/^.*[.$]/, '');
      this.#ids.set(id, `${word}${/\d$/.test(word) ? '_' : ''}${this.#ids.size}`);
      more += attribute('id', this.#ids.get(id)!);
    }
    this.#out.open(element, attribute('class', className, path) + more, path);
  }
}

function cannot(what: string, path: Path): never {
  return refuse(path, 'unsupported_value', `JavaBeans XML cannot express ${what}`);
}

/** The class that an option asks for, if it takes the same calls as the standard one. */
function collectionClass(standard: string, java: string | undefined, path: Path): string {
  if (java === undefined || PRIMITIVES.includes(java)) return `java.util.${standard}`;
  const kind = COLLECTIONS.get(java);
  const family = standard.endsWith('Map')
    ? 'map hash'
    : standard.endsWith('Set')
      ? 'set list'
      : 'list';
  const fits = kind && family.includes(kind);
  return fits ? java : cannot(`this collection as ${java}`, path);
}

/** A type as `Class.getName` has it, where `int[]` is `[I`. */
function className(type: string): string {
  const [base, ...dimensions] = type.split('[]');
  if (!dimensions.length) return base;
  return '['.repeat(dimensions.length) + (DESCRIPTORS[PRIMITIVES.indexOf(base)] ?? `L${base};`);
}
