import { hasFormat, select } from '../../../formats/index.js';
import type { Shape, WriteContext } from '../../../index.js';
import { type Plan, planOf, typeNamespaces } from '../../../formats/xml/binding/plan.js';
import type { Slot } from '../../../formats/xml/binding/writer.js';
import { usualPrefix } from '../foreign/prefixes.js';
import { declaredSchemaType, schemaType } from '../foreign/schema-types.js';
import { ForeignWriter } from '../foreign/writer.js';
import { isKeyed } from '../shapes.js';
import { type Bag, isBag } from '../wire.js';
import { ALIASES, type XStreamMapping } from './names.js';
import { relativePath } from './paths.js';

/** Writes what XStream reads. An item is named for its class, and a field has `class` where that is needed. */
export class XStreamWriter extends ForeignWriter<XStreamMapping> {
  protected readonly dialect = 'xstream()';
  protected override readonly sides = undefined;
  /** The steps to the open element, and how many children of each name every open element has had. */
  readonly #steps: string[] = [];
  readonly #counts = [new Map<string, number>()];

  constructor(
    wire: unknown,
    context: WriteContext,
    mapping: XStreamMapping,
    readonly byId: boolean,
    readonly instants: boolean,
  ) {
    super(wire, context, mapping, {
      defaults: 'root',
      invent: (uri, count) => usualPrefix(uri, count + 1),
    });
  }

  protected override open(slot: Slot): void {
    super.open(slot);
    const counts = this.#counts.at(-1)!;
    const position = (counts.get(slot.name) ?? 0) + 1;
    counts.set(slot.name, position);
    this.#steps.push(position > 1 ? `${slot.name}[${position}]` : slot.name);
    this.#counts.push(new Map());
  }

  protected override close(): void {
    super.close();
    this.#steps.pop();
    this.#counts.pop();
  }

  protected override identify(): string {
    if (!this.byId) return this.#steps.join('/');
    const id = String(this.written.size + 1);
    this.out.attribute('id', id);
    return id;
  }

  protected override refer(target: string): void {
    this.out.attribute(
      'reference',
      this.byId ? target : relativePath(this.#steps, target.split('/')),
    );
  }

  protected override object(bag: Bag, shape: Shape, plan: Plan, slot: Slot): void {
    const taken = shape.kind === 'struct' && this.mapping.layout(shape).attributes;
    const name =
      taken && ['class', 'reference', ...(this.byId ? ['id'] : [])].find((each) => taken.has(each));
    if (name && (bag.$id ?? bag.$type) !== undefined)
      this.cannot(`an attribute named ${name} beside its own`, 'Make it an element.');
    super.object(bag, shape, plan, slot);
  }

  protected override root(wire: unknown, plan: Plan): void {
    this.element(wire, plan, this.itemSlot(wire, plan, typeNamespaces(plan.declared)?.[0] ?? ''));
  }

  protected override itemSlot(given: unknown, plan: Plan, namespace: string): Slot {
    if (given === null) return { name: 'null', namespace, typed: true };
    const wire = this.resolve(given);
    const shape =
      typeof wire === 'object' ? select(this.context, plan.declared, wire) : plan.declared;
    const tag = isBag(wire) && '$value' in wire && wire.$type !== 'number' ? wire : undefined;
    const own = this.mapping.typeName(plan.open && !tag && !isBag(wire) ? plan.form : shape);
    const { form } = planOf(shape);
    const isList = Array.isArray(wire) || form.kind === 'list' || isKeyed(form);
    const scalar = plan.open
      ? (tag || !isBag(wire) || wire.$type === 'number') &&
        schemaType(tag?.$value ?? wire, tag && shape)
      : declaredSchemaType(plan.declared);
    let name = own || 'object';
    if (isList)
      name =
        form.kind === 'struct'
          ? 'map'
          : form.kind === 'list' && ['set', 'map'].includes(form.collection)
            ? form.collection
            : 'list';
    else if (scalar && (plan.open || ['', 'Date', 'bigint', 'Uint8Array'].includes(own)))
      name = this.#alias(scalar === 'int' && wire !== ((wire as number) | 0) ? 'long' : scalar);
    else if (!own && form.kind === 'enum') name = 'string';
    return { name, namespace, typed: true };
  }

  #alias(type: string): string {
    return type === 'dateTime' && this.instants ? 'instant' : ALIASES.get(type)!;
  }

  protected override nil(slot: Slot): void {
    if (slot.placed && !slot.placed.field.optional) return;
    this.open(slot);
    if (slot.name !== 'null' || !slot.typed) this.type('null');
    this.close();
  }

  protected override type(name: string): void {
    this.out.attribute('class', name);
  }

  protected override scalarType(name: string): void {
    this.type(this.#alias(name));
  }

  protected override untyped(bag: Bag, shape: Shape, slot: Slot): void {
    if (!bag.$values || bag.$type !== undefined) super.untyped(bag, shape, slot);
    else if (!slot.typed) this.type('list');
  }

  protected override plainText(wire: unknown, plan: Plan): string | undefined {
    return hasFormat(plan.declared, 'date-time') ? undefined : super.plainText(wire, plan);
  }

  protected override text(wire: unknown, plan: Plan): string | undefined {
    const text = super.text(wire, plan);
    if (isBag(wire) && wire.$type === 'number') return wire.$value as string;
    if (this.instants || !hasFormat(plan.declared, 'date-time')) return text;
    const [, day, time, millis] =
      /^((?!0000)\d{4}-\d\d-\d\d)T(.{8})\.(\d{3})Z$/.exec(text!) ??
      this.cannot('a year outside 1 to 9999');
    return `${day} ${time}.${+millis} UTC`;
  }

  protected override assertInert(markup: string): void {
    if (/\sreference\s*=/.test(markup))
      this.cannot('markup that has references of its own', 'Declare its elements as fields.');
  }
}
