import { DecodeError, EncodeError, formatPath, type IssueCode, quote } from '../../../errors.js';
import { exceeded } from '../../../limits.js';
import { getOwn, unescapeKey } from '../../../shapes/keys.js';
import { ANY } from '../../../shapes/select.js';
import type { Bag, Shape } from '../../../shapes/shape.js';
import type { WriteContext } from '../../format.js';
import { escapeText, isBlank, isPlainText } from '../characters.js';
import type { Scanner } from '../scanner.js';
import { choiceOf, untagged } from './choices.js';
import { type Layout, NO_FIELDS, type Placed, type Step } from './layout.js';
import type { Mapping } from './mapping.js';
import { embed, isAll } from './markup.js';
import { Output, type Prefixing } from './output.js';
import { type Plan, planOf } from './plan.js';

/** An element that is about to be written. */
export interface Slot {
  readonly name: string;
  readonly namespace: string;
  /** The field that it is, whose hints are about its content. */
  readonly placed?: Placed | undefined;
  /** The key that it stands for, if its name cannot say that. */
  readonly key?: string | undefined;
  /** Set if it is a whole field whose hints could not be followed. */
  readonly wrapped?: boolean;
  /** Set if its name says its type. */
  readonly typed?: boolean;
}

/**
 * Spells wire data as a document, with each field where its hints say. A subclass says how identity,
 * type and null are spelt, and what becomes of a value that does not fit its hints.
 */
export abstract class BindingWriter<M extends Mapping = Mapping> {
  protected readonly out: Output;
  protected readonly path: (string | number)[] = [];
  /** Off for a document that states every type, and follows no hint that would hide one. */
  protected readonly hinted: boolean = true;

  constructor(
    readonly context: WriteContext,
    readonly mapping: M,
    prefixing: Prefixing,
  ) {
    const { limits } = context;
    this.out = new Output(prefixing, context.pretty, (length) => {
      if (length > limits.maxSize) this.refuse('too_large', ...exceeded(limits, 'maxSize'), []);
    });
  }

  /** Writes one element, with the metadata that its value needs. */
  protected abstract element(wire: unknown, plan: Plan, slot: Slot): void;
  /** The element of an item that no hint names, inside one of the given namespace. */
  protected abstract itemSlot(
    wire: unknown,
    plan: Plan,
    namespace: string,
    index: number,
    list: Shape,
  ): Slot;
  /** A value as text that reads back as it with no metadata, if it can be that. */
  protected abstract bareText(wire: unknown, plan: Plan): string | undefined;
  /** The items of a list that is to have no element of its own, if it can do without. */
  protected abstract bareItems(wire: unknown, placed: Placed): unknown[] | undefined;
  /** Is told of a value that cannot be where its hints say. It returns whether an element is to hold it. */
  protected abstract misplaced(wire: unknown, placed: Placed): boolean;
  /** Writes a key that no field has. */
  protected abstract otherKey(
    name: string,
    wire: unknown,
    plan: Plan,
    namespace: string,
    layout: Layout,
  ): void;
  /** Writes a value as the element of a choice. */
  protected abstract choice(wire: unknown, plan: Plan, placed: Placed, namespace: string): void;
  /** Refuses markup that has the convention's own metadata in it. */
  protected abstract assertInert(markup: string): void;

  protected refuse(code: IssueCode, reason: string, fix?: string, keys = this.path): never {
    const path = formatPath(keys);
    throw new EncodeError([
      { code, path, message: `${reason} at ${path}${fix ? `. ${fix}` : ''}` },
    ]);
  }

  /** The namespace of an element that has none of its own, given that of its owner. */
  protected inherit(namespace: string): string {
    return namespace;
  }

  /** The text of a field that needs no decision at all, as most do not. */
  protected plainText(wire: unknown, { declared }: Plan): string | undefined {
    if (typeof wire === 'string') return wire && isPlainText(wire) ? wire : undefined;
    const plain =
      declared.kind === 'scalar' &&
      this.hinted &&
      (typeof wire === 'boolean' || (wire !== 0 && Number.isSafeInteger(wire)));
    return plain ? String(wire) : undefined;
  }

  /**
   * Writes the attributes, text and children of the open element. `namespace` is that of the type.
   * `childless` may add an attribute to an element that has no children.
   */
  protected fields(wire: Bag, shape: Shape, namespace: string, childless?: () => void): void {
    const layout = shape.kind === 'struct' ? this.mapping.layout(shape) : NO_FIELDS;
    const verbatim = shape.kind === 'json';
    const rest = shape.kind === 'struct' ? shape.rest : verbatim ? shape : ANY;
    const others = rest
      ? Object.keys(wire).filter(
          (key) =>
            wire[key] !== undefined &&
            !layout.keys.has(key) &&
            (verbatim || (key !== '$id' && key !== '$type')),
        )
      : undefined;
    const misplaced = layout.inline.length
      ? this.#inline(wire, layout, !!others?.length, childless)
      : undefined;
    const inherited = this.inherit(namespace);
    if (misplaced) {
      for (const placed of layout.fields) {
        const step = layout.steps.find((each) => each.placed === placed);
        if (step) this.#step(wire, step, inherited, layout);
        else if (misplaced.includes(placed)) this.#field(wire, placed, inherited, layout);
      }
    } else for (const step of layout.steps) this.#step(wire, step, inherited, layout);
    for (const key of others ?? []) {
      const name = verbatim ? key : unescapeKey(key);
      this.path.push(name);
      this.otherKey(name, wire[key], planOf(rest!).sideFor(wire[key]), inherited, layout);
      this.path.pop();
    }
    if (this.out.isEmpty) childless?.();
  }

