import { formatPath, innermost, quote, select, unescapeKey } from '../../formats/index.js';
import {
  EncodeError,
  type FieldShape,
  type IssueCode,
  type Shape,
  type UnionShape,
} from '../../index.js';
import { type Bag, isBag, own } from './bags.js';
import type { Output } from './format.js';
import { keyFromName, nameOfKey } from './map-keys.js';
import { isPositional, itemOf, type Member, membersOf, type Plan, planOf } from './plan.js';
import { needsEscapes, Printer, type SpeltKey, spellKey, type Style } from './printer.js';
import { ANY, fieldOf, isMap, type List, type Struct } from './shapes.js';
import { memberFor } from './untagged.js';

/** A path, as keys and indices. */
export type Keys = readonly (string | number)[];

const DECLARE = 'Declare its type, outside k.any and k.union.';

/** What all dialects write alike: values without tags, longs as numbers, and Maps as objects. */
export abstract class DialectWriter {
  protected readonly out: Printer;
  /** Whether a Date may be read from a number. */
  protected readonly numericDates: boolean = false;
  /** Whether a numbered member of an enum goes by its name in a key. */
  protected readonly namesInKeys: boolean = false;
  /** The steps to the current value. */
  protected readonly steps: (string | number | Member)[] = [];
  readonly #keys = new Map<readonly Member[], SpeltKey[]>();

  constructor(
    protected readonly context: Output,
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
  /** Spells a date or a time, given its ISO text. */
  protected abstract time(iso: string, plan: Plan): string;

  /** The text of a document. */
  document(wire: unknown): string {
    this.value(wire, planOf(this.context.shape));
    return this.out.text;
  }

  protected path(): Keys {
    return this.steps.flatMap((step) => (typeof step === 'object' ? step.steps : step));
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
    if (plan.relation && wire !== null && (wire as Bag).$type !== 'undefined')
      plan = plan.sideFor(wire);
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
      if (plan.plain) return needsEscapes(wire) ? this.escaped(wire) : `"${wire}"`;
      if (plan.decimal || (form.kind === 'scalar' && form.type === 'bigint'))
        return this.numeral(wire);
      if (plan.time)
        return wire === 'Invalid Date' ? this.cannot('an invalid Date') : this.time(wire, plan);
      const member = form.kind === 'union' ? planOf(form.byWire(wire)!) : undefined;
      // Beside a number, a decimal is told by being a string.
      const bare = member?.decimal && (form as UnionShape).byWire(+wire) === member.declared;
      return bare ? this.numeral(wire) : needsEscapes(wire) ? this.escaped(wire) : `"${wire}"`;
    }
    if (typeof wire !== 'number' || (plan.plain === 'integer' && wire !== 0)) return String(wire);
    const shape = select(this.context, plan.declared, wire);
    const type = shape.kind === 'scalar' && shape.type;
    if (Object.is(wire, -0)) return type === 'integer' ? '-0' : '-0.0';
    const whole = type !== 'number' && Number.isSafeInteger(wire);
    return whole ? String(wire) : this.out.style.double(wire);
  }

  /** Spells a long or a decimal. Parsed data can only keep some of them as a string. */
  protected numeral(digits: string): string {
    return this.context.asData && String(+digits) !== digits ? `"${digits}"` : digits;
  }

  /** Spells NaN or an infinity. */
  protected nonFinite(name: string): string {
    return `"${name}"`;
  }

  /** Whether a scalar would be read as a reference in a place. */
  protected isReference?(node: unknown, plan: Plan): boolean;

  /** Spells a string that needs more than its quotes. */
  protected escaped(text: string): string {
    return this.out.style.string(text);
  }

