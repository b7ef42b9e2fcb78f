import { formatPath, quote, select, unescapeKey } from '../../formats/index.js';
import {
  EncodeError,
  type FieldShape,
  type IssueCode,
  type Shape,
  type WriteContext,
} from '../../index.js';
import { type Bag, isBag, own } from './bags.js';
import { nameOfKey } from './map-keys.js';
import { isPositional, itemOf, type Member, membersOf, type Plan, planOf } from './plan.js';
import { needsEscapes, Printer, type SpeltKey, spellKey, type Style } from './printer.js';
import { ANY, fieldOf, isMap, type List } from './shapes.js';

/** A path, as keys and indices. */
export type Keys = readonly (string | number)[];

const DECLARE = 'Declare its type, outside k.any and k.union.';

/** What both dialects write alike: values without tags, longs as numbers, and Maps as objects. */
export abstract class DialectWriter {
  protected readonly out: Printer;
  /** The steps to the current value. A spread value's field has several. */
  readonly #path: (string | number | readonly string[])[] = [];
  readonly #keys = new Map<readonly Member[], SpeltKey[]>();

  constructor(
    protected readonly context: WriteContext,
    protected readonly dialect: string,
    style: Style,
  ) {
    this.out = new Printer(style, context.pretty);
  }

  /** Writes a repeat of the object that has this id on the wire. */
  protected abstract reference(id: string, plan: Plan): void;
  /** Writes an array or a Set. */
  protected abstract collection(items: unknown[], shape: Shape, id: string | undefined): void;
  /** Writes an object, or a Map whose pairs are in `$values`, with `members` for its contents. */
  protected abstract object(wire: Bag, shape: Shape, plan: Plan): void;
  /** Spells a valid Date. */
  protected abstract instant(iso: string): string;

  /** The text of a document. */
  document(wire: unknown): string {
    this.value(wire, planOf(this.context.shape));
    return this.out.text;
  }

  protected path(): Keys {
    return this.#path.flat();
  }

  protected refuse(code: IssueCode, reason: string, fix?: string, keys = this.path()): never {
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

  /** Refuses a key of the user's, if the dialect cannot have it. */
  protected abstract assertKey(name: string): void;
  /** Whether a field that has no value is written as null, rather than left out. */
  protected abstract writesAbsent(member: Member): boolean;

  #key(name: string): void {
    this.assertKey(name);
    this.out.key(name);
  }

  protected value(wire: unknown, plan: Plan): void {
    if (typeof wire !== 'object' || wire === null) return this.out.token(this.scalar(wire, plan));
    const bag = isBag(wire) ? wire : undefined;
    const tag = bag?.$type as string | undefined;
    if (tag === 'undefined' && plan.admitsUndefined) {
      if (plan.admitsNull) this.cannot('undefined where null is a value too');
      return this.out.token('null');
    }
    if (plan.form.kind === 'json') return this.#verbatim(wire, planOf(plan.form));
    if (!bag) return this.list(wire as unknown[], plan.select(this.context, wire), undefined);
    if (typeof bag.$ref === 'string') return this.reference(bag.$ref, plan);
    if (bag.$value !== undefined) return this.#wrapped(bag, plan);
    if (plan.open && ['Set', 'Map', 'SparseArray', 'NullPrototype'].includes(tag!))
      this.cannot(`the type of a ${tag}`, DECLARE);
    const shape = plan.select(this.context, wire);
    if (bag.$values === undefined) this.object(bag, shape, plan);
    else this.list(bag.$values as unknown[], shape, bag.$id as string | undefined);
  }

  /** Writes an array or a Set, or a Map as an object. */
  protected list(items: unknown[], shape: Shape, id: string | undefined): void {
    if (isMap(shape)) this.object({ $id: id, $values: items }, shape, planOf(shape));
    else this.collection(items, shape, id);
  }

  /** Spells a value that has no parts. */
  protected scalar(wire: unknown, plan: Plan): string {
    const { form } = plan;
    if (typeof wire === 'string') {
      if (form.kind === 'scalar' && form.type === 'bigint') return wire;
      if (!plan.instant) return needsEscapes(wire) ? this.escaped(wire) : `"${wire}"`;
      return wire === 'Invalid Date' ? this.cannot('an invalid Date') : this.instant(wire);
    }
    if (typeof wire !== 'number' || (plan.plain === 'integer' && wire !== 0)) return String(wire);
    const shape = select(this.context, plan.declared, wire);
    const type = shape.kind === 'scalar' && shape.type;
    if (Object.is(wire, -0)) return type === 'integer' ? '-0' : '-0.0';
    const whole = type !== 'number' && Number.isSafeInteger(wire);
    return whole ? String(wire) : this.out.style.double(wire);
  }

