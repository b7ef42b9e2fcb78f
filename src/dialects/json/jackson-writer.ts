import { escapeKey, quote, select } from '../../formats/index.js';
import type { Shape, WriteContext } from '../../index.js';
import { type Bag, own } from './bags.js';
import type { Annotations, Identity } from './jackson-annotations.js';
import { type Definition, type Id, IdTable } from './jackson-ids.js';
import { JACKSON_STYLE } from './jackson-style.js';
import { type Member, type Plan, planOf } from './plan.js';
import { type SpeltKey, spellKey } from './printer.js';
import { fieldOf, type Struct } from './shapes.js';
import { DialectWriter, type Keys } from './writer.js';

interface Written extends Definition {
  /** The id as JSON. */
  readonly token: string;
  /** The id as a reader parses it. */
  readonly id: Id;
}

/** Writes one document as Jackson would. */
export class JacksonWriter extends DialectWriter {
  readonly #table = new IdTable<Written>();
  /** The shared objects, by their id on the wire. */
  readonly #shared = new Map<unknown, Written>();
  readonly #idKeys = new Map<string, SpeltKey>();
  readonly #counters = new Map<unknown, number>();
  /** The first reference to each object from each type, to be checked once all ids are known. */
  readonly #uses = new Map<Written, Map<Plan, Keys>>();

  constructor(
    context: WriteContext,
    readonly annotations: Annotations,
    readonly iso: boolean,
  ) {
    super(context, 'jackson()', JACKSON_STYLE);
  }

  override document(wire: unknown): string {
    const text = super.document(wire);
    for (const [written, uses] of this.#uses) {
      for (const [{ form }, keys] of uses) {
        const targets = this.annotations.targets(this.context, form, written.id);
        if (this.#table.find(written.id, targets) === written) continue;
        const reason = `The id ${quote(written.id)} would not be read as this object alone`;
        this.refuse('duplicate_id', reason, undefined, keys);
      }
    }
    return text;
  }

  protected instant(iso: string): string {
    return this.iso ? `"${iso}"` : String(Date.parse(iso));
  }

  protected writesAbsent({ field, plan }: Member): boolean {
    return !field.writeOnly && !plan.admitsNull;
  }

  protected assertKey(): void {}

  protected collection(items: unknown[], shape: Shape): void {
    this.array(items, shape);
  }

  protected reference(id: string, plan: Plan): void {
    const written =
      this.#shared.get(id) ??
      this.cannot(
        'a reference to what has no id',
        'Lists, maps and binary data have none. Give each place its own copy.',
      );
    if (!this.annotations.targets(this.context, plan.form, written.id).length) {
      this.cannot(
        'a reference where its id would be read as data',
        'Declare the class of this place, outside k.any and unions with scalars.',
      );
    }
    if (!written.identity.unique) {
      const uses = this.#uses.get(written) ?? new Map<Plan, Keys>();
      if (!uses.has(plan)) this.#uses.set(written, uses.set(plan, this.path()));
    }
    this.out.token(written.token);
  }

  protected object(wire: Bag, shape: Shape, plan: Plan): void {
    this.open('{');
    this.#writeType(wire, shape, plan);
    const identity =
      shape.kind === 'struct' ? this.annotations.of(this.context, shape).identity : undefined;
    const identified = identity && this.#writeId(wire, shape as Struct, identity);
    this.members(wire, shape, identified ? identity.field : undefined);
    this.out.close();
  }

  #writeType(wire: Bag, shape: Shape, plan: Plan): void {
    if (shape.kind === 'list') return;
    const { context, annotations } = this;
    const { declared, form: place } = plan;
    // Most objects are of the declared class, and have no key that could be taken for a type.
    if (shape === place && shape.kind === 'struct' && annotations.of(context, shape).untagged)
      return;
    const data = (key: string): unknown => own(wire, escapeKey(key));
    const mistaken = annotations.tag(context, declared, data);
    if (mistaken && !fieldOf(shape, escapeKey(mistaken.property)))
      this.cannot(
        `the key ${quote(mistaken.property)}, which is taken for a type`,
        'Set another typeProperty.',
      );
    if (shape.kind !== 'struct') return;

    const { typeProperty, polymorphic } = annotations.of(context, shape);
    const property =
      place.kind === 'struct' ? annotations.of(context, place).typeProperty : typeProperty;
    const discriminated = place.kind === 'union' && place.discriminator !== undefined;
    const wanted = shape.class && !discriminated && (polymorphic || plan.open);
    const free =
      property !== false && !fieldOf(shape, escapeKey(property)) && data(property) === undefined;
    if (wanted && free && !mistaken) {
      this.out.key(property);
      return this.out.token(JACKSON_STYLE.string(String(annotations.names.foreign(shape.name!))));
    }
    if (select(context, declared, { $type: mistaken?.name }, (key) => own(wire, key)) !== shape) {
      this.cannot(
        `this ${shape.name ?? 'object'} so that it is read as one`,
        'Give it a typeProperty that is not one of its keys.',
      );
    }
  }

  /** Returns whether the object has an id. */
  #writeId(wire: Bag, shape: Struct, identity: Identity): boolean {
    const { always, field, property } = identity;
    const data = field || shape.rest ? own(wire, field?.name ?? escapeKey(property)) : undefined;
    if (!field && data !== undefined)
      this.cannot(
        `the key ${quote(property)}, which is taken for an id`,
        'Set another idProperty.',
      );
    if (
      field
        ? typeof data !== 'string' && typeof data !== 'number'
        : !always && wire.$id === undefined
    )
      return false;
    const made = (data as string | number | undefined) ?? this.#generate(identity);
    const token =
      field && typeof made === 'string'
        ? this.scalar(made, planOf(field.shape))
        : typeof made === 'number'
          ? String(made)
          : `"${made}"`;
    const id = typeof made === 'number' ? made : idIn(token);
    const written: Written = { shape, identity, token, id, repeated: false };
    if (!identity.unique && !this.#table.add(id, written))
      this.refuse('duplicate_id', `Another ${shape.name} has the id ${quote(id)}`);
    if (wire.$id !== undefined) this.#shared.set(wire.$id, written);
    if (field && !always && wire.$id === undefined) return false;
    if (!this.#idKeys.has(property)) this.#idKeys.set(property, spellKey(property, JACKSON_STYLE));
    this.out.speltKey(this.#idKeys.get(property)!);
    this.out.token(token);
    return true;
  }

  #generate({ ids, scope }: Identity): string | number {
    if (ids === 'uuid') return randomUuid();
    const id = (this.#counters.get(scope) ?? 0) + 1;
    this.#counters.set(scope, id);
    return id;
  }
}

function idIn(token: string): Id {
  const id = JSON.parse(token) as string | number;
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(id) ? BigInt(token) : id;
}

/** Browsers have `crypto.randomUUID` only on secure pages. */
function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