  #wrapped({ $type, $value }: Bag, plan: Plan): void {
    if ($type === undefined) return this.value($value, plan);
    if ($type === 'number') {
      if ($value === '-0') return this.out.token('-0.0');
      if (plan.open) this.cannot(`${$value as string} apart from a string`, DECLARE);
      return this.out.token(this.nonFinite($value as string));
    }
    // Only an integer that no double holds is read back as a bigint.
    const long = $type === 'bigint' && !Number.isSafeInteger(Number($value));
    const { form } = plan;
    if (long && form.kind === 'any' && !this.context.asData)
      return this.out.token($value as string);
    const token = form.kind === 'union' && this.#untagged({ $type, $value }, form, plan);
    if (token) return this.out.token(token);
    if (!plan.open && select(this.context, plan.declared, {}).name === $type)
      return this.value($value, plan);
    this.cannot(`the type of a ${$type as string}`, DECLARE);
  }

  /** Spells a member of a union without its tag, if its JSON type alone says which it is. */
  #untagged(wire: Bag, union: UnionShape, plan: Plan): string | undefined {
    const member = planOf(union.byWire(wire)!);
    if (typeof wire.$value === 'object' || member.name !== wire.$type) return undefined;
    const token = this.scalar(wire.$value, member);
    const node: unknown = JSON.parse(token);
    const same = memberFor(union, node, this.numericDates) === member;
    return same && !this.isReference?.(node, plan) ? token : undefined;
  }

  #verbatim(wire: object, json: Plan): void {
    const list = Array.isArray(wire);
    this.open(list ? '[' : '{');
    for (const [key, item] of list ? wire.entries() : Object.entries(wire)) {
      this.steps.push(key);
      if (list) this.out.item();
      else this.out.key(key as string);
      this.value(item, json);
      this.steps.pop();
    }
    this.out.close();
  }

  protected array(items: unknown[], shape: Shape): void {
    const common = isPositional(shape) ? undefined : itemOf(shape, 0);
    this.open('[');
    const step = this.steps.length;
    for (let i = 0; i < items.length; i++) {
      this.steps[step] = i;
      this.out.item();
      this.value(items[i], common ?? itemOf(shape, i));
    }
    if (items.length) this.steps.pop();
    this.out.close();
  }

  /** Writes the contents of an open object, in the order in which the engine reached them. */
  protected members(
    wire: Bag,
    shape: Shape,
    skipped: readonly (FieldShape | undefined)[] = [],
  ): void {
    if (isMap(shape)) return this.#pairs(wire.$values as unknown[][], shape);
    if (shape.kind === 'struct') this.#fields(wire, shape, skipped);
    const rest = shape.kind === 'struct' ? shape.rest : ANY;
    if (!rest) return;
    const keys = shape.kind === 'struct' && this.namesInKeys ? shape.key : undefined;
    for (const key of Object.keys(wire)) {
      if (key === '$id' || key === '$type' || wire[key] === undefined || fieldOf(shape, key))
        continue;
      const name = unescapeKey(key);
      this.steps.push(name);
      if (
        this.context.ignoreCase &&
        shape.kind === 'struct' &&
        membersOf(shape).reserved.has(name.toLowerCase())
      )
        this.cannot(`the key ${quote(name)}, which only its case tells from a field's`);
      const byName = keys && innermost(keys).kind === 'enum';
      this.#key((byName && nameOfKey(keyFromName(name, keys), keys, true)) || name);
      this.value(wire[key], planOf(rest));
      this.steps.pop();
    }
  }

  #fields(wire: Bag, shape: Struct, skipped: readonly (FieldShape | undefined)[]): void {
    const members = membersOf(shape).all;
    let keys = this.#keys.get(members);
    if (!keys) this.#keys.set(members, (keys = []));
    const step = this.steps.length;
    for (let i = 0; i < members.length; i++) {
      const member = (this.steps[step] = members[i]);
      const { field } = member;
      const item = member.inherited ? own(wire, field.name) : wire[field.name];
      if (skipped.length && skipped.includes(field)) continue;
      if (item === undefined && (shape.partial || !this.writesAbsent(member))) continue;
      if (keys[i] === undefined) {
        this.assertKey(member.key);
        keys[i] = spellKey(member.key, this.out.style);
      }
      this.out.speltKey(keys[i]);
      this.value(item ?? null, member.plan);
    }
    if (members.length) this.steps.pop();
  }

  #pairs(pairs: unknown[][], shape: List): void {
    const [keyShape, valueShape] = (shape.items[0] as List).items;
    const taken = new Set<string>();
    for (let i = 0; i < pairs.length; i++) {
      const [key, item] = pairs[i];
      this.steps.push(i, 0);
      const name =
        nameOfKey(key, keyShape, this.namesInKeys) ??
        this.cannot(
          `this key of a Map as a name that reads back the same`,
          'Declare a key type with a one-value form, or use a list of objects.',
        );
      if (taken.has(name)) this.refuse('duplicate_entry', `Two keys are written as ${quote(name)}`);
      taken.add(name);
      this.#key(name);
      this.steps[this.steps.length - 1] = 1;
      this.value(item, planOf(valueShape));
      this.steps.length -= 2;
    }
  }
}
