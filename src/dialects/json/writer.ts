import { formatPath, innermost, quote, select, unescapeKey } from '../../formats/index.js';
import {
  EncodeError,
  type FieldShape,
  type IssueCode,
  type Shape,
  type WriteContext,
} from '../../index.js';
import { type Bag, isBag, own } from './bags.js';
import { nameOfKey } from './map-keys.js';
import { Printer, type Style } from './printer.js';
import { admits, ANY, fieldOf, isInstant, isMap, isOpen, itemOf, type List } from './shapes.js';

/** A path, as keys and indices. */
export type Keys = readonly (string | number)[];

const DECLARE = 'Declare its type, outside k.any and k.union.';

/** What both dialects write alike: values without tags, longs as numbers, and Maps as objects. */
export abstract class DialectWriter {
  protected readonly out: Printer;
  protected readonly path: (string | number)[] = [];

  constructor(
    protected readonly context: WriteContext,
    protected readonly dialect: string,
    style: Style,
  ) {
    this.out = new Printer(style, context.pretty);
  }

  /** Writes a repeat of the object that has this id on the wire. */
  protected abstract reference(id: string, declared: Shape): void;
  /** Writes an array or a Set. */
  protected abstract list(items: unknown[], shape: Shape, id: string | undefined): void;
  /** Writes an object, or a Map whose pairs are in `$values`, with `members` for its contents. */
  protected abstract object(wire: Bag, shape: Shape, declared: Shape): void;
  /** Spells a valid Date. */
  protected abstract instant(iso: string): string;

  /** The text of a document. */
  document(wire: unknown): string {
    this.value(wire, this.context.shape);
    return this.out.text;
  }

  protected refuse(code: IssueCode, reason: string, fix?: string, keys: Keys = this.path): never {
    const path = formatPath(keys);
    const message = `${reason} at ${path}${fix ? `. ${fix}` : ''}`;
    throw new EncodeError([{ code, path, message }]);
  }

  /** Refuses what the dialect has no spelling for. */
  protected cannot(what: string, fix?: string): never {
    return this.refuse('unsupported_value', `${this.dialect} cannot write ${what}`, fix);
  }

  protected open(bracket: '{' | '['): void {
    const { maxDepth } = this.context.limits;
    if (this.out.depth >= maxDepth) {
      const reason = `Expected at most ${maxDepth} levels of nesting`;
      this.refuse('too_deep', reason, 'The limit is limits.maxDepth.');
    }
    this.out.open(bracket);
  }

  /** Starts a member whose key is the user's. */
  protected key(name: string): void {
    this.out.key(name);
  }

  protected value(wire: unknown, declared: Shape): void {
    if (typeof wire !== 'object' || wire === null)
      return this.out.token(this.scalar(wire, declared));
    const bag = isBag(wire) ? wire : { $values: wire };
    if (bag.$type === 'undefined' && admits(declared, undefined)) {
      if (admits(declared, null)) this.cannot('undefined where null is a value too');
      return this.out.token('null');
    }
    if (innermost(declared).kind === 'json') return this.#verbatim(wire, declared);
    if (typeof bag.$ref === 'string') return this.reference(bag.$ref, declared);
    if (bag.$value !== undefined) return this.#wrapped(bag, declared);
    const tag = bag.$type as string;
    if (isOpen(declared) && ['Set', 'Map', 'SparseArray', 'NullPrototype'].includes(tag))
      this.cannot(`the type of a ${tag}`, DECLARE);
    const shape = select(this.context, declared, wire);
    if (bag.$values === undefined || isMap(shape)) this.object(bag, shape, declared);
    else this.list(bag.$values as unknown[], shape, bag.$id as string | undefined);
  }

