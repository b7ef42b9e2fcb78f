import { definitionRank, innermost } from '../../../shapes/inspect.js';
import { isBag } from '../../../shapes/keys.js';
import { ANY, select } from '../../../shapes/select.js';
import type { Bag, Shape } from '../../../shapes/shape.js';
import type { WriteContext } from '../../format.js';
import type { Layout, Placed, Step } from '../binding/layout.js';
import type { Mapping } from '../binding/mapping.js';
import type { Prefixing } from '../binding/output.js';
import { namespacesOf, type Plan, planOf } from '../binding/plan.js';
import { BindingWriter, type Slot } from '../binding/writer.js';
import {
  armour,
  escapeAttribute,
  escapeText,
  findIllegal,
  isBlank,
  isPlainText,
  isPortableName,
} from '../characters.js';
import { KNOTWORK, XSI } from '../namespaces.js';
import { readsBack, spellScalar } from '../../scalars.js';

const PREFIXING: Prefixing = {
  defaults: 'all',
  invent: (uri, count) => (uri === KNOTWORK ? 'k' : uri === XSI ? 'xsi' : `ns${count + 1}`),
};

/** How each of our attributes starts. */
const META = {
  id: ' k:id="',
  ref: ' k:ref="',
  type: ' k:type="',
  key: ' k:key="',
  wrapped: ' k:wrapped="',
  escaped: ' k:escaped="',
};

/** A value that needs no escapes of any kind. */
const WORD = /^[\da-zA-Z]*$/;

/** Writes the native format. What does not fit its hints gets an element, so that nothing is refused. */
export class NativeWriter extends BindingWriter {
  /** A self-describing document states every JSON type and uses no field hints, so it needs no codecs. */
  protected override readonly hinted: boolean;
  /** The shapes that refer to each definition in `$defs`. */
  readonly #uses = new Map<unknown, Set<Shape>>();
  /** Whether our prefix has been declared. */
  #ours = false;

  constructor(context: WriteContext, mapping: Mapping) {
    super(context, mapping, PREFIXING);
    this.hinted = context.shape.kind !== 'any';
  }

  document(wire: unknown): string {
    const { shape } = this.context;
    if (isBag(wire) && '$root' in wire && innermost(shape).kind !== 'json') this.#envelope(wire);
    else this.#named(wire, shape, 'value');
    return this.out.finish(true);
  }

  #envelope(wire: Bag): void {
    const { out } = this;
    const defs = wire.$defs as Bag[];
    for (const def of defs) this.#uses.set(def.$id, new Set());
    out.open('graph', KNOTWORK, true);
    this.#named(wire.$root, this.context.shape, 'value');
    out.open('defs', KNOTWORK, true);
    for (const def of defs) {
      const rank = (use: Shape): number => definitionRank(use, def.$type);
      const [declared = ANY] = [...this.#uses.get(def.$id)!].sort((a, b) => rank(a) - rank(b));
      this.#named(def, declared, 'item');
    }
    out.close();
    out.close();
  }

  #named(wire: unknown, declared: Shape, fallback: string): void {
    const plan = planOf(declared).sideFor(wire);
    this.element(wire, plan, this.#slotOf(wire, plan, '', fallback));
  }

