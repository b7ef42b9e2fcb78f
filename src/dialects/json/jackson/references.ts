import { quote } from '../../../formats/index.js';
import { DecodeError, type Issue, type ReadContext, type Shape } from '../../../index.js';
import type { Bag } from '../bags.js';
import { issueAt, type Place, refuse } from '../place.js';
import type { Plan } from '../plan.js';
import type { Struct } from '../shapes.js';
import type { Identity } from './annotations.js';
import { AMBIGUOUS, type Definition, type Id, IdTable } from './ids.js';
import { assertSameNulls, merge, type Repeat, replaceAll } from './repeats.js';

/** A class, since V8 may take to making a literal in old space, where it keeps the document alive. */
class Defined implements Definition {
  repeated = false;
  reference: Bag | undefined = undefined;

  constructor(
    readonly shape: Shape,
    readonly identity: Identity,
    /** The object as the document has it. */
    readonly node: Bag,
    /** It gets an `$id` only if it is referred to. Unlike Jackson's id, that is unique across scopes. */
    readonly wire: Bag,
  ) {}
}

/** An id whose object may be anywhere in the document. */
export interface Reference {
  readonly id: Id;
  readonly plan: Plan;
  /** The types that the object may have, and how those are identified. */
  readonly targets: readonly Struct[];
  readonly identity: Identity;
  readonly place: Place;
  readonly wire: { $ref: unknown };
  /** What to declare, if an object that was not read may be the one that is meant. */
  fix?: string;
}

/** Turns Jackson's ids into those of wire data. Most is left to the end, since an id may point forwards. */
export class References {
  readonly pending: Reference[] = [];
  readonly #table = new IdTable<Defined>();
  readonly #repeats: Repeat[] = [];
  readonly #shared = new Set<Bag>();
  /** Definitions that are not part of the root's wire data. */
  readonly #apart: Bag[] = [];

  constructor(readonly context: ReadContext) {}

  /** A reference to the object of some wire data. */
  to(wire: Bag): Bag {
    return { $ref: (wire.$id ??= String(this.#shared.add(wire).size)) };
  }

  /** Files an object. If it is a copy of an earlier one, this returns the wire data of that. */
  define(
    id: Id,
    node: Bag,
    wire: Bag,
    shape: Shape,
    identity: Identity,
    place: Place,
  ): Bag | undefined {
    wire.$id = undefined;
    const earlier = identity.field && identity.always && this.#table.get(id, identity.scope);
    if (earlier && earlier.shape === shape) {
      assertSameNulls(id, earlier.node, node, place);
      this.#repeats.push({ id, first: earlier.wire, copy: wire, place });
      return earlier.wire;
    }
    if (this.#table.add(id, new Defined(shape, identity, node, wire))) return undefined;
    return refuse('duplicate_id', `The id ${quote(id)} is defined again`, place);
  }

  /** Hands the engine a definition that it will not come to by itself. */
  setApart(wire: Bag, stub = false): void {
    this.#apart.push(wire);
    this.context.defer(this.to(wire).$ref as string, undefined, () => wire, stub);
  }

  /** The wire data of an id. */
  refer(id: Id, plan: Plan, targets: readonly Struct[], identity: Identity, place: Place): Bag {
    const found = this.#table.find(id, targets);
    if (found && found !== AMBIGUOUS && found.identity.unique)
      return (found.reference ??= this.to(found.wire));
    const wire = { $ref: '' };
    this.pending.push({ id, plan, targets, identity, place, wire });
    return wire;
  }

  isDefined({ id, targets }: Reference): boolean {
    return !!this.#table.find(id, targets);
  }

  /** Completes the wire data of a document. */
  resolve(root: unknown): unknown {
    const dangling: Issue[] = [];
    // In a PATCH, leaving a key out would keep the old value.
    const isPatch = 'partial' in this.context.shape && this.context.shape.partial;
    const empties = new Map<unknown, null | undefined>();
    for (const reference of this.pending) {
      const { id, targets, plan, identity, place, wire } = reference;
      const found = this.#table.find(id, targets) ?? this.#stub(reference);
      if (found === AMBIGUOUS) ambiguous(id, place);
      if (found) wire.$ref = this.to(found.wire).$ref;
      else if (identity.missing === 'null' && (plan.admitsNull || plan.admitsUndefined))
        empties.set(wire, plan.admitsNull || (isPatch && place.depth === 1) ? null : undefined);
      else if (dangling.length < this.context.limits.maxIssues) {
        const reason = `Nothing that can be shared has the id ${quote(String(id))}`;
        dangling.push(issueAt('dangling_reference', reason, place, fixFor(reference)));
      }
    }
    if (dangling.length) throw new DecodeError(dangling);
    const holder = [root];
    const copies = this.#repeats.map(({ copy }) => copy);
    if (empties.size) replaceAll([holder, ...this.#apart, ...copies], empties);
    for (const repeat of this.#repeats)
      for (const wire of merge(repeat, this.#shared)) this.setApart(wire);
    return holder[0];
  }

  #stub({ id, targets: [shape, other], identity }: Reference): Defined | undefined {
    if (identity.missing !== 'stub' || !identity.field || other) return undefined;
    const wire = { $type: shape.class && shape.name, [identity.field.name]: id };
    const stub = new Defined(shape, identity, wire, wire);
    this.#table.add(id, stub);
    this.setApart(wire, true);
    return stub;
  }
}

function fixFor({ fix, identity }: Reference): string | undefined {
  if (identity.missing === 'null') return fix ?? `missing: 'null' needs a type that takes null.`;
  return fix ?? (identity.field && `If it is not meant to be in the document, set missing.`);
}

export function ambiguous(id: Id, place: Place): never {
  const reason = `Several objects that could stand here have the id ${quote(id)}`;
  return refuse('duplicate_id', reason, place);
}