  /** Spells a string that needs more than its quotes. */
  protected escaped(text: string): string {
    return this.out.style.string(text);
  }

  #wrapped({ $type, $value }: Bag, plan: Plan): void {
    if ($type === undefined) return this.value($value, plan);
    if ($type === 'number') {
      if ($value === '-0') return this.out.token('-0.0');
      if (plan.open) this.cannot(`${$value as string} apart from a string`, DECLARE);
      return this.out.token(JSON.stringify($value));
    }
    // Only an integer that no double holds is read back as a bigint.
    const long = $type === 'bigint' && !Number.isSafeInteger(Number($value));
    if (long && plan.form.kind === 'any') return this.out.token($value as string);
    if (!plan.open && select(this.context, plan.declared, {}).name === $type)
      return this.value($value, plan);
    this.cannot(`the type of a ${$type as string}`, DECLARE);
  }

  #verbatim(wire: object, json: Plan): void {
    const list = Array.isArray(wire);
    this.open(list ? '[' : '{');
    for (const [key, item] of list ? wire.entries() : Object.entries(wire)) {
      this.#path.push(key);
      if (list) this.out.item();
      else this.out.key(key as string);
      this.value(item, json);
      this.#path.pop();
    }
    this.out.close();
  }

  protected array(items: unknown[], shape: Shape): void {
    const common = isPositional(shape) ? undefined : itemOf(shape, 0);
    this.open('[');
    for (let i = 0; i < items.length; i++) {
      this.#path.push(i);
      this.out.item();
      this.value(items[i], common ?? itemOf(shape, i));
      this.#path.pop();
    }
    this.out.close();
  }

  /** Writes the contents of an open object, in the order in which the engine reached them. */
  protected members(wire: Bag, shape: Shape, written?: FieldShape): void {
    if (isMap(shape)) return this.#pairs(wire.$values as unknown[][], shape);
    if (shape.kind === 'struct') this.#fields(wire, membersOf(shape).all, written);
    const rest = shape.kind === 'struct' ? shape.rest : ANY;
    if (!rest) return;
    for (const key of Object.keys(wire)) {
      if (key === '$id' || key === '$type' || wire[key] === undefined || fieldOf(shape, key))
        continue;
      const name = unescapeKey(key);
      this.#path.push(name);
      this.#key(name);
      this.value(wire[key], planOf(rest));
      this.#path.pop();
    }
  }

  #fields(wire: Bag, members: readonly Member[], written: FieldShape | undefined): void {
    let keys = this.#keys.get(members);
    if (!keys) this.#keys.set(members, (keys = []));
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      const { field } = member;
      const item = member.inherited ? own(wire, field.name) : wire[field.name];
      if (field === written || (item === undefined && !this.writesAbsent(member))) continue;
      this.#path.push(member.steps);
      if (keys[i] === undefined) {
        this.assertKey(member.key);
        keys[i] = spellKey(member.key, this.out.style);
      }
      this.out.speltKey(keys[i]);
      this.value(item ?? null, member.plan);
      this.#path.pop();
    }
  }

  #pairs(pairs: unknown[][], shape: List): void {
    const [keyShape, valueShape] = (shape.items[0] as List).items;
    const taken = new Set<string>();
    for (let i = 0; i < pairs.length; i++) {
      const [key, item] = pairs[i];
      this.#path.push(i, 0);
      const name =
        nameOfKey(key, keyShape) ??
        this.cannot(
          `this key of a Map as a name that reads back the same`,
          'Declare a key type with a one-value form, or use a list of objects.',
        );
      if (taken.has(name)) this.refuse('duplicate_entry', `Two keys are written as ${quote(name)}`);
      taken.add(name);
      this.#key(name);
      this.#path[this.#path.length - 1] = 1;
      this.value(item, planOf(valueShape));
      this.#path.length -= 2;
    }
  }
}