  #step(wire: Bag, step: Step, namespace: string, layout: Layout): void {
    const { placed } = step;
    const { name } = placed.field;
    const value = step.inherited ? getOwn(wire, name) : wire[name];
    if (value === undefined) return;
    const bare = step.ordinary && (placed.namespaces?.[0] ?? namespace) === this.out.uriOf('');
    if (!bare || !this.leaf(value, step)) this.#field(wire, placed, namespace, layout);
  }

  /** Writes an ordinary field in one go, as most can be, or returns false. */
  protected leaf(wire: unknown, step: Step): boolean {
    const text = step.simple ? this.plainText(wire, step.placed.plan) : undefined;
    if (text !== undefined) this.out.leaf(step.startTag, text, step.endTag);
    return text !== undefined;
  }

  /** Writes the attributes and the text. Returns the fields that need an element instead, if any do. */
  #inline(
    wire: Bag,
    layout: Layout,
    hasOthers: boolean,
    childless?: () => void,
  ): Placed[] | undefined {
    const { out, path } = this;
    let misplaced: Placed[] | undefined;
    const inPlace = (placed: Placed, fits: (text: string) => boolean): string | undefined => {
      const value = getOwn(wire, placed.field.name);
      if (value === undefined) return undefined;
      path.push(placed.field.name);
      let text = this.hinted ? this.spell(value, placed) : undefined;
      if (text !== undefined && !fits(text)) text = undefined;
      if (text === undefined && this.misplaced(value, placed)) (misplaced ??= []).push(placed);
      path.pop();
      return text;
    };
    for (const placed of layout.inline) {
      const text = placed.place === 'attribute' ? inPlace(placed, () => true) : undefined;
      if (text !== undefined)
        out.attribute(out.prefixed(placed.name, placed.namespaces?.[0] ?? ''), text);
    }
    const { text: placed, steps } = layout;
    const hasChildren = (): boolean =>
      hasOthers ||
      !!misplaced ||
      steps.some((step) => getOwn(wire, step.placed.field.name) !== undefined);
    // Blank text would be lost among children, and empty text would be taken for none.
    const text =
      placed &&
      inPlace(placed, (each) =>
        each
          ? placed.raw
            ? !misplaced
            : !isBlank(each) || !hasChildren()
          : !placed.field.optional,
      );
    if (text && (placed.raw || !hasChildren())) childless?.();
    if (text) out.content(placed.raw ? text : escapeText(text));
    return misplaced;
  }

  /** A field's value as the text of an attribute or an element, if it can be that. */
  protected spell(wire: unknown, placed: Placed): string | undefined {
    if (placed.raw) return typeof wire === 'string' ? this.#markup(wire) : undefined;
    if (!placed.list) return this.bareText(wire, placed.plan.sideFor(wire));
    const items = Array.isArray(wire) ? wire : this.bareItems(wire, placed);
    const tokens = items?.map((item, index) =>
      this.bareText(item, placed.plan.item(index).sideFor(item)),
    );
    return tokens?.every((token) => token && !/[ \t\r\n]/.test(token))
      ? tokens.join(' ')
      : undefined;
  }

  /** Writes a field as one or more elements. */
  #field(owner: Bag, placed: Placed, inherited: string, layout: Layout): void {
    const { field, place } = placed;
    const wire = owner[field.name];
    const plan = placed.plan.sideFor(wire);
    const namespace = (place === 'attribute' ? undefined : placed.namespaces?.[0]) ?? inherited;
    this.path.push(field.name);
    const many = placed.unwrapped || place === 'unknown';
    const items = many && this.hinted ? this.bareItems(wire, placed) : undefined;
    if (items && place === 'unknown') this.#kept(items, owner, layout, inherited);
    else if (items) this.#unwrapped(items, placed, namespace);
    else if (many) {
      if (this.misplaced(wire, placed))
        this.element(wire, plan, this.fieldSlot(placed, namespace, layout, true));
    } else if (placed.choice && this.hinted && plan.form.kind !== 'list')
      this.choice(wire, plan, placed, namespace);
    else if (placed.raw || placed.list)
      this.#inText(wire, placed, this.fieldSlot(placed, namespace, layout, false));
    else this.element(wire, plan, this.fieldSlot(placed, namespace, layout, false));
    this.path.pop();
  }

  /** The one element of a field. */
  protected fieldSlot(placed: Placed, namespace: string, _layout: Layout, wrapped: boolean): Slot {
    return { name: placed.name, namespace, placed, wrapped };
  }

  /** Writes an element whose content is raw markup, or a list in text. */
  #inText(wire: unknown, placed: Placed, slot: Slot): void {
    const spelt = this.hinted && placed.place === 'element' && slot.key === undefined;
    if (spelt && placed.raw && typeof wire === 'string') return this.#rawElement(wire, slot);
    const text = spelt ? this.spell(wire, placed) : undefined;
    if (text === undefined) {
      if (wire === null || this.misplaced(wire, placed))
        this.element(wire, placed.plan, { ...slot, wrapped: true });
      return;
    }
    this.open(slot);
    this.out.content(escapeText(text));
    this.close();
  }

  #rawElement(markup: string, slot: Slot): void {
    this.open(slot);
    this.out.content(this.#markup(markup));
    this.close();
  }

  protected open({ name, namespace }: Slot): void {
    this.out.open(name, namespace);
  }

  protected close(): void {
    this.out.close();
  }

  #unwrapped(items: unknown[], placed: Placed, namespace: string): void {
    const slot = { name: placed.name, namespace, placed: placed.idref ? placed : undefined };
    for (let index = 0; index < items.length; index++) {
      const [item, plan] = [items[index], placed.plan.item(index).sideFor(items[index])];
      this.path.push(index);
      if (placed.choice) this.choice(item, plan, placed, namespace);
      else if (placed.raw && typeof item === 'string') this.#rawElement(item, slot);
      else this.element(item, plan, slot);
      this.path.pop();
    }
  }

  /** Writes a value under the name of its type, or returns false if it has none. `keepsTag` leaves its data as it is. */
  protected chosen(wire: unknown, plan: Plan, namespace: string, keepsTag = false): boolean {
    const choice = choiceOf(wire, this.mapping.choices(plan.declared), plan);
    const name = choice && this.mapping.choiceName(choice);
    if (!name) return false;
    const slot = { name, namespace: choice.namespaces?.[0] ?? namespace, typed: true };
    if (keepsTag) this.element(wire, plan, slot);
    else this.element(untagged(wire, choice), choice.plan, slot);
    return true;
  }

  /** Writes the items of a list as the children of the open element. */
  protected items(items: unknown[], list: Shape, { namespace, placed }: Slot): void {
    const plan = planOf(list);
    for (let index = 0; index < items.length; index++) {
      const [item, declared] = [items[index], plan.item(index).sideFor(items[index])];
      this.path.push(index);
      if (
        !placed?.choice ||
        !this.hinted ||
        !this.chosen(this.resolve(item), declared, namespace, this.keepsTag(item))
      )
        this.item(item, declared, namespace, index, list, placed);
      this.path.pop();
    }
  }

  protected item(
    wire: unknown,
    plan: Plan,
    namespace: string,
    index: number,
    list: Shape,
    placed: Placed | undefined,
  ): void {
    const name = placed?.item;
    this.element(
      wire,
      plan,
      name ? { name, namespace } : this.itemSlot(wire, plan, namespace, index, list),
    );
  }

  /** The definition that a reference stands for, if the convention may write it in this place. */
  protected resolve(wire: unknown): unknown {
    return wire;
  }

  /** Whether the element of a choice has to state its type as well. */
  protected keepsTag(_wire: unknown): boolean {
    return false;
  }

  #kept(items: unknown[], owner: Bag, layout: Layout, namespace: string): void {
    items.forEach((item, index) => {
      this.path.push(index);
      let whole = false;
      const admit = (scanner: Scanner): void => {
        const {
          name,
          namespace: { uri },
        } = scanner;
        whole = isAll(scanner);
        const isOwn = !uri || uri === namespace;
        const entries = layout.elements.get(name);
        const isField = entries?.some(({ namespaces }) => namespaces?.includes(uri) ?? isOwn);
        // The native format also reads an element as an attribute that is absent.
        const other =
          this.mapping.loose &&
          isOwn &&
          !entries &&
          (layout.attributes.get(name)?.[0] ?? layout.byKey.get(name));
        const standsIn =
          other &&
          other.placed.place !== 'unknown' &&
          typeof (getOwn(owner, other.key) ?? {}) === 'object';
        if (isField || standsIn || layout.hidden.has(name))
          this.refuse('invalid_value', `Expected an unknown element, got the field <${name}>`);
      };
      const markup = typeof item === 'string' ? this.#markup(item, admit) : '';
      if (!whole)
        this.refuse('invalid_value', `Expected the markup of one element, got ${quote(item)}`);
      this.out.element(markup);
      this.path.pop();
    });
  }

  /** Checks markup, and fits it to the open element. */
  #markup(markup: string, admit?: (scanner: Scanner) => void): string {
    const { out, context } = this;
    const limits = { ...context.limits, maxDepth: context.limits.maxDepth - out.depth + 1 };
    this.assertInert(markup);
    try {
      return embed(markup, { limits, uriOf: (prefix) => out.uriOf(prefix), admit });
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      const [{ code, message }] = error.issues;
      return this.refuse(
        code === 'syntax' ? 'invalid_value' : code,
        `Expected well-formed markup (${message.replace(/ at line \d+, column \d+/, '')})`,
      );
    }
  }
}