  /** The root or a list's item: an element that is named for its type. */
  #slotOf(wire: unknown, plan: Plan, namespace: string, fallback: string): Slot {
    const { mapping } = this;
    const { declared } = plan;
    const bag = isBag(wire) && wire.$ref === undefined ? wire : undefined;
    const shape = bag ? this.#select(bag, plan) : declared;
    const type = bag?.$type !== undefined || !mapping.typeName(declared) ? shape : declared;
    const own = namespacesOf(type.xml?.namespace ?? shape.xml?.namespace);
    return { name: mapping.typeName(type) || fallback, namespace: own?.[0] ?? namespace };
  }

  #select(wire: object, { usual, declared }: Plan): Shape {
    return ((wire as Bag).$type === undefined && usual) || select(this.context, declared, wire);
  }

  protected itemSlot(
    wire: unknown,
    plan: Plan,
    namespace: string,
    index: number,
    list: Shape,
  ): Slot {
    const name = list.kind === 'list' && entryName(list.collection, index);
    return name ? { name, namespace } : this.#slotOf(wire, plan, namespace, 'item');
  }

  protected override fieldSlot(
    placed: Placed,
    namespace: string,
    layout: Layout,
    wrapped: boolean,
  ): Slot {
    const { key, place } = placed;
    const ordinary = place === 'element' && !wrapped && !placed.choice;
    if (ordinary && placed.portable) return { name: placed.name, namespace, placed };
    // In place of its hint it goes by its key, unless that would be taken for another field.
    const free =
      isPortableName(key) &&
      (layout.elements.get(key) ?? []).every((each) => each.placed === placed && !each.choice) &&
      (layout.attributes.get(key) ?? []).every((each) => each.placed === placed);
    return {
      name: free ? key : 'entry',
      namespace,
      placed,
      key: free ? undefined : key,
      wrapped: wrapped || !!layout.text?.raw,
    };
  }

  protected otherKey(
    name: string,
    wire: unknown,
    plan: Plan,
    namespace: string,
    layout: Layout,
  ): void {
    const { elements, attributes, hidden } = layout;
    const free =
      isPortableName(name) && ![elements, attributes, hidden].some((names) => names.has(name));
    this.element(wire, plan, {
      name: free ? name : 'entry',
      namespace,
      key: free ? undefined : name,
    });
  }

  protected choice(wire: unknown, plan: Plan, placed: Placed, namespace: string): void {
    if (!this.chosen(wire, plan, namespace, this.keepsTag(wire)))
      this.element(wire, plan, { name: 'entry', namespace, key: placed.key });
  }

  /** A definition may be read from a reference to it, which knows nothing of the element's name. */
  protected override keepsTag(wire: unknown): boolean {
    return isBag(wire) && wire.$id !== undefined;
  }

  protected bareText(wire: unknown, { declared }: Plan): string | undefined {
    if (typeof wire === 'object') return undefined;
    if (typeof wire === 'string') return findIllegal(wire) < 0 ? wire : undefined;
    const text = spellScalar(wire);
    return readsBack(text, wire, declared) ? text : undefined;
  }

  protected bareItems(wire: unknown, { field }: Placed): unknown[] | undefined {
    return Array.isArray(wire) && (wire.length || !field.optional) ? wire : undefined;
  }

  protected misplaced(): boolean {
    return true;
  }

  protected assertInert(markup: string): void {
    if (markup.includes(`"${KNOTWORK}"`) || markup.includes(`'${KNOTWORK}'`))
      this.refuse(
        'invalid_value',
        `Expected markup without the namespace ${KNOTWORK}`,
        'Declare its elements as fields.',
      );
  }

  /** One of our attributes, or nothing unless `value` is a string. */
  #meta(name: keyof typeof META, value: unknown): void {
    if (typeof value !== 'string') return;
    if (!this.#ours) this.out.prefixed(name, KNOTWORK);
    this.#ours = true;
    const markup = WORD.test(value) ? value : escapeAttribute(armour(value));
    this.out.speltAttribute(`${META[name]}${markup}"`);
  }

  /** A reference is a leaf too, unless its definition may be in `$defs`. */
  protected override leaf(wire: unknown, step: Step): boolean {
    if (step.simple || !this.#ours || this.#uses.size) return super.leaf(wire, step);
    const id = step.placed.plan.usual && isBag(wire) && wire.$ref;
    if (typeof id !== 'string' || !WORD.test(id)) return false;
    this.out.leaf(step.opening, META.ref, `${id}"/>`);
    return true;
  }

  protected element(wire: unknown, plan: Plan, slot: Slot): void {
    const { out } = this;
    out.open(slot.name, slot.namespace, slot.namespace === KNOTWORK);
    this.#meta('key', slot.key);
    if (slot.wrapped) this.#meta('wrapped', 'true');
    if (typeof wire === 'string') this.#text(wire);
    else if (wire === null) out.attribute(out.prefixed('nil', XSI), 'true');
    else if (typeof wire === 'object') this.#object(wire as Bag, plan, slot);
    else {
      const text = spellScalar(wire);
      if (
        !this.hinted ||
        (plan.declared.kind !== 'scalar' && !readsBack(text, wire, plan.declared))
      )
        this.#meta('type', typeof wire === 'boolean' ? 'boolean' : 'number');
      out.content(text);
    }
    out.close();
  }

  #text(text: string): void {
    if (isPlainText(text)) return this.out.content(text);
    const illegal = findIllegal(text) >= 0;
    if (illegal) this.#meta('escaped', 'true');
    this.out.content(escapeText(illegal ? armour(text) : text));
  }

  /** What is inside `k:value` is in the namespace around it. */
  #inside(slot: Slot): Slot {
    return slot.namespace === KNOTWORK ? { ...slot, namespace: this.out.uriOf('')! } : slot;
  }

  #object(wire: Bag, plan: Plan, slot: Slot): void {
    const stated = !this.hinted || plan.open;
    if (Array.isArray(wire)) {
      if (stated) this.#meta('type', 'array');
      return this.items(wire, this.#select(wire, plan), this.#inside(slot));
    }
    const verbatim = plan.form.kind === 'json';
    if (wire.$ref !== undefined && !verbatim) {
      if (this.#uses.size) this.#uses.get(wire.$ref)?.add(referrer(plan.declared));
      return this.#meta('ref', wire.$ref);
    }
    const shape = this.#select(wire, plan);
    const { $id, $type, $value, $values } = shape.kind === 'json' ? ({} as Bag) : wire;
    if ($type === 'number') {
      this.#meta('type', stated && $type);
      return this.out.content(spellScalar($value));
    }
    this.#meta('id', $id);
    this.#meta('type', $type ?? (stated && $values && 'array'));
    if ($values) this.items($values as unknown[], shape, this.#inside(slot));
    else if ($value === undefined) {
      // Without children it would pass for a string.
      const childless =
        stated && $type === undefined ? () => this.#meta('type', 'object') : undefined;
      this.fields(
        wire,
        shape,
        namespacesOf(shape.xml?.namespace)?.[0] ?? this.out.uriOf('')!,
        childless,
      );
    } else if (typeof $value === 'string' && !isBlank($value)) this.#text($value);
    else {
      const base = shape.kind === 'convert' ? shape.base : shape.kind === 'enum' ? shape : ANY;
      this.element($value, planOf(base), { name: 'value', namespace: KNOTWORK });
    }
  }
}

function entryName(collection: string, index: number): string | undefined {
  return collection === 'map'
    ? 'entry'
    : collection === 'entry'
      ? ['key', 'value'][index]
      : undefined;
}

/** The shape that meets a reference where `declared` is expected, as the engine has it. */
function referrer(declared: Shape): Shape {
  const boxed = declared.kind === 'convert' && innermost(declared).kind === 'scalar';
  return 'base' in declared && !boxed ? referrer(declared.base) : declared;
}
