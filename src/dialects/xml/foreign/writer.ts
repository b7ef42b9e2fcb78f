import { quote, select, unescapeKey } from '../../../formats/index.js';
import type { Shape, StructShape, WriteContext } from '../../../index.js';
import type { Layout, Placed } from '../../../formats/xml/binding/layout.js';
import type { Prefixing } from '../../../formats/xml/binding/output.js';
import { type Plan, planOf, typeNamespaces } from '../../../formats/xml/binding/plan.js';
import { BindingWriter, type Slot } from '../../../formats/xml/binding/writer.js';
import {
  escapeText,
  findIllegal,
  isBlank,
  isPortableName,
} from '../../../formats/xml/characters.js';
import { XSI } from '../../../formats/xml/namespaces.js';
import { alternatives } from '../shapes.js';
import { type Bag, dataKeys, Definitions, isBag } from '../wire.js';
import type { ForeignMapping } from './mapping.js';
import { readsBack, schemaType, spell, XS } from './schema-types.js';

const TEXT: Shape = { kind: 'scalar', type: 'string' };

/** What other programs' conventions write alike. What one cannot express is refused, with its path. */
export abstract class ForeignWriter<
  M extends ForeignMapping = ForeignMapping,
> extends BindingWriter<M> {
  protected abstract readonly dialect: string;
  /** Whether a scalar states its type wherever that is open, even if its text alone would tell. */
  protected readonly typesScalars: boolean = true;
  /** The names of the key and the value of an entry. Without them, each is named as an item is. */
  protected readonly sides: readonly [string, string] | undefined = ['key', 'value'];
  readonly #definitions: Definitions;
  /** The shared values that have been written, with what refers to each, if anything can. */
  protected readonly written = new Map<unknown, string | undefined>();

  constructor(
    readonly wire: unknown,
    context: WriteContext,
    mapping: M,
    prefixing: Prefixing,
  ) {
    super(context, mapping, prefixing);
    this.#definitions = new Definitions(wire);
  }

  /** Gives the open element an id, and returns what refers to it. */
  protected identify?(): string;
  /** Makes the open element a reference. */
  protected refer?(target: string): void;

  document(): string {
    const plan = planOf(this.context.shape);
    const root =
      isBag(this.wire) && '$root' in this.wire && plan.form.kind !== 'json'
        ? this.wire.$root
        : this.wire;
    this.root(root, plan.sideFor(root));
    return this.out.finish(false);
  }

  protected root(wire: unknown, plan: Plan): void {
    if (!this.member(wire, plan, ''))
      this.element(wire, plan, this.typeSlot(wire, plan, '', 'value'));
  }

  /** An element that is named for its declared type. */
  protected typeSlot(
    wire: unknown,
    { declared, open }: Plan,
    namespace: string,
    fallback: string,
  ): Slot {
    const shape =
      open && isBag(wire) ? select(this.context, declared, this.resolve(wire)) : declared;
    const typed = open && shape.kind === 'struct';
    const type = typed ? shape : declared;
    const name = this.mapping.typeName(type);
    return {
      name: name || fallback,
      namespace: typeNamespaces(type)?.[0] ?? namespace,
      typed: typed && !!name,
    };
  }

  /** Writes a member of a union under its own name, or returns false if it has none. */
  protected member(wire: unknown, plan: Plan, namespace: string): boolean {
    if (plan.form.kind !== 'union') return false;
    const name = this.mapping.typeName(select(this.context, plan.declared, wire));
    return (
      this.mapping.typesNamed(name, plan.declared).length === 1 &&
      this.chosen(wire, plan, namespace)
    );
  }

  protected itemSlot(wire: unknown, plan: Plan, namespace: string): Slot {
    return this.typeSlot(wire, plan, namespace, 'item');
  }

  protected cannot(what: string, fix?: string): never {
    return this.refuse('unsupported_value', `${this.dialect} cannot express ${what}`, fix);
  }

  protected override resolve(wire: unknown): unknown {
    if (!isBag(wire) || wire.$ref === undefined) return wire;
    return (
      this.#definitions.find(wire.$ref) ??
      this.refuse('duplicate_id', 'Cannot tell this object from k.json data with the same $id')
    );
  }

  protected override open(slot: Slot): void {
    const { maxDepth } = this.context.limits;
    if (this.out.depth > maxDepth)
      this.refuse(
        'too_deep',
        `Expected at most ${maxDepth} levels of elements`,
        'The limit is limits.maxDepth.',
      );
    super.open(slot);
  }

  protected override plainText(wire: unknown, plan: Plan): string | undefined {
    return this.out.depth > this.context.limits.maxDepth ? undefined : super.plainText(wire, plan);
  }

  protected element(given: unknown, plan: Plan, slot: Slot): void {
    if (given === null) return this.nil(slot);
    if (plan.form.kind === 'json' && typeof given === 'object')
      this.cannot('k.json data with parts');
    const wire = this.resolve(given);
    if (isBag(wire) && wire.$type === 'undefined') this.cannot('undefined');
    if (spell(wire) === undefined)
      return this.object(
        Array.isArray(wire) ? { $values: wire } : (wire as Bag),
        select(this.context, plan.declared, wire),
        plan,
        slot,
      );
    this.open(slot);
    this.#scalar(wire, plan, slot);
    this.close();
  }

  protected nil(slot: Slot): void {
    this.open(slot);
    this.out.attribute(this.out.prefixed('nil', XSI), 'true');
    this.close();
  }

  /** Writes the element of what has parts, or has a tag. */
  protected object(bag: Bag, shape: Shape, plan: Plan, slot: Slot): void {
    this.open(slot);
    if (bag.$id === undefined || this.#define(bag)) this.#contents(bag, shape, plan, slot);
    this.close();
  }

  /** Gives a shared value its id where it is first written, and refers to it afterwards. */
  #define(bag: Bag): boolean {
    const target = this.written.get(bag.$id);
    if (target !== undefined && this.refer) this.refer(target);
    else this.contain(bag, this.identify?.());
    return target === undefined;
  }

  /** Notes that something is written in full. */
  protected contain({ $id }: Bag, target?: string): void {
    if ($id === undefined) return;
    if (this.written.has($id))
      this.refuse(
        'unsupported_value',
        `${this.dialect} would read a copy of what is shared`,
        'Give each place its own copy.',
      );
    this.written.set($id, target);
  }

  #contents(bag: Bag, shape: Shape, plan: Plan, slot: Slot): void {
    const { form, open, declared } = plan;
    if ('$value' in bag)
      return this.#scalar(bag.$value, plan, slot, bag.$type === undefined ? undefined : shape);
    const namespace = (typeNamespaces(shape) ?? typeNamespaces(declared))?.[0] ?? slot.namespace;
    if (bag.$values || this.mapping.hasEntries(shape)) {
      if (open || (bag.$type !== undefined && bag.$type !== form.name))
        this.untyped(bag, shape, slot);
      if (bag.$values) this.items(bag.$values as unknown[], shape, slot);
      else this.#keyed(bag, shape as StructShape, slot);
    } else if (shape.kind === 'struct' && (shape.class || form.kind !== 'any')) {
      if (shape.class && (open || shape.name !== form.name))
        this.#stateType(shape, plan, slot, namespace);
      this.fields(bag, shape, namespace);
    } else {
      this.untyped(bag, shape, slot);
      this.fields(bag, shape, namespace);
    }
  }

  /** Refuses a collection or a plain object whose type is not declared, unless it reads back. */
  protected untyped(bag: Bag, shape: Shape, _slot: Slot): void {
    if (shape.kind !== 'any' || bag.$values || !dataKeys(bag).length)
      this.cannot('a collection or an empty object whose type is not declared');
  }

  #scalar(wire: unknown, plan: Plan, slot: Slot, tag?: Shape): void {
    const { declared, open } = plan;
    const text =
      this.text(wire, tag ? planOf(tag) : plan) ??
      this.cannot(`a ${tag?.name} whose type is not declared`);
    const isBare =
      !open ||
      alternatives(declared).every(({ kind }) => kind === 'enum') ||
      (!this.typesScalars && !isBlank(text) && readsBack(text, wire, declared));
    const builtIn = open && (tag || !isBare) ? schemaType(wire, tag) : undefined;
    if (builtIn) {
      if (!slot.typed) this.scalarType(builtIn);
    } else {
      if (tag) this.#stateType(tag, plan, slot, typeNamespaces(tag)?.[0] ?? slot.namespace);
      if (this.bareText(wire, tag ? planOf(tag) : plan) === undefined)
        this.cannot('this value as text that reads back as it');
    }
    this.out.content(escapeText(this.#legal(text)));
  }

  /** A scalar as the convention spells it. */
  protected text(wire: unknown, _plan: Plan): string | undefined {
    return spell(wire);
  }

  protected bareText(wire: unknown, plan: Plan): string | undefined {
    const text = spell(wire);
    return text !== undefined && readsBack(text, wire, plan.declared)
      ? this.#legal(this.text(wire, plan)!)
      : undefined;
  }

  #legal(text: string): string {
    const index = findIllegal(text);
    if (index < 0) return text;
    const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
    return this.refuse('invalid_value', `XML cannot hold the character U+${code}`);
  }

  #stateType(shape: Shape, { declared }: Plan, slot: Slot, namespace: string): void {
    const name = this.mapping.typeName(shape);
    if (this.mapping.typesNamed(name, declared)[0]?.shape.name !== shape.name)
      this.cannot(`a ${shape.name} whose type is not declared`);
    if (!slot.typed) this.type(name, typeNamespaces(shape)?.[0] ?? this.inherit(namespace));
  }

  /** States the type of the open element. */
  protected type(name: string, namespace: string): void {
    const { out } = this;
    if (!namespace && out.uriOf(''))
      this.cannot('a type in no namespace inside a default one', 'Give that namespace a prefix.');
    out.attribute(
      out.prefixed('type', XSI),
      namespace === out.uriOf('') ? name : out.prefixed(name, namespace),
    );
  }

  /** The same for one of XML Schema's types. */
  protected scalarType(name: string): void {
    this.type(name, XS);
  }

  protected override item(
    wire: unknown,
    plan: Plan,
    namespace: string,
    index: number,
    list: Shape,
    placed: Placed | undefined,
  ): void {
    if (list.kind === 'list' && list.collection === 'map')
      this.#entry(
        wire as unknown[],
        [plan.item(0), plan.item(1)],
        { name: '', namespace, placed },
        true,
      );
    else super.item(wire, plan, namespace, index, list, placed);
  }

  #keyed(bag: Bag, { key = TEXT, rest }: StructShape, slot: Slot): void {
    const plans = [planOf(key), planOf(rest!)];
    for (const each of dataKeys(bag)) {
      const name = unescapeKey(each);
      this.path.push(name);
      this.#entry([plans[0].parse(name), bag[each]], plans, slot, false);
      this.path.pop();
    }
  }

  /** The element of one entry of the map in `slot`. */
  protected entrySlot({ namespace, placed }: Slot, _plans: readonly Plan[]): Slot {
    return { name: placed?.item ?? 'entry', namespace };
  }

  #entry(pair: unknown[], plans: readonly Plan[], map: Slot, indexed: boolean): void {
    const slot = this.entrySlot(map, plans);
    this.open(slot);
    plans.forEach((declared, side) => {
      const plan = declared.sideFor(pair[side]);
      const name = this.sides?.[side];
      if (indexed) this.path.push(side);
      this.side(
        pair[side],
        plan,
        name
          ? { name, namespace: slot.namespace }
          : this.itemSlot(pair[side], plan, slot.namespace),
      );
      if (indexed) this.path.pop();
    });
    this.close();
  }

  /** Writes the key or the value of an entry. */
  protected side(wire: unknown, plan: Plan, slot: Slot): void {
    this.element(wire, plan, slot);
  }

  protected choice(given: unknown, plan: Plan, placed: Placed, namespace: string): void {
    if (this.chosen(this.resolve(given), plan, namespace)) return;
    if (given !== null) this.cannot('a choice whose type has no name');
    if (!placed.unwrapped && !placed.field.optional) return;
    const first = this.mapping
      .choices(plan.declared)
      .find(({ shape }) => !('abstract' in shape && shape.abstract));
    if (!first) this.cannot('null in a choice that has no types');
    this.nil({
      name: this.mapping.choiceName(first),
      namespace: first.namespaces?.[0] ?? namespace,
    });
  }

  protected otherKey(
    name: string,
    wire: unknown,
    plan: Plan,
    namespace: string,
    layout: Layout,
  ): void {
    const { elements, byKey, hidden } = layout;
    if (name === '#text')
      this.cannot(
        'text beside attributes or elements',
        'Declare a field with xml: { text: true }.',
      );
    if (!isPortableName(name) || [elements, byKey, hidden].some((names) => names.has(name)))
      this.cannot(`an element for the key ${quote(name)}`);
    this.element(wire, plan, { name, namespace });
  }

  protected bareItems(wire: unknown, { field, list }: Placed): unknown[] | undefined {
    const bag = isBag(wire) ? (this.resolve(wire) as Bag) : undefined;
    if (bag) this.contain(bag);
    const items = bag?.$values ?? wire;
    return Array.isArray(items) && (items.length || list || !field.optional || field.default)
      ? items
      : undefined;
  }

  protected misplaced(
    wire: unknown,
    { field, plan, place, unwrapped, list, raw }: Placed,
  ): boolean {
    const isOmitted = place === 'attribute' || (place === 'text' && !plan.takesEmptyText && !raw);
    if (wire === null && isOmitted && !field.optional) return false;
    if (unwrapped || place === 'unknown')
      this.cannot(
        Array.isArray(wire)
          ? 'an empty list that is both unwrapped and optional'
          : 'an unwrapped list that is null or undefined',
      );
    if (wire === null)
      this.cannot(`null as ${place === 'text' ? 'text' : 'an optional attribute'}`);
    if (list) this.cannot('this list as text', 'Each item has to be text without white space.');
    return this.cannot(
      typeof wire === 'string' && isBlank(wire)
        ? 'blank text that would be read as none'
        : 'this value as text that reads back as it',
    );
  }

  protected assertInert(_markup: string): void {}
}
