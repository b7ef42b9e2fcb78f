import { escapeKey, quote, select, unescapeKey } from '../../formats/index.js';
import type { ReadContext, Shape } from '../../index.js';
import { type Bag, own } from './bags.js';
import type { Annotations } from './jackson-annotations.js';
import { type Definition, type Id, IdTable, isId } from './jackson-ids.js';
import { DialectReader, type Place } from './reader.js';
import { fieldOf, type Struct } from './shapes.js';

interface Defined extends Definition {
  /** Its `$id`, which unlike Jackson's id is unique across scopes. */
  readonly wireId: string;
}

interface Reference {
  readonly id: Id;
  readonly declared: Shape;
  readonly targets: readonly Struct[];
  readonly place: Place;
  readonly wire: { $ref?: string };
}

/** Reads one document from Jackson. References are resolved at the end, since they may point forwards. */
export class JacksonReader extends DialectReader {
  readonly #table = new IdTable<Defined>();
  readonly #references: Reference[] = [];
  readonly #unknown: [object, Place][] = [];
  /** The unread objects in unknown fields, by what may be their id. Made when first needed. */
  #strays: Map<string, Map<Bag, Place>> | undefined;
  /** The `$id` of each of those that has been read. */
  readonly #adopted = new Map<Bag, string>();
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
    for (const { id, targets, place, wire } of this.#references) {
      const [found, rival] = this.#table.find(String(id), targets);
      if (rival || found?.repeated) this.#ambiguous(id, place);
      // The engine reports a dangling reference, under a name that must be no `$id`.
      wire.$ref = found?.wireId ?? String(id).replace(/^#/, '##');
    }
    return wire;
  }

  protected millis(node: unknown): number | undefined {
    return typeof node === 'number' || typeof node === 'bigint' ? Number(node) : undefined;
  }

  protected ignored(node: object, place: Place): void {
    if (!this.#strays) this.#unknown.push([node, place]);
  }

  protected override scalar(node: unknown, declared: Shape, place: Place): unknown {
    const targets = isId(node) && this.annotations.targets(this.context, declared, node);
    if (!targets || !targets.length) return super.scalar(node, declared, place);
    const wire = {};
    this.#references.push({ id: node, declared, targets, place, wire });
    return wire;
  }

  protected object(node: Bag, declared: Shape, place: Place): unknown {
    if (this.#adopted.has(node)) return { $ref: this.#adopted.get(node) };
    const { context, annotations } = this;
    const tag = annotations.tag(context, declared, (key) => own(node, key));
    if (tag?.unknown) {
      const reason = `Expected a class that may stand here, got ${tag.property} ${quote(tag.name)}`;
      this.refuse('unknown_type', reason, place, 'Register its codec, or name it in types.');
    }
    const wire: Bag = { $id: undefined, $type: tag?.name };
    const shape = select(context, declared, wire, (key) => own(node, unescapeKey(key)));
    if (shape.kind === 'struct' && shape.abstract && (!tag || tag.name === shape.name))
      this.#abstract(shape, place);
    const metadata = tag && !fieldOf(shape, escapeKey(tag.property)) ? [tag.property] : [];
    const identity = shape.kind === 'struct' && annotations.of(context, shape).identity;
    if (identity) {
      const id = own(node, identity.property) ?? undefined;
      if (isId(id)) wire.$id = this.#define(node, id, { shape, identity }, place);
      else if (id !== undefined && !identity.field) {
        const reason = `Expected a number or a string in ${identity.property}, got ${quote(id)}`;
        this.refuse('invalid_metadata', reason, place);
      }
      if (!identity.field) metadata.push(identity.property);
    }
    return this.members(node, metadata, shape, wire, place);
  }

  #define(node: Bag, id: Id, definition: Definition, place: Place): string {
    const wireId = `#${++this.#count}`;
    if (!this.#table.add(String(id), { ...definition, wireId }))
      this.refuse('duplicate_id', `The id ${quote(id)} is defined again`, place);
    if (this.#strays) {
      this.#adopted.set(node, wireId);
      this.#strays.get(strayKey(definition.identity.property, id))?.delete(node);
    }
    return wireId;
  }

  /** If a reference has no target so far, looks for one in the fields that the types do not have. */
  #adopt({ id, declared, targets, place }: Reference): void {
    if (this.#table.find(String(id), targets).length) return;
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
      const wire = this.read(node, declared, at) as Bag;
      if (typeof wire.$id === 'string') this.context.defer(wire.$id, undefined, () => wire);
      else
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
