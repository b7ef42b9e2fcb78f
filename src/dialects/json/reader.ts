import { escapeKey, formatPath } from '../../formats/index.js';
import {
  DecodeError,
  type Issue,
  type IssueCode,
  jsonFormat,
  type ReadContext,
  type Shape,
} from '../../index.js';
import { type Bag, isBag, put } from './bags.js';
import { keyOrders, startsWithDigit } from './key-order.js';
import { keyFromName } from './map-keys.js';
import { isPositional, itemOf, type Member, membersOf, type Plan, planOf } from './plan.js';
import { ANY, isMap, type List } from './shapes.js';

/** Where a node of the document is. */
export interface Place {
  readonly parent?: Place;
  readonly key?: string | number;
  readonly depth: number;
}

/** How many levels are read in one go. */
const STRIDE = 200;

/** The keys of an object that hold its id and its type. */
export type Metadata = readonly [string | undefined, string | undefined];

function isTooDeep({ depth }: Place): boolean {
  return depth % STRIDE === STRIDE - 1;
}

/** Whether null stands for no value. Where an absent key means a default, undefined has to be spelt out. */
function meansAbsent({ field, plan }: Member): boolean {
  return field.optional && !plan.admitsNull && !(field.default && plan.admitsUndefined);
}

export function issueAt(code: IssueCode, reason: string, place: Place, fix?: string): Issue {
  const keys = [];
  for (let at = place; at.parent; at = at.parent) keys.push(at.key!);
  const path = formatPath(keys.reverse());
  return { code, path, message: `${reason} at ${path}${fix ? `. ${fix}` : ''}` };
}

function below(parent: Place, key: string | number): Place {
  return { parent, key, depth: parent.depth + 1 };
}

/**
 * What both dialects read alike. It turns parsed JSON into wire data.
 * What does not fit its type is passed on, for the engine to refuse.
 */
export abstract class DialectReader {
  /** Each fills a container that was too deep for the stack. */
  readonly #postponed: (() => void)[] = [];
  readonly #text: string;
  readonly #root: unknown;
  #orders: Map<Bag, string[]> | undefined;

  constructor(
    text: string,
    protected readonly context: ReadContext,
  ) {
    this.#text = text;
    this.#root = jsonFormat.read(text, context);
  }

  /** Reads an object's metadata, and hands the rest to `members` or `list`. */
  protected abstract object(node: Bag, plan: Plan, place: Place): unknown;
  /** The epoch milliseconds that a value spells, if it is in the dialect's own form for a Date. */
  protected abstract millis(node: unknown): number | undefined;
  /** Is given the value of a field that the type does not have, in which there may be definitions. */
  protected abstract ignored(node: object, place: Place): void;

  /** The wire data of the document. */
  document(): unknown {
    return this.read(this.#root, planOf(this.context.shape), { depth: 0 });
  }

  /** The wire data of a node and of all that is in it. */
  protected read(node: unknown, plan: Plan, place: Place): unknown {
    const wire = this.value(node, plan, place);
    for (const fill of this.#postponed) fill();
    this.#postponed.length = 0;
    return wire;
  }

  protected refuse(code: IssueCode, reason: string, place: Place, fix?: string): never {
    throw new DecodeError([issueAt(code, reason, place, fix)]);
  }

  #assertDepth(place: Place): void {
    const { maxDepth } = this.context.limits;
    if (place.depth < maxDepth) return;
    const reason = `Expected at most ${maxDepth} levels of nesting`;
    this.refuse('too_deep', reason, place, 'The limit is limits.maxDepth.');
  }

  protected value(node: unknown, plan: Plan, place: Place): unknown {
    if (node === null)
      return plan.admitsUndefined && !plan.admitsNull ? { $type: 'undefined' } : null;
    if (plan.form.kind === 'json') return node;
    if (typeof node !== 'object') return this.scalar(node, plan, place);
    this.#assertDepth(place);
    if (isBag(node)) return this.object(node, plan, place);
    return this.list(node as unknown[], plan.select(this.context, node), place);
  }

  /** The wire data of a container's child. Most are scalars that need no place. */
  #child(node: unknown, plan: Plan, parent: Place, key: string | number): unknown {
    return plan.plain && typeof node !== 'object'
      ? node
      : this.value(node, plan, below(parent, key));
  }

  protected scalar(node: unknown, { instant, form }: Plan, place: Place): unknown {
    if (instant) {
      const millis = this.millis(node);
      if (millis === undefined) return node;
      if (Number.isInteger(millis) && Math.abs(millis) <= 8.64e15)
        return new Date(millis).toISOString();
      this.refuse('invalid_value', 'Expected whole milliseconds that a Date can hold', place);
    }
    if (typeof node === 'bigint' && form.kind === 'any')
      return { $type: 'bigint', $value: String(node) };
    const special = node === 'NaN' || node === 'Infinity' || node === '-Infinity';
    const double = form.kind === 'scalar' && form.type === 'number';
    return special && double ? { $type: 'number', $value: node } : node;
  }

  protected list(nodes: unknown[], shape: Shape, place: Place): unknown[] {
    const items = nodes.slice();
    if (isTooDeep(place)) this.#postponed.push(() => this.#items(items, shape, place));
    else this.#items(items, shape, place);
    return items;
  }

  #items(items: unknown[], shape: Shape, place: Place): void {
    const common = isPositional(shape) ? undefined : itemOf(shape, 0);
    for (let i = 0; i < items.length; i++)
      items[i] = this.#child(items[i], common ?? itemOf(shape, i), place, i);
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
    const members = struct && membersOf(struct).byKey;
    const rest = struct ? struct.rest : ANY;
    for (const name in node) {
      const item = node[name];
      const known = members?.get(name);
      if (name === metadata[0] || name === metadata[1] || (!known && !Object.hasOwn(node, name)))
        continue;
      const key = known ? known[0] : escapeKey(name);
      const plan = known ? known[1].plan : rest && planOf(rest);
      if (!plan) {
        if (typeof item === 'object' && item) this.ignored(item, below(place, name));
        // The key stays, since the type may refuse it.
        put(wire, key, null);
      } else if (item !== null) put(wire, key, this.#child(item, plan, place, name));
      // In a PATCH, leaving a key out keeps the old value, so null must not pass for that.
      else if (struct?.partial) put(wire, key, null);
      else if (!known || !meansAbsent(known[1])) put(wire, key, this.value(item, plan, place));
    }
  }

  #pairs(node: Bag, metadata: Metadata, shape: List, place: Place): unknown[] {
    let names = Object.keys(node);
    if (names.length > 1 && startsWithDigit(names[0]))
      names = (this.#orders ??= keyOrders(this.#text, this.#root)).get(node)!;
    const [keyShape, valueShape] = (shape.items[0] as List).items;
    const plan = planOf(valueShape);
    return names
      .filter((name) => !metadata.includes(name))
      .map((name) => [keyFromName(name, keyShape), this.#child(node[name], plan, place, name)]);
  }

  /** Calls `found` with every object at or under a node. */
  protected search(root: object, start: Place, found: (node: Bag, place: Place) => void): void {
    const work: [object, Place][] = [[root, start]];
    for (let next; (next = work.pop());) {
      const [node, place] = next;
      this.#assertDepth(place);
      if (isBag(node)) found(node, place);
      for (const [key, child] of Array.isArray(node) ? node.entries() : Object.entries(node))
        if (typeof child === 'object' && child) work.push([child as object, below(place, key)]);
    }
  }
}
