import type { Shape } from '../../../index.js';
import { quote } from '../../../formats/index.js';
import type { XmlElement } from '../../../formats/xml/index.js';
import { type Literal, readLiteral } from './literals.js';
import {
  type BeansMapping,
  BIG_DECIMAL,
  COLLECTIONS,
  type EnumClass,
  PRIMITIVES,
} from './mapping.js';
import { attributeOf, hasText, type Input } from './input.js';

/** An object with parts. One of kind `existing` is what a getter returns, so its class is not told. */
export interface Composite {
  readonly kind: 'list' | 'set' | 'map' | 'hash' | 'bytes' | 'bean' | 'existing';
  readonly type?: Shape;
  readonly items: JavaValue[];
  readonly entries: [JavaValue, JavaValue][];
  readonly properties: Map<string, JavaValue>;
  /** Whether it was emptied before it was filled. */
  cleared?: boolean;
}

/** A value of a document, whatever type is declared for it. */
export type JavaValue = { readonly element: XmlElement; readonly id?: string } & (
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'date'; readonly time: number }
  | { readonly kind: 'enum'; readonly type: EnumClass; readonly constant: string }
  | { readonly kind: 'reference'; readonly target: JavaValue }
  | Composite
);

/** About the size of an array's item that is spelt out. */
const ITEM_BYTES = 32;
const LITERALS = new Set([...PRIMITIVES, 'string', 'null']);
const ONLY_DATA = 'Only data is read.';

/** Takes the data out of a document, and refuses every class and call that is not data. */
export class BeansParser {
  readonly #byId = new Map<string, JavaValue>();

  constructor(
    readonly input: Input,
    readonly mapping: BeansMapping,
  ) {}

  document(): JavaValue {
    const { root } = this.input;
    if (root.name !== 'java' || root.children.length !== 1)
      this.input.refuse(root, 'invalid_value', 'Expected <java> with one value in it');
    this.#allow(root, 'version', 'class');
    return this.#value(root.children[0]);
  }

