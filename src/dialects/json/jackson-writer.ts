import { escapeKey, innermost, quote, select } from '../../formats/index.js';
import type { FieldShape, Shape, WriteContext } from '../../index.js';
import { type Bag, own } from './bags.js';
import type { Annotations, Identity } from './jackson-annotations.js';
import { type Definition, type Id, IdTable } from './jackson-ids.js';
import { JACKSON_STYLE } from './jackson-style.js';
import { admits, fieldOf, isOpen, type Struct } from './shapes.js';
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
  readonly #counters = new Map<unknown, number>();
  /** The first reference to each object from each type, to be checked once all ids are known. */
  readonly #uses = new Map<Written, Map<Shape, Keys>>();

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
      for (const [declared, keys] of uses) {
        const targets = this.annotations.targets(this.context, declared, written.id);
        const found = this.#table.find(String(written.id), targets);
        if (found.length === 1 && found[0] === written && !written.repeated) continue;
        const reason = `The id ${quote(written.id)} would not be read as this object alone`;
        this.refuse('duplicate_id', reason, undefined, keys);
      }
    }
    return text;
  }

  protected instant(iso: string): string {
    return this.iso ? `"${iso}"` : String(Date.parse(iso));
  }

  protected writesAbsent({ writeOnly, shape }: FieldShape): boolean {
    return !writeOnly && !admits(shape, null);
  }

  protected list(items: unknown[], shape: Shape): void {
    this.array(items, shape);
  }

  protected reference(id: string, declared: Shape): void {
    const written =
      this.#shared.get(id) ??
      this.cannot(
        'a reference to what has no id',
        'Lists, maps and binary data have none. Give each place its own copy.',
      );
    if (!this.annotations.targets(this.context, declared, written.id).length) {
      this.cannot(
        'a reference where its id would be read as data',
        'Declare the class of this place, outside k.any and unions with scalars.',
      );
    }
    // A generated id in the common scope can mean nothing else.
    if (
      written.identity.field ||
      written.identity.scope !== '' ||
      this.annotations.options.classes
    ) {
      const uses = this.#uses.get(written) ?? new Map<Shape, Keys>();
      if (!uses.has(declared)) this.#uses.set(written, uses.set(declared, [...this.path]));
    }
    this.out.token(written.token);
  }

  protected object(wire: Bag, shape: Shape, declared: Shape): void {
    this.open('{');
    this.#writeType(wire, shape, declared);
    const identity =
      shape.kind === 'struct' ? this.annotations.of(this.context, shape).identity : undefined;
    const identified = identity && this.#writeId(wire, shape as Struct, identity);
    this.members(wire, shape, identified ? identity.field : undefined);
    this.out.close();
  }

  #writeType(wire: Bag, shape: Shape, declared: Shape): void {
    if (shape.kind === 'list') return;
    const { context, annotations } = this;
    const data = (key: string): unknown => own(wire, escapeKey(key));
    const place = innermost(declared);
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
    const wanted = shape.class && !discriminated && (polymorphic || isOpen(place));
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
    const data = own(wire, field?.name ?? escapeKey(property));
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
      field && typeof made === 'string' ? this.scalar(made, field.shape) : JSON.stringify(made);
    const id = idIn(token);
    const written: Written = { shape, identity, token, id };
    if (!this.#table.add(String(id), written))
      this.refuse('duplicate_id', `Another ${shape.name} has the id ${quote(id)}`);
    if (wire.$id !== undefined) this.#shared.set(wire.$id, written);
    if (field && !always && wire.$id === undefined) return false;
    this.out.key(property);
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
