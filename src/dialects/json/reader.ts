import { escapeKey, formatPath, innermost, select } from '../../formats/index.js';
import {
  DecodeError,
  type IssueCode,
  jsonFormat,
  type ReadContext,
  type Shape,
} from '../../index.js';
import { type Bag, isBag, put } from './bags.js';
import { keyOrders, startsWithDigit } from './key-order.js';
import { keyFromName } from './map-keys.js';
import { admits, ANY, fieldOf, isInstant, isMap, itemOf, type List } from './shapes.js';

/** Where a node of the document is. */
export interface Place {
  readonly parent?: Place;
  readonly key?: string | number;
  readonly depth: number;
}

/** A container whose children are yet to be read. */
interface Frame {
  next: number;
  readonly size: number;
  readonly visit: (index: number) => void;
}

function below(parent: Place, key: string | number): Place {
  return { parent, key, depth: parent.depth + 1 };
}

/**
 * What both dialects read alike. It turns parsed JSON into wire data, in document order and without
 * recursion. What does not fit its type is passed on, for the engine to refuse.
 */
export abstract class DialectReader {
  readonly #frames: Frame[] = [];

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
  protected abstract object(node: Bag, declared: Shape, place: Place): unknown;
  /** The epoch milliseconds that a value spells, if it is in the dialect's own form for a Date. */
  protected abstract millis(node: unknown): number | undefined;
  /** Is given the value of a field that the type does not have, in which there may be definitions. */
  protected abstract ignored(node: object, place: Place): void;

  /** The wire data of the document. */
  document(): unknown {
    return this.read(this.#root, this.context.shape, { depth: 0 });
  }

  /** The wire data of a node and of all that is in it. */
  protected read(node: unknown, declared: Shape, place: Place): unknown {
    const wire = this.value(node, declared, place);
    for (let top; (top = this.#frames.at(-1));) {
      if (top.next < top.size) top.visit(top.next++);
      else this.#frames.pop();
    }
    return wire;
  }

  protected refuse(code: IssueCode, reason: string, place: Place, fix?: string): never {
    const keys = [];
    for (let at = place; at.parent; at = at.parent) keys.push(at.key!);
    const path = formatPath(keys.reverse());
    const message = `${reason} at ${path}${fix ? `. ${fix}` : ''}`;
    throw new DecodeError([{ code, path, message }]);
  }

  #assertDepth(place: Place): void {
    const { maxDepth } = this.context.limits;
    if (place.depth < maxDepth) return;
    const reason = `Expected at most ${maxDepth} levels of nesting`;
    this.refuse('too_deep', reason, place, 'The limit is limits.maxDepth.');
  }

  protected value(node: unknown, declared: Shape, place: Place): unknown {
    if (node === null)
      return admits(declared, undefined) && !admits(declared, null) ? { $type: 'undefined' } : null;
    if (innermost(declared).kind === 'json') return node;
    if (typeof node !== 'object') return this.scalar(node, declared, place);
    this.#assertDepth(place);
    if (isBag(node)) return this.object(node, declared, place);
    return this.list(node as unknown[], select(this.context, declared, node), place);
  }

  protected scalar(node: unknown, declared: Shape, place: Place): unknown {
    if (isInstant(declared)) {
      const millis = this.millis(node);
      if (millis === undefined) return node;
      if (Number.isInteger(millis) && Math.abs(millis) <= 8.64e15)
        return new Date(millis).toISOString();
      this.refuse('invalid_value', 'Expected whole milliseconds that a Date can hold', place);
    }
    const shape = innermost(declared);
    if (typeof node === 'bigint' && shape.kind === 'any')
      return { $type: 'bigint', $value: String(node) };
    const special = node === 'NaN' || node === 'Infinity' || node === '-Infinity';
    const double = shape.kind === 'scalar' && shape.type === 'number';
    return special && double ? { $type: 'number', $value: node } : node;
  }

  protected list(nodes: unknown[], shape: Shape, place: Place): unknown[] {
    const items: unknown[] = [];
    const visit = (i: number): void =>
      void items.push(this.value(nodes[i], itemOf(shape, i), below(place, i)));
    this.#frames.push({ next: 0, size: nodes.length, visit });
    return items;
  }

  /** Adds to `wire` every key of `node` that is not `metadata`. */
  protected members(
    node: Bag,
    metadata: readonly unknown[],
    shape: Shape,
    wire: Bag,
    place: Place,
  ): Bag {
    let names = Object.keys(node);
    if (isMap(shape) && names.length > 1 && startsWithDigit(names[0]))
      names = (this.#orders ??= keyOrders(this.#text, this.#root)).get(node)!;
    names = names.filter((name) => !metadata.includes(name));
    let visit: Frame['visit'];
    if (isMap(shape)) {
      const [keyShape, valueShape] = (shape.items[0] as List).items;
      const pairs: unknown[] = (wire.$values = []);
      visit = (i) => {
        const at = below(place, names[i]);
        pairs.push([keyFromName(names[i], keyShape), this.value(node[names[i]], valueShape, at)]);
      };
    } else if (shape.kind === 'struct' || shape.kind === 'any') {
      visit = (i) => this.#member(names[i], node[names[i]], shape, wire, below(place, names[i]));
    } else return {};
    this.#frames.push({ next: 0, size: names.length, visit });
    return wire;
  }

  #member(name: string, node: unknown, shape: Shape, wire: Bag, place: Place): void {
    const key = escapeKey(name);
    const field = fieldOf(shape, key);
    const declared = field?.shape ?? (shape.kind === 'struct' ? shape.rest : ANY);
    if (!declared) {
      if (typeof node === 'object' && node) this.ignored(node, place);
      // The key stays, since the type may refuse it.
      return put(wire, key, null);
    }
    // In a PATCH, leaving a key out keeps the old value, so null must not pass for that.
    if (node === null && shape.kind === 'struct' && shape.partial) return put(wire, key, null);
    if (node === null && field?.optional && !admits(declared, null)) {
      // Where the key's absence means a default, undefined has to be spelt out.
      if (!field.default || !admits(declared, undefined)) return;
    }
    put(wire, key, this.value(node, declared, place));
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
