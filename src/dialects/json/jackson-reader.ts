import { escapeKey, quote, unescapeKey } from '../../formats/index.js';
import { DecodeError, type Issue, type ReadContext } from '../../index.js';
import { type Bag, own } from './bags.js';
import type { Annotations, Identity } from './jackson-annotations.js';
import { AMBIGUOUS, type Definition, type Id, IdTable, isId } from './jackson-ids.js';
import type { Plan } from './plan.js';
import { DialectReader, issueAt, type Place } from './reader.js';
import { fieldOf, type Struct } from './shapes.js';

interface Defined extends Definition {
  /** It gets an `$id` only if it is referred to. Unlike Jackson's id, that is unique across scopes. */
  readonly wire: Bag;
  reference: Bag | undefined;
}

interface Reference {
  readonly id: Id;
  readonly plan: Plan;
  readonly targets: readonly Struct[];
  readonly place: Place;
  readonly wire: { $ref: unknown };
}

/** Reads one document from Jackson. References are resolved at the end, since they may point forwards. */
export class JacksonReader extends DialectReader {
  readonly #table = new IdTable<Defined>();
  readonly #references: Reference[] = [];
  readonly #unknown: [object, Place][] = [];
  /** The unread objects in unknown fields, by what may be their id. Made when first needed. */
  #strays: Map<string, Map<Bag, Place>> | undefined;
  /** The wire data of each of those that has been read. */
  readonly #adopted = new Map<Bag, Bag>();
  #count = 0;

  constructor(
    text: string,
    context: ReadContext,
    readonly annotations: Annotations,
  ) {
    super(text, context);
  }

