import { escapeKey, quote, unescapeKey } from '../../../formats/index.js';
import type { FieldShape, ReadContext, Shape } from '../../../index.js';
import { type Bag, isBag, own, put } from '../bags.js';
import type { JsonInput } from '../input.js';
import { below, pathOf, type Place, refuse } from '../place.js';
import { membersOf, type Plan } from '../plan.js';
import { DialectReader } from '../reader.js';
import { fieldOf, isRecord, type Struct } from '../shapes.js';
import { type Annotations, type Identity, structsIn } from './annotations.js';
import { isId } from './ids.js';
import { ambiguous, type Reference, References } from './references.js';
import { Strays } from './strays.js';
import { fromArray, fromSeconds } from './times.js';
import { type Tag, TypeIds } from './type-ids.js';
import { UntypedIds } from './untyped.js';

/** The seconds of an `Instant` always have nine fraction digits, and a `java.util.Date` has none. */
const NANOS = /\.\d{9}$|E-[7-9]$/;
const NO_NANOS = /\.000000000/;
const ID = /"@id"/;
/** In seconds, the end of the year 9999. In milliseconds it is in 1978. */
const LAST_SECOND = 253_402_300_800;

/** An object with fields, and the one of them that leads to the place at hand. */
interface Owner {
  readonly node: Bag;
  readonly wire: Bag;
  readonly shape: Struct;
  readonly field?: FieldShape;
}

/** Reads one document from Jackson. */
export class JacksonReader extends DialectReader {
  protected override readonly numericDates = true;
  readonly #typeIds: TypeIds;
  readonly #references: References;
  readonly #untyped: UntypedIds | undefined;
  readonly #owners = new Map<unknown, Owner>();
  readonly #unknown: [object, Place][] = [];
  /** Made when first needed. */
  #strays: Strays | undefined;
  /** The wire data of each stray that has been read. */
  readonly #adopted = new Map<Bag, Bag>();

  constructor(
    input: JsonInput,
    context: ReadContext,
    readonly annotations: Annotations,
  ) {
    super(input, context);
    this.#typeIds = new TypeIds(annotations, context);
    this.#references = new References(context);
    const { ids = 'sequence', idProperty = ids === 'property' ? 'id' : '@id' } =
      annotations.options;
    // Any data may have a key such as `id`, so that counts only if nothing at all is declared.
    const watched = idProperty.startsWith('@') || context.shape.kind === 'any';
    if (watched && ids !== 'none' && ids !== 'jsog')
      this.#untyped = new UntypedIds(idProperty, ids === 'property');
  }

