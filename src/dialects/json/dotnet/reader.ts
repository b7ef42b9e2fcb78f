import { quote } from '../../../formats/index.js';
import type { ReadContext } from '../../../index.js';
import { type Bag, isBag } from '../bags.js';
import type { JsonInput } from '../input.js';
import { type Place, refuse } from '../place.js';
import { type Plan, planOf } from '../plan.js';
import { DialectReader } from '../reader.js';
import { ANY } from '../shapes.js';
import { type TypeNames, withoutAssemblies } from '../type-names.js';
import { typeKey } from './type-key.js';

const METADATA = ['$id', '$type'];
const ONLY_ID = ['$id'];

/** Reads one document from .NET. Its ids are those of wire data, so the engine checks them. */
export class DotnetReader extends DialectReader {
  /** The definitions in unknown fields, with their wire data once they have been read. */
  readonly #deferred = new Map<Bag, unknown>();
  #late = false;

  constructor(
    input: JsonInput,
    context: ReadContext,
    readonly names: TypeNames,
    ignoreCase: boolean | undefined,
  ) {
    super(input, context, ignoreCase);
  }

  /** The milliseconds of `/Date(ms+hhmm)/` are in UTC, and the zone only says where it was written. */
  protected time(node: unknown, { instant }: Plan, place: Place): unknown {
    const match =
      instant && typeof node === 'string' && /^\/Date\((-?\d+)([+-]\d{4})?\)\/$/.exec(node);
    return match ? this.instant(Number(match[1]), place) : node;
  }

  protected ignored(root: object, start: Place): void {
    if (this.#late) return;
    this.search(root, start, (node, place) => {
      if (!isBag(node) || (typeof node.$id !== 'string' && typeof node.$id !== 'number')) return;
      this.#deferred.set(node, undefined);
      this.context.defer(
        String(node.$id),
        this.names.resolve(this.context, ANY, node.$type),
        (shape) => {
          this.#late = true;
          return this.read(node, planOf(shape), place);
        },
      );
    });
  }

  protected object(node: Bag, plan: Plan, place: Place): unknown {
    if (!this.#deferred.size || !this.#deferred.has(node)) return this.#object(node, plan, place);
    // One definition may lie inside another, and the engine knows it again by its wire data.
    const wire = this.#deferred.get(node) ?? this.#object(node, plan, place);
    this.#deferred.set(node, wire);
    return wire;
  }

  #object(node: Bag, plan: Plan, place: Place): unknown {
    if (node.$ref !== undefined) return node;
    if (node.$values !== undefined) return this.#wrapper(node, '$values', plan, place);
    if (node.$value !== undefined) return this.#wrapper(node, '$value', plan, place);
    const wire: Bag = {};
    if (node.$id !== undefined) wire.$id = node.$id;
    const { context } = this;
    const peek = this.peeker(node);
    if (node.$type === undefined)
      return this.members(node, METADATA, plan.select(context, wire, peek), wire, place);
    const { tag, shape, isData } = typeKey(node.$type, plan, peek, this.names, context);
    if (tag !== undefined) wire.$type = tag;
    return this.members(node, isData ? ONLY_ID : METADATA, shape, wire, place);
  }

  /** Json.NET may name the type of a collection or of a `byte[]`. Here the declared type decides. */
  #wrapper(node: Bag, content: string, plan: Plan, place: Place): unknown {
    const stray = Object.keys(node).find(
      (key) => key !== content && key !== '$id' && key !== '$type',
    );
    if (stray !== undefined)
      refuse('invalid_metadata', `Expected no ${quote(stray)} beside ${content}`, place);
    const { $id, $type, $values, $value } = node;
    if (content === '$value') {
      const bytes = typeof $type === 'string' && withoutAssemblies($type) === 'System.Byte[]';
      if (!bytes) return node;
      return { $id, $type: plan.open ? 'Uint8Array' : undefined, $value };
    }
    if (!Array.isArray($values))
      refuse('invalid_metadata', `Expected an array in $values, got ${quote($values)}`, place);
    const shape = plan.select(this.context, $values);
    // An object's type would ignore the key, and so read a list as an empty object.
    if (shape.kind !== 'list' && shape.kind !== 'any') return [];
    const builtIn = $type === 'Set' || $type === 'Map' ? $type : undefined;
    return { $id, $type: builtIn, $values: this.list($values, shape, place) };
  }
}