  /** Spells a value that has no parts. */
  protected scalar(wire: unknown, declared: Shape): string {
    if (typeof wire === 'string') {
      const shape = innermost(declared);
      if (shape.kind === 'scalar' && shape.type === 'bigint') return wire;
      if (!isInstant(declared)) return this.out.style.string(wire);
      return isNaN(Date.parse(wire)) ? this.cannot('an invalid Date') : this.instant(wire);
    }
    if (typeof wire !== 'number') return String(wire);
    const shape = select(this.context, declared, wire);
    const type = shape.kind === 'scalar' && shape.type;
    if (Object.is(wire, -0)) return type === 'integer' ? '-0' : '-0.0';
    const whole = type !== 'number' && Number.isSafeInteger(wire);
    return whole ? String(wire) : this.out.style.double(wire);
  }

  #wrapped({ $type, $value }: Bag, declared: Shape): void {
    if ($type === undefined) return this.value($value, declared);
    if ($type === 'number') {
      if ($value === '-0') return this.out.token('-0.0');
      if (isOpen(declared)) this.cannot(`${$value as string} apart from a string`, DECLARE);
      return this.out.token(JSON.stringify($value));
    }
    // Only an integer that no double holds is read back as a bigint.
    const long = $type === 'bigint' && !Number.isSafeInteger(Number($value));
    if (long && innermost(declared).kind === 'any') return this.out.token($value as string);
    if (!isOpen(declared) && select(this.context, declared, {}).name === $type)
      return this.value($value, declared);
    this.cannot(`the type of a ${$type as string}`, DECLARE);
  }

  #verbatim(wire: object, json: Shape): void {
    const list = Array.isArray(wire);
    this.open(list ? '[' : '{');
    for (const [key, item] of list ? wire.entries() : Object.entries(wire)) {
      this.path.push(key);
      if (list) this.out.item();
      else this.out.key(key as string);
      this.value(item, innermost(json));
      this.path.pop();
    }
    this.out.close();
  }

  protected array(items: unknown[], shape: Shape): void {
    this.open('[');
    for (let i = 0; i < items.length; i++) {
      this.path.push(i);
      this.out.item();
      this.value(items[i], itemOf(shape, i));
      this.path.pop();
    }
    this.out.close();
  }

  /** Writes the contents of an open object, in the order in which the engine reached them. */
  protected members(wire: Bag, shape: Shape, written?: FieldShape): void {
    if (isMap(shape)) return this.#pairs(wire.$values as unknown[][], shape);
    const struct = shape.kind === 'struct' ? shape : undefined;
    for (const field of struct?.fields ?? []) {
      const item = own(wire, field.name);
      if (field === written || (item === undefined && !this.writesAbsent(field))) continue;
      const { name, property } = field;
      // The property of a spread value's field is a path.
      const steps = name.includes('.') ? [property] : property.split('.');
      this.path.push(...steps);
      this.key(unescapeKey(name));
      this.value(item ?? null, field.shape);
      this.path.length -= steps.length;
    }
    if (struct && !struct.rest) return;
    for (const key of Object.keys(wire)) {
      if (key === '$id' || key === '$type' || wire[key] === undefined || fieldOf(shape, key))
        continue;
      const name = unescapeKey(key);
      this.path.push(name);
      this.key(name);
      this.value(wire[key], struct?.rest ?? ANY);
      this.path.pop();
    }
  }

  /** Whether a field that has no value is written as null, rather than left out. */
  protected abstract writesAbsent(field: FieldShape): boolean;

  #pairs(pairs: unknown[][], shape: List): void {
    const [keyShape, valueShape] = (shape.items[0] as List).items;
    const taken = new Set<string>();
    for (let i = 0; i < pairs.length; i++) {
      const [key, item] = pairs[i];
      this.path.push(i, 0);
      const name =
        nameOfKey(key, keyShape) ??
        this.cannot(
          `this key of a Map as a name that reads back the same`,
          'Declare a key type with a one-value form, or use a list of objects.',
        );
      if (taken.has(name)) this.refuse('duplicate_entry', `Two keys are written as ${quote(name)}`);
      taken.add(name);
      this.key(name);
      this.path[this.path.length - 1] = 1;
      this.value(item, valueShape);
      this.path.length -= 2;
    }
  }
}
