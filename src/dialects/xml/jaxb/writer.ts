import { quote, select } from '../../../formats/index.js';
import type { Shape, WriteContext } from '../../../index.js';
import type { Layout, Placed } from '../../../formats/xml/binding/layout.js';
import { type Plan, typeNamespaces } from '../../../formats/xml/binding/plan.js';
import type { Slot } from '../../../formats/xml/binding/writer.js';
import { escapeText } from '../../../formats/xml/characters.js';
import { usualPrefix } from '../foreign/prefixes.js';
import { spell } from '../foreign/schema-types.js';
import { ForeignWriter } from '../foreign/writer.js';
import { type Bag, getOwn, isBag } from '../wire.js';
import { type JaxbMapping, WRAPPER } from './mapping.js';

/** Spells wire data as JAXB would. It refuses the sharing that JAXB would not restore. */
export class JaxbWriter extends ForeignWriter<JaxbMapping> {
  protected readonly dialect = 'JAXB';
  #wrappers = 0;
  readonly #ids = new Set<string>();
  /** The path of the first IDREF to each object, by the object's `$id`. One that has none is not shared. */
  readonly #referred = new Map<unknown, (string | number)[]>();

  constructor(wire: unknown, context: WriteContext, mapping: JaxbMapping) {
    super(wire, context, mapping, {
      defaults: 'none',
      invent: (uri, count) => usualPrefix(uri, count + 2),
    });
  }

  override document(): string {
    const text = super.document();
    for (const [target, path] of this.#referred) {
      if (this.written.has(target)) continue;
      const fix = 'Hold it in a field that is not an IDREF as well.';
      this.refuse(
        'dangling_reference',
        'No element contains the object that is referred to',
        fix,
        path,
      );
    }
    return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>${this.context.pretty ? '\n' : ''}${text}`;
  }

  protected override inherit(namespace: string): string {
    return this.mapping.options.qualified ? namespace : '';
  }

  protected override root(wire: unknown, plan: Plan): void {
    const slot = this.typeSlot(wire, plan, '', 'value');
    this.element(
      wire,
      plan,
      this.#isWrapped(wire, plan) ? { name: WRAPPER, namespace: slot.namespace } : slot,
    );
  }

  #isWrapped(wire: unknown, { declared, form }: Plan): boolean {
    return (
      isBag(wire) &&
      this.mapping.wraps(
        form.kind === 'struct' ? form : select(this.context, declared, this.resolve(wire)),
      )
    );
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
      return super.item(wire, plan, namespace, index, list, placed);
    const idref = placed?.idref ? placed : undefined;
    const name =
      this.mapping.itemName(placed?.item, plan.declared, !!idref) ??
      (!idref && this.#isWrapped(wire, plan) ? WRAPPER : undefined);
    const isObject =
      !idref &&
      isBag(wire) &&
      select(this.context, plan.declared, this.resolve(wire)).kind === 'struct';
    const slot = !name && isObject ? this.typeSlot(wire, plan, namespace, 'item') : undefined;
    this.element(
      wire,
      plan,
      slot
        ? { ...slot, namespace: this.inherit(slot.namespace) }
        : { name: name ?? 'item', namespace, placed: idref },
    );
  }

  protected override element(wire: unknown, plan: Plan, slot: Slot): void {
    if (!slot.placed?.idref || wire === null || plan.form.kind === 'list')
      return super.element(wire, plan, slot);
    this.open(slot);
    this.out.content(escapeText(this.#refer(wire, plan)));
    this.close();
  }

  protected override object(bag: Bag, shape: Shape, plan: Plan, slot: Slot): void {
    if (!this.mapping.wraps(plan.form.kind === 'struct' ? plan.form : shape))
      return this.#contained(bag, shape, plan, slot);
    const known = this.written.get(bag.$id);
    this.open(slot);
    this.out.attribute(known ? 'ref' : 'id', known ?? String(++this.#wrappers));
    if (!known) {
      this.contain(bag, String(this.#wrappers));
      const inner = this.typeSlot(bag, plan, slot.namespace, this.path.length ? 'item' : 'value');
      const namespace = this.inherit(typeNamespaces(shape)?.[0] ?? inner.namespace);
      this.#contained({ ...bag, $id: undefined }, shape, plan, { ...inner, namespace });
    }
    this.close();
  }

  #contained(bag: Bag, shape: Shape, plan: Plan, slot: Slot): void {
    const field = shape.kind === 'struct' ? this.mapping.idField(shape) : undefined;
    // What is contained twice has an error of its own.
    if (field && !this.written.has(bag.$id)) {
      const id = this.#idOf(bag, field);
      if (this.#ids.has(id))
        this.refuse('duplicate_id', `Two objects have the id ${quote(id)}`, undefined, [
          ...this.path,
          field.field.name,
        ]);
      this.#ids.add(id);
    }
    super.object(bag, shape, plan, slot);
  }

  /** The text of an `@XmlIDREF`. */
  #refer(wire: unknown, { declared }: Plan): string {
    const target = this.resolve(wire);
    const shape = select(this.context, declared, target);
    const field = shape.kind === 'struct' ? this.mapping.idField(shape) : undefined;
    if (!isBag(target) || !field)
      this.refuse('invalid_type', 'Expected an object with an @XmlID', 'Name its field in ids.');
    if (!this.#referred.has(target.$id)) this.#referred.set(target.$id, [...this.path]);
    return this.#idOf(target, field);
  }

  #idOf(bag: Bag, { field }: Placed): string {
    const id = getOwn(bag, field.name);
    const text = id === undefined ? undefined : spell(id);
    if (text && !/\s/.test(text)) return text;
    return this.refuse(
      'invalid_value',
      `Expected an id without white space, got ${quote(id)}`,
      undefined,
      [...this.path, field.name],
    );
  }

  protected override spell(wire: unknown, placed: Placed): string | undefined {
    if (!placed.idref || wire === null) return super.spell(wire, placed);
    if (placed.plan.form.kind !== 'list') return this.#refer(wire, placed.plan);
    const items =
      this.bareItems(wire, placed) ?? this.cannot('an optional list of IDREFs that is empty');
    const ids = items.map((item, index) => {
      this.path.push(index);
      const id = this.#refer(item, placed.plan.item(0));
      this.path.pop();
      return id;
    });
    return ids.join(' ') || undefined;
  }

  protected override misplaced(wire: unknown, placed: Placed): boolean {
    const isEmptyList = placed.idref && placed.place === 'attribute' && wire !== null;
    if (placed.idref && wire === null && placed.plan.form.kind === 'list')
      this.cannot('a list of IDREFs that is null');
    return !isEmptyList && super.misplaced(wire, placed);
  }

  protected override untyped(): never {
    return this.cannot('a collection or a plain object whose type is not declared');
  }

  /** JAXB leaves a null out of an entry, and would read a nil as an empty value. */
  protected override side(wire: unknown, plan: Plan, slot: Slot): void {
    if (wire !== null) super.side(wire, plan, slot);
  }

  protected override otherKey(
    name: string,
    wire: unknown,
    plan: Plan,
    namespace: string,
    layout: Layout,
  ): void {
    if (name === WRAPPER || layout.text) this.cannot(`an element for the key ${quote(name)}`);
    super.otherKey(name, wire, plan, namespace, layout);
  }
}
