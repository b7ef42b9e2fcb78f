import type { FieldShape, Shape } from '../../../index.js';
import {
  escapeKey,
  innermost,
  quote,
  select,
  takesDecimal,
  admits,
} from '../../../formats/index.js';
import type { Literal } from './literals.js';
import type { BeansMapping } from './mapping.js';
import type { Composite, JavaValue } from './parse.js';
import type { Input } from './input.js';
import { alternatives, ANY, isKeyed, isOpen, type List } from '../shapes.js';
import { type Bag, isBag, setOwn } from '../wire.js';

type Parts = JavaValue & Composite;

/** Makes wire data of a document's values, led by the declared type. The engine refuses what does not fit. */
export class BeansReader {
  /** The objects with an id, as they were read: one in an unknown property may be reached twice. */
  readonly #defined = new Map<JavaValue, unknown>();
  #deferring = true;

  constructor(
    readonly input: Input,
    readonly mapping: BeansMapping,
  ) {}

  document(root: JavaValue): unknown {
    const wire = this.#value(root, this.input.context.shape);
    this.#deferring = false;
    return wire;
  }

  #value(value: JavaValue, declared: Shape): unknown {
    if (innermost(declared).kind === 'json') return this.#json(value);
    if (value.kind === 'literal') {
      // A `<double>` may be spelt with more digits than it has.
      const decimal = typeof value.value === 'number' && takesDecimal(declared, value.value);
      return (decimal && value.element.text.trim()) || this.#literal(value.value, declared);
    }
    if (value.kind === 'date') return this.#date(value.time, declared);
    if (value.kind === 'enum') return this.#constant(value, declared);
    if (value.kind === 'reference') return { $ref: value.target.id };
    if (this.#defined.has(value)) return this.#defined.get(value);
    const kind = value.kind === 'existing' ? this.#kindOf(value, declared) : value.kind;
    const head: Bag = value.id === undefined ? {} : { $id: value.id };
    let wire: unknown;
    if (kind === 'bean') wire = this.#bean(value, declared, head);
    else if (kind === 'map' || kind === 'hash') wire = this.#map(value, kind, declared, head);
    else wire = this.#list(value, kind, declared, head);
    if (value.id !== undefined) this.#defined.set(value, wire);
    return wire;
  }

