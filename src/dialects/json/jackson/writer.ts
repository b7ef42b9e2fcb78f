import { escapeKey, quote, select } from '../../../formats/index.js';
import type { FieldShape, Shape } from '../../../index.js';
import { type Bag, own } from '../bags.js';
import type { Output } from '../format.js';
import type { Annotations, Identity } from './annotations.js';
import { type Definition, type Id, IdTable } from './ids.js';
import { JACKSON_STYLE } from './style.js';
import { type Member, membersOf, type Plan, planOf } from '../plan.js';
import { fieldOf, isRecord, type Struct } from '../shapes.js';
import { DialectWriter, type Keys } from '../writer.js';
import { toArray, toSeconds } from './times.js';
import { TypeIds } from './type-ids.js';

interface Written extends Definition {
  /** The id as JSON. */
  readonly token: string;
  /** The id as a reader parses it. */
  readonly id: Id;
}

/** Writes one document as Jackson would. */
export class JacksonWriter extends DialectWriter {
  protected override readonly numericDates = true;
  readonly #typeIds: TypeIds;
  /** The open objects that have fields, if the options need to know them. */
  readonly #owners: { readonly wire: Bag; readonly shape: Struct }[] = [];
  readonly #table = new IdTable<Written>();
  /** The shared objects, by their id on the wire. */
  readonly #shared = Object.create(null) as Record<string, Written | undefined>;
  readonly #counters = new Map<unknown, number>();
  /** The first reference to each object from each type, to be checked once all ids are known. */
  readonly #uses = new Map<Written, Map<Plan, Keys>>();

  constructor(
    context: Output,
    readonly annotations: Annotations,
  ) {
    super(context, 'jackson()', JACKSON_STYLE);
    this.#typeIds = new TypeIds(annotations, context);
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

  protected time(iso: string, { time, instant }: Plan): string {
    const { dates = 'millis' } = this.annotations.options;
    if (dates === 'millis' && instant) return String(Date.parse(iso));
    if (dates !== 'timestamps' || time === 'Duration') return `"${iso}"`;
    if (instant || time === 'Instant') {
      // Once parsed, a number has no room for nanoseconds, and whole ones do not show their unit.
      const fits = !this.context.asData || (instant && /^\d{4}-/.test(iso));
      return fits ? toSeconds(iso) : `"${iso}"`;
    }
    const parts = toArray(iso) ?? this.cannot(`${quote(iso)} as an array`, `Use dates: 'iso'.`);
    return this.out.pretty ? `[ ${parts.join(', ')} ]` : `[${parts.join()}]`;
  }

  protected override isReference(node: unknown, { form }: Plan): boolean {
    return this.annotations.targets(this.context, form, node).length > 0;
  }

  protected writesAbsent({ field, plan }: Member): boolean {
    return !field.writeOnly && !plan.admitsNull;
  }

  protected assertKey(name: string): void {
    if (name === '@ref' && this.annotations.jsog)
      this.cannot('the key "@ref", which JSOG takes for a reference', 'Rename it.');
  }

  protected collection(items: unknown[], shape: Shape): void {
    this.array(items, shape);
  }

  protected reference(id: string, plan: Plan): void {
    const written =
      this.#shared[id] ??
      this.cannot(
        'a reference to what has no id',
        'Lists, maps and binary data have none. Give each place its own copy.',
      );
    if (written.identity.ids === 'jsog') {
      this.open('{');
      this.out.key('@ref');
      this.out.token(written.token);
      return this.out.close();
    }
    if (written.shape !== plan.form && !this.isReference(written.id, plan)) {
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
    const { annotations, context } = this;
    const own = shape.kind === 'struct' ? annotations.of(context, shape) : undefined;
    const identity = own?.identity;
    if (identity?.missing === 'stub' && this.out.depth && isStub(wire, identity))
      return this.#writeStub(wire, shape, identity);
    // Most objects are of the declared class, and have no key that could be taken for a type.
    if (shape.kind === 'list' || (shape === plan.form && own?.untagged && !annotations.needsOwners))
      return this.#content(wire, shape);
    const external = this.#externalKey();
    const typeInfo = this.#typeIds.typingAt(plan)?.typeInfo;
    const id = shape.class && JACKSON_STYLE.string(String(annotations.names.foreign(shape.name!)));
    if (external !== undefined && id) {
      this.#content(wire, shape);
      this.#writeExternal(external, id, shape, plan);
    } else if (id && (typeInfo === 'wrapper-object' || typeInfo === 'wrapper-array')) {
      this.open(typeInfo === 'wrapper-array' ? '[' : '{');
      if (typeInfo === 'wrapper-object') this.out.key(JSON.parse(id) as string);
      else {
        this.out.item();
        this.out.token(id);
        this.out.item();
      }
      this.#content(wire, shape);
      this.out.close();
    } else if (id && plan.form.kind === 'any' && /^wrapper|^deduction/.test(own?.typeInfo ?? '')) {
      this.#misread(shape, 'Declare its class.');
    } else if (typeInfo === 'deduction') {
      if (id) this.#assertDeduced(wire, shape as Struct, plan);
      this.#content(wire, shape);
    } else this.#content(wire, shape, this.#typeProperty(wire, shape, plan), id);
  }

  /** Jackson would take an object with only an id for one whose other fields are null. */
  #writeStub(wire: Bag, shape: Shape, identity: Identity): void {
    const { name, shape: type } = identity.field!;
    const token = this.scalar(wire[name], planOf(type));
    const written: Written = { shape, identity, token, id: idIn(token), repeated: false };
    this.#table.add(written.id, written);
    if (wire.$id !== undefined) this.#shared[wire.$id as string] = written;
    this.out.token(token);
  }

  /** Writes an object itself, with its type id if that has a `property` in it. */
  #content(wire: Bag, shape: Shape, property?: string, typeId?: string): void {
    const { annotations, context } = this;
    this.open('{');
    if (property !== undefined) {
      this.out.key(property);
      this.out.token(typeId!);
    }
    const identity = annotations.identityOf(context, shape);
    const hasId = identity && this.#writeId(wire, shape, identity);
    const skipped = hasId && identity.field ? [identity.field] : [];
    const isOwner = annotations.needsOwners && shape.kind === 'struct' && !isRecord(shape);
    if (isOwner) {
      skipped.push(...this.#backReferences(wire, shape));
      this.#owners.push({ wire, shape });
    }
    this.members(wire, shape, skipped);
    if (isOwner) this.#owners.pop();
    this.out.close();
  }

  /** The key under which an object has to state its type, if it has to. */
  #typeProperty(wire: Bag, shape: Shape, plan: Plan): string | undefined {
    const { context, annotations } = this;
    const { declared, form: place } = plan;
    const data = (key: string): unknown => own(wire, escapeKey(key));
    const mistaken = this.#typeIds.inKeys(plan, data);
    if (mistaken && !fieldOf(shape, escapeKey(mistaken.property!)))
      this.cannot(
        `the key ${quote(mistaken.property)}, which is taken for a type`,
        'Set another typeProperty.',
      );
    if (shape.kind !== 'struct') return undefined;

    const { typeProperty, polymorphic } = annotations.of(context, shape);
    const property =
      place.kind === 'struct' ? annotations.of(context, place).typeProperty : typeProperty;
    const discriminated = place.kind === 'union' && place.discriminator !== undefined;
    const wanted = shape.class && !discriminated && (polymorphic || plan.open);
    const free =
      property !== false && !fieldOf(shape, escapeKey(property)) && data(property) === undefined;
    if (wanted && free && !mistaken) return property;
    const $type = mistaken?.name ?? this.#typeIds.typingAt(plan)?.defaultImpl;
    if (select(context, declared, { $type }, (key) => own(wire, key)) === shape) return undefined;
    return this.#misread(shape, 'Give it a typeProperty that is not one of its keys.');
  }