  override document(): unknown {
    const wire = super.document();
    if (this.#unknown.length) for (const reference of this.#references) this.#adopt(reference);
    const dangling: Issue[] = [];
    for (const { id, targets, place, wire } of this.#references) {
      const found = this.#table.find(id, targets);
      if (found === AMBIGUOUS) this.#ambiguous(id, place);
      if (found) wire.$ref = this.#idOf(found.wire);
      else if (dangling.length < this.context.limits.maxIssues) {
        const reason = `Nothing that can be shared has the id ${quote(String(id))}`;
        dangling.push(issueAt('dangling_reference', reason, place));
      }
    }
    if (dangling.length) throw new DecodeError(dangling);
    return wire;
  }

  #idOf(wire: Bag): string {
    return (wire.$id ??= String(++this.#count)) as string;
  }

  protected millis(node: unknown): number | undefined {
    return typeof node === 'number' || typeof node === 'bigint' ? Number(node) : undefined;
  }

  protected ignored(node: object, place: Place): void {
    if (!this.#strays) this.#unknown.push([node, place]);
  }

  protected override scalar(node: unknown, plan: Plan, place: Place): unknown {
    const targets = isId(node) && this.annotations.targets(this.context, plan.form, node);
    if (!targets || !targets.length) return super.scalar(node, plan, place);
    const found = this.#table.find(node, targets);
    if (found && found !== AMBIGUOUS && found.identity.unique)
      return (found.reference ??= { $ref: this.#idOf(found.wire) });
    const wire = { $ref: '' };
    this.#references.push({ id: node, plan, targets, place, wire });
    return wire;
  }

  protected object(node: Bag, plan: Plan, place: Place): unknown {
    const adopted = this.#strays && this.#adopted.get(node);
    if (adopted) return { $ref: this.#idOf(adopted) };
    const { context, annotations } = this;
    const tag = annotations.tag(context, plan.declared, (key) => own(node, key));
    if (tag?.unknown) {
      const reason = `Expected a class that may stand here, got ${tag.property} ${quote(tag.name)}`;
      this.refuse('unknown_type', reason, place, 'Register its codec, or name it in types.');
    }
    const wire: Bag = {};
    if (tag) wire.$type = tag.name;
    const shape = plan.select(context, wire, (key) => own(node, unescapeKey(key)));
    if (shape.kind === 'struct' && shape.abstract && (!tag || tag.name === shape.name))
      this.#abstract(shape, place);
    const typeKey = tag && !fieldOf(shape, escapeKey(tag.property)) ? tag.property : undefined;
    const identity = shape.kind === 'struct' ? annotations.of(context, shape).identity : undefined;
    if (identity) this.#define(node, wire, shape as Struct, identity, place);
    const idKey = identity && !identity.field ? identity.property : undefined;
    return this.members(node, [idKey, typeKey], shape, wire, place);
  }

  #define(node: Bag, wire: Bag, shape: Struct, identity: Identity, place: Place): void {
    const id = own(node, identity.property) ?? undefined;
    if (!isId(id)) {
      if (id === undefined || identity.field) return;
      const reason = `Expected a number or a string in ${identity.property}, got ${quote(id)}`;
      this.refuse('invalid_metadata', reason, place);
    }
    wire.$id = undefined;
    if (!this.#table.add(id, { shape, identity, repeated: false, wire, reference: undefined }))
      this.refuse('duplicate_id', `The id ${quote(id)} is defined again`, place);
    if (!this.#strays) return;
    this.#adopted.set(node, wire);
    this.#strays.get(strayKey(identity.property, id))?.delete(node);
    this.context.defer(this.#idOf(wire), undefined, () => wire);
  }

  /** If a reference has no target so far, looks for one in the fields that the types do not have. */
  #adopt({ id, plan, targets, place }: Reference): void {
    if (this.#table.find(id, targets)) return;
    const strays = (this.#strays ??= this.#findStrays());
    const candidates = new Map<Bag, Place>();
    let crowded = false;
    for (const target of targets) {
      const { property, ids } = this.annotations.of(this.context, target).identity!;
      const named = strays.get(strayKey(property, id)) ?? new Map<Bag, Place>();
      crowded ||= named.size > 1;
      // Any object may have an `id`, so only its other keys suggest which type it is of.
      for (const [node, at] of named)
        if (ids !== 'property' || hasFields(node, target)) candidates.set(node, at);
    }
    // Going on would search the same objects again for each reference.
    if (crowded && !candidates.size)
      this.refuse(
        'dangling_reference',
        `Nothing has the id ${quote(id)} that is referred to`,
        place,
      );
    if (candidates.size > 1) this.#ambiguous(id, place);
    for (const [node, at] of candidates) {
      this.read(node, plan, at);
      if (!this.#adopted.has(node))
        this.refuse(
          'reference_mismatch',
          `The id ${quote(id)} is on an object of another type`,
          place,
        );
    }
  }

  #findStrays(): Map<string, Map<Bag, Place>> {
    const strays = new Map<string, Map<Bag, Place>>();
    for (const [root, start] of this.#unknown) {
      this.search(root, start, (node, place) => {
        for (const property of this.annotations.idProperties) {
          const id = own(node, property);
          if (!isId(id)) continue;
          const key = strayKey(property, id);
          strays.set(key, (strays.get(key) ?? new Map<Bag, Place>()).set(node, place));
        }
      });
    }
    return strays;
  }

  /** The engine would ask for a `$type`, which is not the key here. */
  #abstract(shape: Struct, place: Place): never {
    const key = this.annotations.of(this.context, shape).typeProperty;
    const reason = `Expected the ${key || 'type'} of a subclass of ${shape.name}`;
    return this.refuse('unknown_type', reason, place, key ? undefined : 'Set typeProperty.');
  }

  #ambiguous(id: Id, place: Place): never {
    return this.refuse(
      'duplicate_id',
      `Several objects that could stand here have the id ${quote(id)}`,
      place,
    );
  }
}

function strayKey(property: string, id: Id): string {
  return JSON.stringify([property, String(id)]);
}

function hasFields(node: Bag, { fields }: Struct): boolean {
  return fields.every(
    ({ name, aliases, optional, readOnly }) =>
      optional ||
      readOnly ||
      [name, ...aliases].some((key) => Object.hasOwn(node, unescapeKey(key))),
  );
}