  override document(): unknown {
    const wire = super.document();
    if (this.#unknown.length)
      for (const reference of this.#references.pending) this.#adopt(reference);
    this.#untyped?.assertNoneUsed();
    return this.#references.resolve(wire);
  }

  protected time(node: unknown, { time, instant }: Plan, place: Place): unknown {
    if (typeof node !== 'number' && typeof node !== 'bigint') return node;
    if (!instant && time !== 'Instant' && time !== 'Duration') return node;
    const whole = Number.isInteger(Number(node));
    const digits = (!whole || this.input.has(NO_NANOS)) && this.input.digitsOf(node, place);
    const showsUnit = digits ? NANOS.test(digits) : !whole;
    if (!showsUnit && time !== 'Duration') {
      if (this.annotations.options.dates !== 'timestamps' && instant)
        return this.instant(Number(node), place, `For seconds, set dates: 'timestamps'.`);
      if (Math.abs(Number(node)) >= LAST_SECOND) {
        const fix = 'For the milliseconds of a java.util.Date, declare k.epochMillis.';
        refuse('invalid_value', `Expected seconds since 1970, got ${node}`, place, fix);
      }
    }
    return (
      fromSeconds(digits || String(node), time!) ??
      refuse('invalid_value', `Expected seconds that a date can hold, got ${node}`, place)
    );
  }

  protected ignored(node: object, place: Place): void {
    if (!this.#strays) this.#unknown.push([node, place]);
  }

  protected override scalar(node: unknown, plan: Plan, place: Place): unknown {
    const { annotations, context } = this;
    if (plan.form.kind === 'any') this.#untyped?.scalar(node, place);
    const targets = isId(node) && annotations.targets(context, plan.form, node);
    if (!targets || !targets.length) return super.scalar(node, plan, place);
    const { identity } = annotations.of(context, targets[0]);
    return this.#references.refer(node, plan, targets, identity!, place);
  }

  protected override array(nodes: unknown[], plan: Plan, place: Place): unknown {
    if (plan.time)
      return (
        fromArray(nodes, plan.time) ??
        refuse(
          'invalid_type',
          'Expected the text or the numbers of a date, got another array',
          place,
        )
      );
    const typing = plan.form.kind === 'list' ? undefined : this.#typeIds.typingAt(plan);
    const [id, content] = nodes;
    const wraps =
      typing?.polymorphic && nodes.length === 2 && typeof id === 'string' && isBag(content);
    if (wraps && typing.typeInfo === 'wrapper-array')
      return this.#object(content, this.#typeIds.named(id, plan), plan, below(place, nodes, 1));
    if (wraps && plan.form.kind === 'struct')
      refuse(
        'invalid_type',
        `Expected ${plan.form.name}, got an array`,
        place,
        `Set typeInfo: 'wrapper-array'.`,
      );
    return super.array(nodes, plan, place);
  }

  protected object(node: Bag, plan: Plan, place: Place): unknown {
    if (node['@ref'] !== undefined) {
      const reference = this.#jsogReference(node, plan, place);
      if (reference) return reference;
    }
    const typeIds = this.#typeIds;
    const external = this.#externalTag(plan, place);
    const typing = external ? undefined : typeIds.typingAt(plan);
    if (typing?.typeInfo === 'wrapper-object') {
      const [[id, content] = [], other] = Object.entries(node);
      if (!other && isBag(content))
        return this.#object(content, typeIds.named(id, plan), plan, below(place, node, id!));
    }
    const tag =
      typing?.typeInfo === 'deduction'
        ? typeIds.deduced(Object.keys(node), plan)
        : (external ?? typeIds.inKeys(plan, (key) => own(node, key)));
    if (tag?.name !== undefined || !typing?.polymorphic)
      return this.#object(node, tag, plan, place);
    if (typing.defaultImpl) return this.#object(node, { name: typing.defaultImpl }, plan, place);
    if (typing.typeInfo === 'property' || (plan.form.kind === 'union' && plan.form.fallback))
      return this.#object(node, undefined, plan, place);
    const reason = `Cannot tell the class of this object by typeInfo: '${typing.typeInfo}'`;
    return refuse('unknown_type', reason, place, 'Set defaultImpl for such objects.');
  }

  /** Reads an object whose type id has been found, if it has one. */
  #object(node: Bag, tag: Tag | undefined, plan: Plan, place: Place): unknown {
    const adopted = this.#strays && this.#adopted.get(node);
    if (adopted) return this.#references.to(adopted);
    const { context, annotations } = this;
    if (tag?.unknown) {
      const reason = `Expected a class that may stand here, got ${tag.property ?? 'the type'} ${quote(tag.name)}`;
      refuse('unknown_type', reason, place, 'Register its codec, or name it in types.');
    }
    const wire: Bag = {};
    if (tag?.name !== undefined) wire.$type = tag.name;
    const shape = plan.select(context, wire, this.peeker(node));
    if (shape.kind === 'any') this.#untyped?.object(node, place);
    else if (shape.kind === 'struct' && shape.class)
      this.#assertClass(node, shape, tag, plan, place);
    const identity = annotations.identityOf(context, shape);
    const first = identity && this.#define(node, wire, shape, identity, place);
    const metadata = [
      identity && !identity.field ? identity.property : undefined,
      tag?.property && !fieldOf(shape, escapeKey(tag.property)) ? tag.property : undefined,
    ];
    if (annotations.needsOwners && shape.kind === 'struct' && !isRecord(shape))
      metadata.push(...this.#own({ node, wire, shape }, place));
    const filled = this.members(node, metadata, shape, wire, place);
    return first ? this.#references.to(first) : filled;
  }

  /** Refuses to build a base class where the data is of a subclass. */
  #assertClass(node: Bag, shape: Struct, tag: Tag | undefined, plan: Plan, place: Place): void {
    const untagged =
      tag?.name === undefined && !(plan.form.kind === 'union' && plan.form.discriminator);
    const [suspicion, fix] = (untagged && this.#typeIds.suspicion(node, shape)) || [];
    if (shape.abstract && (untagged || tag?.name === shape.name)) {
      // The engine would ask for a `$type`, which is not the key here.
      const key = this.annotations.of(this.context, shape).typeProperty;
      const reason = `Expected the ${key || 'type'} of a subclass of ${shape.name}`;
      refuse('unknown_type', reason, place, key ? fix : 'Set typeProperty.');
    }
    if (suspicion) refuse('unknown_type', suspicion, place, fix);
  }

  /** Returns the wire data of an earlier object that this one is a copy of. */
  #define(node: Bag, wire: Bag, shape: Shape, identity: Identity, place: Place): Bag | undefined {
    const id = own(node, identity.property) ?? undefined;
    if (!isId(id)) {
      if (id === undefined || identity.field) return undefined;
      const reason = `Expected a number or a string in ${identity.property}, got ${quote(id)}`;
      refuse('invalid_metadata', reason, place);
    }
    const first = this.#references.define(id, node, wire, shape, identity, place);
    if (this.#strays) {
      this.#adopted.set(node, first ?? wire);
      this.#strays.remove(node, identity.property, id);
      if (!first) this.#references.setApart(wire);
    }
    return first;
  }

  #jsogReference(node: Bag, plan: Plan, place: Place): Bag | undefined {
    const { annotations, context } = this;
    const targets = structsIn(plan.form);
    const id = node['@ref'];
    if (!isId(id) || Object.keys(node).length > 1 || targets.some((each) => fieldOf(each, '@ref')))
      return undefined;
    const identity = (targets.length ? targets : [plan.form])
      .map((each) => annotations.identityOf(context, each))
      .find((each) => each?.ids === 'jsog');
    if (identity) return this.#references.refer(id, plan, targets, identity, place);
    const isData =
      annotations.options.ids === 'none' || plan.form.kind === 'list' || targets.some(isRecord);
    if (isData || (plan.form.kind === 'any' && !this.input.has(ID))) return undefined;
    return refuse(
      'invalid_metadata',
      'Expected an object, got a reference of JSOG',
      place,
      `Set ids: 'jsog'.`,
    );
  }

  /** The nearest object with fields around a place. */
  #ownerOf(place: Place): Owner | undefined {
    for (let at = place; at.parent; at = at.parent) {
      const owner = this.#owners.get(at.holder);
      if (owner)
        return { ...owner, field: membersOf(owner.shape).byKey.get(at.key as string)?.[1].field };
    }
    return undefined;
  }