  #misread(shape: Shape, fix: string): never {
    return this.cannot(`this ${shape.name ?? 'object'} so that it is read as one`, fix);
  }

  #assertDeduced(wire: Bag, shape: Struct, plan: Plan): void {
    const keys = membersOf(shape)
      .all.filter(
        (member) => own(wire, member.field.name) !== undefined || this.writesAbsent(member),
      )
      .map(({ key }) => key);
    if (this.#typeIds.deduced(keys, plan).name !== shape.name)
      this.#misread(shape, 'Deduction needs a key that no other class has.');
  }

  /** The key for the type id of the current value, if that goes beside it. */
  #externalKey(): string | undefined {
    const [owner, step] = [this.#owners.at(-1), this.steps.at(-1)];
    if (!owner || typeof step !== 'object') return undefined;
    return this.annotations.of(this.context, owner.shape).externals.get(step.field);
  }

  #writeExternal(key: string, id: string, shape: Shape, plan: Plan): void {
    const owner = this.#owners.at(-1)!;
    const given = own(owner.wire, escapeKey(key));
    const { externals } = this.annotations.of(this.context, owner.shape);
    if ([...externals.values()].filter((each) => each === key).length > 1)
      this.#misread(shape, `Give each field its own typeProperty in place of ${quote(key)}.`);
    if (given === undefined && !fieldOf(owner.shape, escapeKey(key))) {
      this.out.key(key);
      this.out.token(id);
    } else if (this.#typeIds.named(given, plan).name !== shape.name)
      this.#misread(shape, `The ${quote(key)} beside it has to be ${id}.`);
  }

  /** The fields that are left out, since a reader sets them to the object that holds this one. */
  #backReferences(wire: Bag, shape: Struct): FieldShape[] {
    const { backReferences } = this.annotations.of(this.context, shape);
    const owner = this.#owners.at(-1);
    const held = this.steps.findLast((step) => typeof step === 'object')?.field;
    for (const [field, managed] of backReferences) {
      const value = own(wire, field.name) as Bag | null | undefined;
      const inside = held && [held.property, held.name].includes(managed);
      const same = inside ? value?.$ref !== undefined && value.$ref === owner?.wire.$id : !value;
      if (same || field.writeOnly) continue;
      this.refuse(
        'unsupported_value',
        `jackson() cannot leave out a back reference that is not to the object whose ${quote(managed)} holds this one`,
        'Write that object, or hide the field with a view.',
        [...this.path(), field.property],
      );
    }
    return [...backReferences.keys()];
  }

  /** Returns whether the object has an id. */
  #writeId(wire: Bag, shape: Shape, identity: Identity): boolean {
    const { always, field, property } = identity;
    const data =
      field || shape.kind !== 'struct' || shape.rest
        ? own(wire, field?.name ?? escapeKey(property))
        : undefined;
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
    if (wire.$id !== undefined) this.#shared[wire.$id as string] = written;
    if (field && !always && wire.$id === undefined) return false;
    this.out.speltKey(identity.key);
    this.out.token(token);
    return true;
  }

  #generate({ ids, scope }: Identity): string | number {
    if (ids === 'uuid') return randomUuid();
    const id = (this.#counters.get(scope) ?? 0) + 1;
    this.#counters.set(scope, id);
    return ids === 'jsog' ? String(id) : id;
  }
}

function isStub(wire: Bag, { field }: Identity): boolean {
  const keys = Object.keys(wire).filter((key) => key !== '$id' && wire[key] !== undefined);
  return keys.length === 1 && keys[0] === field?.name && typeof wire[keys[0]] !== 'object';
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