  #select(declared: Shape, wire: unknown, peek?: (key: string) => unknown): Shape {
    return select(this.input.context, declared, wire, peek);
  }

  #literal(value: Literal, declared: Shape): unknown {
    if (typeof value === 'bigint') {
      const wire = { $type: 'bigint', $value: String(value) };
      const shape = this.#select(declared, wire);
      if (shape.kind === 'scalar' && shape.type === 'bigint')
        return isOpen(declared) ? wire : value;
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    }
    const special = typeof value === 'number' && !Number.isFinite(value);
    return special ? { $type: 'number', $value: String(value) } : value;
  }

  #date(time: number, declared: Shape): unknown {
    const shape = this.#select(declared, { $type: 'Date' });
    const format = shape.kind === 'convert' ? shape.format : undefined;
    const iso = new Date(time).toISOString();
    const day = format === 'date' ? iso.replace('T00:00:00.000Z', '') : iso;
    const $value =
      format === 'epoch-millis' ? time : format === 'epoch-seconds' ? time / 1000 : day;
    return { $type: 'Date', $value };
  }

  #constant({ type, constant, element }: JavaValue & { kind: 'enum' }, declared: Shape): unknown {
    const open = innermost(declared).kind === 'any';
    const shapes = open ? [this.input.context.named(type.name) ?? ANY] : alternatives(declared);
    const shape = shapes.find(({ name }) => name === type.name);
    const member = type.members?.get(constant);
    if (shape?.kind === 'enum') {
      const $value = shape.written.get(member) ?? constant;
      return open ? { $type: type.name, $value } : $value;
    }
    if (open && member !== undefined && typeof member !== 'object') return member;
    if (!open && shapes.every(({ name }) => name === undefined)) return constant;
    return this.input.refuse(
      element,
      'invalid_type',
      `Cannot read ${quote(constant)} of ${type.name} as the declared type`,
    );
  }

  /** What a getter returns, of which the document tells only the calls. */
  #kindOf({ items, entries, properties, element }: Parts, declared: Shape): Composite['kind'] {
    const shape = innermost(declared);
    if (entries.length) return 'hash';
    if (items.length) return 'list';
    if (shape.kind === 'struct') return isKeyed(shape) && !properties.size ? 'hash' : 'bean';
    if (shape.kind === 'list' && !properties.size)
      return shape.collection === 'map' ? 'map' : 'list';
    return this.input.refuse(
      element,
      'invalid_type',
      'Cannot tell what this getter returns',
      'Declare the type of the field.',
    );
  }

  #list({ items, element }: Parts, kind: string, declared: Shape, head: Bag): unknown {
    const binary = kind === 'bytes' && this.#select(declared, { $type: 'Uint8Array' });
    if (binary && binary.kind === 'convert') {
      const bytes = items.map((item) =>
        item.kind === 'literal' &&
        typeof item.value === 'number' &&
        item.value === (item.value << 24) >> 24
          ? String.fromCharCode(item.value & 255)
          : this.input.refuse(element, 'invalid_type', 'Expected only bytes in the array'),
      );
      return { ...head, $type: 'Uint8Array', $value: btoa(bytes.join('')) };
    }
    const tagged =
      kind === 'set' &&
      isOpen(declared) &&
      this.#select(declared, { $type: 'Set' }).kind === 'list';
    if (tagged) head.$type = 'Set';
    const shape = this.#select(declared, tagged ? head : []);
    const shapes = shape.kind === 'list' ? shape.items : [];
    const $values = [];
    for (const item of items)
      $values.push(this.#value(item, shapes[$values.length] ?? shapes[0] ?? ANY));
    return tagged || head.$id !== undefined ? { ...head, $values } : $values;
  }

  #map({ entries, element }: Parts, kind: string, declared: Shape, head: Bag): unknown {
    const peek = (name: string): unknown =>
      literalOf(entries.find(([key]) => literalOf(key) === name)?.[1]);
    const object = this.#select(declared, head, peek);
    const map = this.#select(declared, { $type: 'Map' });
    const isMap = map.kind === 'list' && map.collection === 'map';
    const plain = kind === 'hash' && entries.every(([key]) => typeof literalOf(key) === 'string');
    const isObject = object.kind === 'struct' ? !object.class : innermost(declared).kind === 'any';
    if (isMap && !(plain && isObject)) {
      const [keys, values] = (map.items[0] as List).items;
      const $values = [];
      for (const [key, value] of entries)
        $values.push([this.#value(key, keys), this.#value(value, values)]);
      return { ...head, $type: 'Map', $values };
    }
    if (!isObject)
      this.input.refuse(element, 'invalid_type', 'Cannot read a map as the declared type');
    const keyShape = (object.kind === 'struct' && object.key) || undefined;
    return this.#keys(this.#named(entries, keyShape), object, head);
  }

  /** A map's entries under the keys that an object has for them. */
  #named(entries: Composite['entries'], keyShape: Shape | undefined): Map<string, JavaValue> {
    const named = new Map<string, JavaValue>();
    for (const [key, value] of entries) {
      const wire = keyShape && !('items' in key) ? this.#value(key, keyShape) : literalOf(key);
      const name = isBag(wire) ? wire.$value : wire;
      if (keyShape ? name === undefined || name === null : typeof name !== 'string')
        this.input.refuse(
          key.element,
          'invalid_type',
          'Expected a key that an object can have',
          'k.map takes any key.',
        );
      if (named.size === named.set(String(name), value).size)
        this.input.refuse(key.element, 'duplicate_entry', `Expected the key ${quote(name)} once`);
    }
    return named;
  }

  #bean({ type, properties, element }: Parts, declared: Shape, head: Bag): unknown {
    if (type?.class) head.$type = type.name;
    const shape = this.#select(declared, head, (key) => literalOf(properties.get(key)));
    if (type && !type.class && shape.name !== type.name && shape.kind !== 'any')
      this.input.refuse(element, 'invalid_type', `Cannot read ${type.name} as the declared type`);
    const wire = this.#keys(properties, shape, head);
    for (const field of shape.kind === 'struct' ? shape.fields : []) {
      const given = [field.name, ...field.aliases].some((key) => Object.hasOwn(wire, key));
      if (!given && !field.optional && !field.readOnly)
        setOwn(wire, field.name, initial(field.shape));
    }
    return wire;
  }

  #keys(values: ReadonlyMap<string, JavaValue>, shape: Shape, wire: Bag): Bag {
    const { fields, rest } = shape.kind === 'struct' ? shape : { fields: [], rest: ANY };
    for (const [name, value] of values) {
      const key = escapeKey(name);
      const field = fields.find((each) => each.name === key || each.aliases.includes(key));
      if (field && value.kind === 'existing' && !value.cleared && startsFilled(field))
        this.input.refuse(
          value.element,
          'unsupported_value',
          `Cannot add to the default of ${quote(name)}`,
        );
      const declared = field?.shape ?? rest;
      if (!declared) this.#defer(value);
      // The engine decides what an unknown key means, and needs no value for that.
      setOwn(wire, key, declared ? this.#value(value, declared) : null);
    }
    return wire;
  }

  /** Keeps the definitions in a property that no field reads. */
  #defer(value: JavaValue): void {
    if (!this.#deferring || !('items' in value)) return;
    if (value.id !== undefined)
      this.input.context.defer(value.id, undefined, (shape) => this.#value(value, shape));
    for (const part of [...value.items, ...value.entries.flat(), ...value.properties.values()])
      this.#defer(part);
  }

  #json(value: JavaValue): unknown {
    if (value.kind === 'list') return value.items.map((item) => this.#json(item));
    if (value.kind === 'map' || value.kind === 'hash') {
      const wire: Bag = {};
      for (const [key, item] of this.#named(value.entries, undefined))
        setOwn(wire, key, this.#json(item));
      return wire;
    }
    const literal = literalOf(value);
    if (typeof literal === 'bigint' && Number.isSafeInteger(Number(literal)))
      return Number(literal);
    if (
      literal === null ||
      ['string', 'boolean'].includes(typeof literal) ||
      Number.isFinite(literal)
    )
      return literal;
    return this.input.refuse(
      value.element,
      'invalid_type',
      'Expected JSON data',
      'k.any takes more.',
    );
  }
}

function literalOf(value: JavaValue | undefined): Literal | undefined {
  return value?.kind === 'literal' ? value.value : undefined;
}

function startsFilled(field: FieldShape): boolean {
  const value = field.default?.();
  if (value instanceof Map || value instanceof Set) return value.size > 0;
  const collection = Array.isArray(value) || isKeyed(innermost(field.shape));
  return collection && Object.keys(value ?? {}).length > 0;
}

/** What a property holds in a new bean, and so when XMLEncoder leaves it out. */
function initial(shape: Shape): unknown {
  if (admits(shape, null)) return null;
  if (shape.kind === 'check') return initial(shape.base);
  if (shape.kind === 'list') return shape.collection === 'tuple' ? undefined : [];
  if (shape.kind !== 'scalar') return isKeyed(shape) ? {} : undefined;
  return shape.type === 'string' ? undefined : shape.type === 'boolean' ? false : 0;
}