  #value(element: XmlElement): JavaValue {
    const { name } = element;
    if (LITERALS.has(name)) {
      this.#allow(element, 'id', ...(name === 'char' ? ['code'] : []));
      return this.#define({ kind: 'literal', element, value: readLiteral(element, this.input) });
    }
    if (name === 'array') return this.#array(element);
    if (name !== 'object')
      this.input.refuse(
        element,
        'unsupported_value',
        `Expected a value, got the element ${quote(name)}`,
        ONLY_DATA,
      );
    const idref = attributeOf(element, 'idref');
    if (idref !== undefined) return this.#reference(element, idref);
    const className = attributeOf(element, 'class') ?? '';
    if (className === 'java.lang.Enum' || this.mapping.enums.has(className))
      return this.#enum(element, className);
    if (className === BIG_DECIMAL) return this.#decimal(element);
    const collection = COLLECTIONS.get(className);
    const type = this.mapping.beans.get(className);
    if (!collection && !type && className !== 'java.util.Date')
      this.#refuseClass(element, className);
    this.#allow(element, 'id', 'class');
    if (collection) return this.#statements(this.#composite(element, collection));
    if (type?.kind === 'struct' && type.abstract)
      this.input.refuse(
        element,
        'unknown_type',
        `Expected the class of a subclass of ${type.name}`,
      );
    if (type) return this.#statements(this.#composite(element, 'bean', type));
    const [time] = this.#arguments(element, 1);
    if (
      time.kind !== 'literal' ||
      typeof time.value !== 'bigint' ||
      isNaN(+new Date(Number(time.value)))
    )
      this.input.refuse(element, 'invalid_value', 'Expected a <long> that a Date can hold');
    return this.#define({ kind: 'date', element, time: Number(time.value) });
  }

  /** XMLEncoder writes one only with a persistence delegate, which passes its text to the constructor. */
  #decimal(element: XmlElement): JavaValue {
    this.#allow(element, 'id', 'class');
    const [digits] = this.#arguments(element, 1);
    if (digits.kind !== 'literal' || typeof digits.value !== 'string')
      this.input.refuse(element, 'invalid_value', 'Expected the <string> of a BigDecimal');
    return this.#define({ kind: 'literal', element, value: digits.value });
  }

  #reference(element: XmlElement, idref: string): JavaValue {
    this.#allow(element, 'idref');
    this.#arguments(element, 0);
    const target = this.#byId.get(idref);
    if (!target)
      this.input.refuse(
        element,
        'dangling_reference',
        `Nothing has the id ${quote(idref)} before it is referred to`,
      );
    if (target.kind === 'literal' && typeof target.value === 'string')
      this.input.charge(element, target.value.length);
    if (target.kind === 'enum') this.input.charge(element, target.constant.length);
    return 'items' in target ? { kind: 'reference', element, target } : { ...target, element };
  }

  #enum(element: XmlElement, className: string): JavaValue {
    const generic = className === 'java.lang.Enum';
    const field = generic ? undefined : attributeOf(element, 'field');
    const valueOf = field === undefined && attributeOf(element, 'method') === 'valueOf';
    this.#allow(element, 'id', 'class', valueOf ? 'method' : 'field');
    const { children } = element;
    const expected = field !== undefined ? '' : generic ? 'class string' : 'string';
    if (
      (!valueOf && field === undefined) ||
      children.map(({ name }) => name).join(' ') !== expected ||
      (generic && children[0].children.length)
    )
      this.input.refuse(element, 'invalid_value', 'Expected the constant of an enum');
    const name = generic ? children[0].text : className;
    const type = this.mapping.enums.get(name) ?? this.#refuseClass(element, name);
    const constant = field ?? (readLiteral(children.at(-1)!, this.input) as string);
    return this.#define({ kind: 'enum', element, type, constant });
  }

  #array(element: XmlElement): JavaValue {
    this.#allow(element, 'id', 'class', 'length');
    const className = attributeOf(element, 'class') ?? 'java.lang.Object';
    const component = /^\[+L([^;]*);$/.exec(className)?.[1] ?? className;
    if (!this.#holdsData(component)) this.#refuseClass(element, className);
    const array = this.#composite(element, className === 'byte' ? 'bytes' : 'list');
    const { items } = array;
    if (attributeOf(element, 'length') === undefined) {
      for (const child of element.children) items.push(this.#value(child));
      return array;
    }
    const length = this.#count(element, 'length');
    this.input.charge(element, Math.max(0, length - element.children.length) * ITEM_BYTES);
    const zero: JavaValue = { kind: 'literal', element, value: zeroOf(className) };
    while (items.length < length) items.push(zero);
    for (const child of element.children) {
      if (child.name !== 'void') this.#refuseStatement(child);
      this.#allow(child, 'index');
      const index = this.#count(child, 'index');
      if (items[index] !== zero)
        this.input.refuse(
          child,
          'invalid_value',
          `Expected each index below ${length} once, got ${index}`,
        );
      [items[index]] = this.#arguments(child, 1);
    }
    return array;
  }

  #holdsData(className: string): boolean {
    const { beans, enums } = this.mapping;
    return (
      PRIMITIVES.includes(className) ||
      className === BIG_DECIMAL ||
      [COLLECTIONS, beans, enums].some((known) => known.has(className)) ||
      /^(\[+[ZCBSIJFD]|java\.util\.(Date|List|Set|Map|Collection)|java\.lang\.(Object|String|Number|Boolean|Character|Byte|Short|Integer|Long|Float|Double))$/.test(
        className,
      )
    );
  }

  #statements(target: JavaValue & Composite): JavaValue {
    const { kind, element, items, entries, properties } = target;
    const allows = (...kinds: string[]): boolean => kind === 'existing' || kinds.includes(kind);
    for (const child of element.children) {
      const property = attributeOf(child, 'property');
      const method = attributeOf(child, 'method');
      if (child.name !== 'void') this.#refuseStatement(child);
      if (property !== undefined && allows('bean')) {
        if (properties.has(property))
          this.input.refuse(
            child,
            'duplicate_entry',
            `Expected the property ${quote(property)} once`,
          );
        properties.set(property, this.#property(child));
        continue;
      }
      if (method === 'add' && allows('list', 'set')) items.push(this.#arguments(child, 1)[0]);
      else if (method === 'put' && allows('map', 'hash'))
        entries.push(this.#arguments(child, 2) as [JavaValue, JavaValue]);
      else if (method === 'clear' && kind !== 'bean' && child === element.children[0])
        target.cleared = !this.#arguments(child, 0).length;
      else this.#refuseStatement(child);
      this.#allow(child, 'method');
    }
    if ([items.length, entries.length, properties.size].filter(Boolean).length > 1)
      this.input.refuse(element, 'invalid_value', 'Expected only one of add, put and properties');
    return target;
  }

  /** A setter's argument, or else what the getter returns, with the calls that fill it. */
  #property(element: XmlElement): JavaValue {
    const isGetter = element.children.every(({ name }) => name === 'void');
    this.#allow(element, 'property', ...(isGetter ? ['id'] : []));
    return isGetter
      ? this.#statements(this.#composite(element, 'existing'))
      : this.#arguments(element, 1)[0];
  }

  #arguments(element: XmlElement, count: number): JavaValue[] {
    const values = [];
    for (const child of element.children) values.push(this.#value(child));
    if (values.length === count) return values;
    const reason = `Expected ${count} value${count === 1 ? '' : 's'}, got ${values.length}`;
    return this.input.refuse(element, 'invalid_value', reason);
  }

  #composite(element: XmlElement, kind: Composite['kind'], type?: Shape): JavaValue & Composite {
    return this.#define({ kind, type, element, items: [], entries: [], properties: new Map() });
  }

  #define<T extends JavaValue>(value: T): T {
    const id = attributeOf(value.element, 'id');
    if (id === undefined) return value;
    if (this.#byId.has(id))
      this.input.refuse(value.element, 'duplicate_id', `The id ${quote(id)} is defined again`);
    this.#byId.set(id, Object.assign(value, { id }));
    return value;
  }

  #count(element: XmlElement, name: string): number {
    const text = attributeOf(element, name) ?? '';
    if (/^(0|[1-9]\d{0,9})$/.test(text)) return Number(text);
    return this.input.refuse(
      element,
      'invalid_value',
      `Expected digits as the ${name}, got ${quote(text)}`,
    );
  }

  /** Refuses any other attribute, since each would make the element mean something else. */
  #allow(element: XmlElement, ...names: string[]): void {
    const other = element.attributes.find(
      ({ name, namespace }) => namespace || !names.includes(name),
    );
    if (other)
      this.input.refuse(
        element,
        'unsupported_value',
        `Cannot read the ${quote(other.name).slice(1, -1)} ${quote(other.value)}`,
        ONLY_DATA,
      );
    if (element.namespace || (!LITERALS.has(element.name) && hasText(element)))
      this.input.refuse(
        element,
        'invalid_value',
        `Expected no namespace or text in <${element.name}>`,
      );
  }

  #refuseStatement(element: XmlElement): never {
    if (element.name === 'void') this.#allow(element);
    const what = element.name === 'void' ? 'an empty call' : 'the argument of a constructor';
    return this.input.refuse(element, 'unsupported_value', `Cannot read ${what}`, ONLY_DATA);
  }

  #refuseClass(element: XmlElement, className: string): never {
    const fix = 'If it is data, give it a codec, and name it in classes or enums.';
    return this.input.refuse(
      element,
      'unknown_type',
      `Cannot read the class ${quote(className)}`,
      fix,
    );
  }
}

/** What an array holds where XMLEncoder has written nothing. */
function zeroOf(className: string): Literal {
  if (className === 'boolean') return false;
  if (className === 'char') return '\0';
  return className === 'long' ? 0n : PRIMITIVES.includes(className) ? 0 : null;
}
