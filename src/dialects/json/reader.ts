import { escapeKey, innermost, quote, unescapeKey } from '../../formats/index.js';
import type { ReadContext, Shape } from '../../index.js';
import { type Bag, isBag, own, put } from './bags.js';
import type { JsonInput } from './input.js';
import { keyFromName } from './map-keys.js';
import { below, type Place, refuse } from './place.js';
import { isPositional, itemOf, type Member, membersOf, type Plan, planOf } from './plan.js';
import { ANY, isMap, type List } from './shapes.js';
import { memberFor } from './untagged.js';

/** How many levels are read in one go. */
const STRIDE = 200;

const LONG_INTEGER = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/;

/** The keys of an object that are not its data, such as those of its id and its type. */
export type Metadata = readonly (string | undefined)[];

function isTooDeep({ depth }: Place): boolean {
  return depth % STRIDE === STRIDE - 1;
}

/** Whether null stands for no value. Where an absent key means a default, undefined has to be spelt out. */
function meansAbsent({ field, plan }: Member): boolean {
  return field.optional && !plan.admitsNull && !(field.default && plan.admitsUndefined);
}

/** Whether `fromWire` was given a value, such as a Date, where data could stand. */
function isReadyMade(node: object): boolean {
  const prototype = Object.getPrototypeOf(node) as object | null;
  return !Array.isArray(node) && !!prototype && Object.getPrototypeOf(prototype) !== null;
}

/**
 * What all dialects read alike. It turns parsed JSON into wire data.
 * What does not fit its type is passed on, for the engine to refuse.
 */
export abstract class DialectReader {
  /** Each fills a container that was too deep for the stack. */
  readonly #postponed: (() => void)[] = [];
  /** Parsing has counted those of a text. Data that the caller made may even be cyclic. */
  #objectsLeft: number;
  /** Whether a Date may come as a number. */
  protected readonly numericDates: boolean = false;

  constructor(
    protected readonly input: JsonInput,
    protected readonly context: ReadContext,
    readonly ignoreCase = false,
  ) {
    this.#objectsLeft = input.text === undefined ? context.limits.maxObjects : Infinity;
  }

  /** Reads an object's metadata, and hands the rest to `members` or `list`. */
  protected abstract object(node: Bag, plan: Plan, place: Place): unknown;
  /** The ISO text of a date or a time that is in the dialect's own form. Anything else is given back. */
  protected abstract time(node: unknown, plan: Plan, place: Place): unknown;
  /** Is given the value of a field that the type does not have, in which there may be definitions. */
  protected abstract ignored(node: object, place: Place): void;

  /** The wire data of the document. */
  document(): unknown {
    return this.read(this.input.root, planOf(this.context.shape), { depth: 0 });
  }

  /** The wire data of a node and of all that is in it. */
  protected read(node: unknown, plan: Plan, place: Place): unknown {
    const wire = this.value(node, plan, place);
    for (const fill of this.#postponed) fill();
    this.#postponed.length = 0;
    return wire;
  }

  #enter(place: Place): void {
    const { maxDepth, maxObjects } = this.context.limits;
    if (place.depth >= maxDepth) {
      const reason = `Expected at most ${maxDepth} levels of nesting`;
      refuse('too_deep', reason, place, 'The limit is limits.maxDepth.');
    }
    if (--this.#objectsLeft < 0) {
      const reason = `Expected at most ${maxObjects} objects`;
      refuse('too_large', reason, place, 'The limit is limits.maxObjects.');
    }
  }

  protected value(node: unknown, plan: Plan, place: Place): unknown {
    if (node === null)
      return plan.admitsUndefined && !plan.admitsNull ? { $type: 'undefined' } : null;
    if (plan.relation) plan = plan.sideFor(node);
    if (plan.form.kind === 'json') return this.#verbatim(node, place);
    if (typeof node !== 'object') return this.scalar(node, plan, place);
    if (this.input.text === undefined && isReadyMade(node)) return node;
    this.#enter(place);
    return isBag(node)
      ? this.object(node, plan, place)
      : this.array(node as unknown[], plan, place);
  }

  protected array(nodes: unknown[], plan: Plan, place: Place): unknown {
    return this.list(nodes, plan.select(this.context, nodes), place);
  }