  /** Notes an object for those inside it, and sets its back references. Returns its keys that hold type ids. */
  #own(self: Owner, place: Place): string[] {
    const { node, wire, shape } = self;
    const { backReferences, externals } = this.annotations.of(this.context, shape);
    const owner = backReferences.size ? this.#ownerOf(place) : undefined;
    for (const [field, managed] of backReferences) {
      if (Object.hasOwn(node, unescapeKey(field.name)) || field.readOnly) continue;
      if (owner?.field && [owner.field.property, owner.field.name].includes(managed))
        put(wire, field.name, this.#references.to(owner.wire));
      else if (
        !field.optional &&
        membersOf(shape).byKey.get(unescapeKey(field.name))![1].plan.admitsNull
      )
        put(wire, field.name, null);
    }
    this.#owners.set(node, self);
    return [...externals.values()].filter((key) => !fieldOf(shape, escapeKey(key)));
  }

  /** The type id that stands beside the value at a place, if that is where it has one. */
  #externalTag(plan: Plan, place: Place): Tag | undefined {
    if (!this.#owners.size || !this.#owners.has(place.holder)) return undefined;
    const { node, shape, field } = this.#ownerOf(place)!;
    const key = this.annotations.of(this.context, shape).externals.get(field!);
    if (key === undefined) return undefined;
    const tag = this.#typeIds.named(own(node, key) ?? undefined, plan);
    if (tag.name !== undefined || (plan.form.kind === 'union' && plan.form.fallback)) return tag;
    return refuse('unknown_type', `Expected the type in ${quote(key)} beside this object`, place);
  }

  /** If a reference has no target so far, looks for one in the fields that the types do not have. */
  #adopt(reference: Reference): void {
    if (this.#references.isDefined(reference)) return;
    const { id, plan, targets, identity, place } = reference;
    const strays = (this.#strays ??= this.#findStrays());
    const identities = targets.flatMap(
      (each) => this.annotations.identityOf(this.context, each) ?? [],
    );
    const candidates = new Map<Bag, Place>();
    for (const each of identities.length ? identities : [identity]) {
      const named = strays.withId(each.property, id);
      for (const [node, at] of named) {
        if (this.#isCertain(node, each, plan)) candidates.set(node, at);
        else
          reference.fix ??= `If the object at ${pathOf(at)} is meant, declare the fields that lead to it.`;
      }
      // Going on would search the same objects again for each reference.
      if (named.size > 1 && !candidates.size && !identity.missing)
        refuse(
          'dangling_reference',
          `Nothing has the id ${quote(id)} that is referred to`,
          place,
          reference.fix,
        );
    }
    if (candidates.size > 1) ambiguous(id, place);
    for (const [node, at] of candidates) {
      const typeInfo = this.#typeIds.typingAt(plan)?.typeInfo;
      if (typeInfo === 'wrapper-object' || typeInfo === 'wrapper-array')
        this.read(at.holder, plan, at.parent!);
      else this.read(node, plan, at);
      if (!this.#adopted.has(node))
        refuse('reference_mismatch', `The id ${quote(id)} is on an object of another type`, place);
    }
  }

  /** Whether an unread object with the right id must be the one that is meant. Any may have an `id`. */
  #isCertain(node: Bag, { ids, property }: Identity, plan: Plan): boolean {
    if (ids === 'uuid') return true;
    if (ids !== 'property' && property.startsWith('@') && this.annotations.oneScope) return true;
    const { names, typeProperties } = this.annotations;
    return typeProperties.some((key) => names.resolve(this.context, plan.declared, own(node, key)));
  }

  #findStrays(): Strays {
    const strays = new Strays(this.annotations.idProperties);
    for (const [root, start] of this.#unknown)
      this.search(root, start, (node, place) => strays.add(node, place));
    return strays;
  }
}