  /** The wire data of a container's child. Most are scalars that need no place. */
  #child(node: unknown, plan: Plan, parent: Place, holder: object, key: string | number): unknown {
    return plan.plain && typeof node !== 'object'
      ? node
      : this.value(node, plan, below(parent, holder, key));
  }

  /** JSON data has only doubles, so a long integer in it would be rounded. */
  #verbatim(root: unknown, start: Place): unknown {
    const check = (node: unknown, place: Place): void => {
      if (typeof node !== 'bigint' || String(Number(node)) === String(node)) return;
      const fix = 'Declare it as k.bigint, or use k.any.';
      refuse(
        'invalid_value',
        `Expected an integer that a double can hold, got ${node}`,
        place,
        fix,
      );
    };
    if (this.input.has(LONG_INTEGER)) this.search(root, start, check);
    return root;
  }

  protected scalar(node: unknown, plan: Plan, place: Place): unknown {
    const { form } = plan;
    if (plan.time) return this.time(node, plan, place);
    if (plan.decimal) return (typeof node === 'number' && this.input.digitsOf(node, place)) || node;
    if (form.kind === 'union') {
      const member = memberFor(form, node, this.numericDates);
      const wire = member ? this.scalar(node, member, place) : node;
      const tagged = member && form.tagged.has(member.declared);
      return tagged ? { $type: member.name, $value: wire } : wire;
    }
    if (typeof node === 'bigint' && form.kind === 'any')
      return { $type: 'bigint', $value: String(node) };
    const special = node === 'NaN' || node === 'Infinity' || node === '-Infinity';
    const double = form.kind === 'scalar' && form.type === 'number';
    return special && double ? { $type: 'number', $value: node } : node;
  }

  /** The ISO text of a Date, given its milliseconds since 1970. */
  protected instant(millis: number, place: Place, fix?: string): string {
    if (Number.isInteger(millis) && Math.abs(millis) <= 8.64e15)
      return new Date(millis).toISOString();
    return refuse('invalid_value', 'Expected whole milliseconds that a Date can hold', place, fix);
  }

  protected list(nodes: unknown[], shape: Shape, place: Place): unknown[] {
    const items = nodes.slice();
    if (isTooDeep(place)) this.#postponed.push(() => this.#items(nodes, items, shape, place));
    else this.#items(nodes, items, shape, place);
    return items;
  }

  #items(nodes: unknown[], items: unknown[], shape: Shape, place: Place): void {
    const common = isPositional(shape) ? undefined : itemOf(shape, 0);
    for (let i = 0; i < items.length; i++)
      items[i] = this.#child(items[i], common ?? itemOf(shape, i), place, nodes, i);
  }

  /** Gives the value that an object has for a key of wire data, as `select` asks. */
  protected peeker(node: Bag): (key: string) => unknown {
    return (key) => {
      const name = unescapeKey(key);
      if (!this.ignoreCase || Object.hasOwn(node, name)) return own(node, name);
      return Object.entries(node).find(([each]) => each.toLowerCase() === name.toLowerCase())?.[1];
    };
  }

  /** Adds to `wire` every key of `node` that is not `metadata`. */
  protected members(node: Bag, metadata: Metadata, shape: Shape, wire: Bag, place: Place): Bag {
    if (!isMap(shape) && shape.kind !== 'struct' && shape.kind !== 'any') return {};
    if (isTooDeep(place))
      this.#postponed.push(() => this.#keys(node, metadata, shape, wire, place));
    else this.#keys(node, metadata, shape, wire, place);
    return wire;
  }

  #keys(node: Bag, metadata: Metadata, shape: Shape, wire: Bag, place: Place): void {
    if (isMap(shape)) return void (wire.$values = this.#pairs(node, metadata, shape, place));
    const struct = shape.kind === 'struct' ? shape : undefined;
    const members = struct && membersOf(struct);
    const rest = struct ? struct.rest : ANY;
    const enumKeys = struct?.key && innermost(struct.key).kind === 'enum' ? struct.key : undefined;
    const taken = this.ignoreCase || enumKeys ? new Map<string, string>() : undefined;
    for (const name in node) {
      const item = node[name];
      const known =
        members?.byKey.get(name) ??
        (this.ignoreCase ? members?.byLowerKey.get(name.toLowerCase()) : undefined);
      if (metadata.includes(name) || (!known && !Object.hasOwn(node, name))) continue;
      // In any case, the name of a hidden field does not come in as another key.
      const hidden = this.ignoreCase && !known && members?.reserved.get(name.toLowerCase());
      const key = known
        ? known[0]
        : escapeKey(hidden || (enumKeys ? String(keyFromName(name, enumKeys)) : name));
      if (taken?.has(key)) {
        const reason = `Expected only one of ${quote(taken.get(key))} and ${quote(name)}`;
        refuse('duplicate_entry', reason, place);
      }
      taken?.set(key, name);
      const plan = known ? known[1].plan : rest && planOf(rest);
      if (!plan) {
        if (typeof item === 'object' && item) this.ignored(item, below(place, node, name));
        // The key stays, since the type may refuse it.
        put(wire, key, null);
      } else if (item !== null) put(wire, key, this.#child(item, plan, place, node, name));
      // In a PATCH, leaving a key out keeps the old value, so null must not pass for that.
      else if (struct?.partial || this.context.merging) put(wire, key, null);
      else if (!known || !meansAbsent(known[1])) put(wire, key, this.value(item, plan, place));
    }
  }

  #pairs(node: Bag, metadata: Metadata, shape: List, place: Place): unknown[] {
    const [keyShape, valueShape] = (shape.items[0] as List).items;
    const plan = planOf(valueShape);
    return this.input
      .keysOf(node)
      .filter((name) => !metadata.includes(name))
      .map((name) => [
        keyFromName(name, keyShape),
        node[name] === null && this.context.merging
          ? null
          : this.#child(node[name], plan, place, node, name),
      ]);
  }

  /** Calls `found` with every container and long integer at or under a node. */
  protected search(
    root: unknown,
    start: Place,
    found: (node: unknown, place: Place) => void,
  ): void {
    const work: [unknown, Place][] = [[root, start]];
    for (let next; (next = work.pop());) {
      const [node, place] = next;
      found(node, place);
      if (typeof node !== 'object' || !node) continue;
      this.#enter(place);
      for (const [key, child] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
        if ((typeof child === 'object' && child) || typeof child === 'bigint')
          work.push([child, below(place, node, key)]);
      }
    }
  }
}
