import { ADVICE, clip, DecodeError, formatPath, type IssueCode, quote } from '../../../errors.js';
import { ANY, select } from '../../../shapes/select.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { ReadContext } from '../../format.js';
import type { Attribute } from '../attributes.js';
import { unarmour } from '../characters.js';
import { Scanner, syntaxErrorIn } from '../scanner.js';
import { XmlSource } from '../source.js';
import { type Choice, tagged } from './choices.js';
import { asItem, type ElementReader, FieldsReader } from './fields-reader.js';
import type { Placed } from './layout.js';
import type { Mapping } from './mapping.js';
import { readInner } from './markup.js';
import { Metadata } from './metadata.js';
import { type Complaint, foreignReference, otherNamespace, USE_RAW } from './misreadings.js';
import { type Plan, planOf, typeNamespaces } from './plan.js';

/** How many levels are read in one go. */
const STRIDE = 200;

/**
 * Reads a document as wire data, in one pass that its type leads. A subclass says how identity, type and
 * null are spelt. An element that is not what its type expects becomes the nearest JSON, so that the
 * engine refuses it in the same words, and at the same path, as in JSON.
 */
export abstract class BindingReader<M extends Mapping = Mapping> implements ElementReader {
  scanner: Scanner;
  /** The keys that lead to the current element, since the last place where reading was resumed. */
  readonly path: (string | number)[] = [];
  readonly #rootOffset: number;
  /** Each fills a container that was too deep for the stack. */
  readonly #postponed: (() => void)[] = [];
  /** Where each definition starts that was handed over to be read on demand, by its id. */
  readonly #deferred = new Map<unknown, number>();
  /** The ids that the main pass has read. */
  readonly #ids: unknown[] = [];
  /** Whether whatever is handed over is certain to be a definition, so that its id may not be repeated. */
  protected readonly uniqueIds: boolean = true;
  /** The definitions that have been read on demand, by offset, since one may lie inside another. */
  #revisited: Map<number, unknown> | undefined;

  constructor(
    text: string,
    readonly context: ReadContext,
    readonly mapping: M,
    readonly allowsDoctype: boolean,
  ) {
    this.scanner = new Scanner(new XmlSource(text, context.limits)).root(allowsDoctype);
    this.#rootOffset = this.scanner.offset;
  }

  /** What the current start tag says. `named` is set if the element's name may be that of its type. */
  abstract metadata(plan: Plan, named: boolean): Metadata;
  /** Hands over the current element with `offer`, if it is a definition. */
  protected abstract noteDefinition(): void;

  document(): unknown {
    const { scanner } = this;
    let wire: unknown;
    try {
      wire = this.#complete(this.root());
    } catch (error) {
      const code = error instanceof DecodeError && error.issues[0].code;
      if (!code || ['syntax', 'too_deep', 'too_large'].includes(code)) throw error;
      // What is wrong with a malformed document is that it is malformed.
      throw syntaxErrorIn(scanner.source.text, this.context.limits, this.allowsDoctype) ?? error;
    }
    scanner.finish();
    this.#revisited = new Map();
    for (const id of this.#deferred.size && this.uniqueIds ? this.#ids : []) {
      const twin = this.#deferred.get(id);
      if (twin !== undefined)
        scanner.source.fail(`The id ${quote(id)} is defined again`, twin, 'duplicate_id');
    }
    return wire;
  }

  /** Reads the current element as the value of the whole document. */
  protected root(): unknown {
    let plan = planOf(this.context.shape);
    if (plan.relation) plan = this.#sideOf(plan);
    const { name, namespace } = this.scanner;
    const meta = this.metadata(plan, true);
    const expected =
      meta.choice?.namespaces ??
      (meta.type === undefined ? typeNamespaces(plan.declared) : undefined);
    if (expected && !expected.includes(namespace.uri) && (namespace.uri || !this.mapping.loose)) {
      const wanted = this.mapping.typeName(plan.declared);
      const [reason, fix] = otherNamespace(`<${wanted || name}>`, expected, namespace.uri);
      this.refuse(
        'invalid_value',
        wanted && wanted !== name ? reason.replace(', got it', `, got <${clip(name)}>`) : reason,
        fix,
      );
    }
    this.expectName(plan.declared.xml?.name, meta, 'value');
    return this.content(plan, meta, undefined);
  }

  /** Refuses an element that lacks the name that a hint gives it, unless it states what it is. */
  protected expectName(name: string | undefined, meta: Metadata, generic: string): void {
    const got = this.scanner.name;
    if (name === undefined || got === name || got === generic) return;
    if (meta.type !== undefined || meta.choice || meta.form || meta.parse) return;
    this.refuse('invalid_value', `Expected <${name}>, got <${clip(got)}>`);
  }

  #complete(wire: unknown): unknown {
    for (let fill; (fill = this.#postponed.pop());) fill();
    return wire;
  }

  /** Refuses the document, at the line and column of an element. */
  refuse(code: IssueCode, reason: string, fix?: string, offset = this.scanner.offset): never {
    return this.scanner.source.fail(reason, offset, code, fix);
  }

  complain(code: IssueCode, [reason, fix]: Complaint, offset: number, key?: string): never {
    const path = formatPath(key === undefined ? this.path : [...this.path, key]);
    try {
      return this.refuse(code, `${reason} for ${path},`, fix, offset);
    } catch (error) {
      throw new DecodeError([{ ...(error as DecodeError).issues[0], path }]);
    }
  }

  skip(): void {
    if (this.#revisited) return this.scanner.skip();
    this.noteDefinition();
    this.scanner.skip(() => this.noteDefinition());
  }

  /** Lets the engine read the current element later, as the type of a place that refers to it. */
  protected offer(id: string, type: string | undefined, named = false): void {
    const mark = this.scanner.fork();
    this.#deferred.set(id, mark.offset);
    this.context.defer(id, type, (shape) => {
      this.scanner = mark.fork();
      this.path.length = 0;
      return this.#complete(this.value(planOf(shape), named));
    });
  }

  /** Reads the current element, up to its end tag. It gives `undefined` for an absent value. */
  value(plan: Plan, named: boolean, placed?: Placed, choice?: Choice): unknown {
    if (plan.relation) plan = this.#sideOf(plan);
    const meta = this.metadata(choice?.plan ?? plan, named);
    if (!choice || meta.ownType) return this.content(plan, meta, placed);
    return tagged(this.content(choice.plan, meta, undefined), choice);
  }

  /** A relation's element is its key if it has only text, and else its record. */
  #sideOf(plan: Plan): Plan {
    const { key, target } = plan.relation!;
    const fork = this.scanner.fork();
    const hasData = fork.attributes.some(({ namespace }) => !namespace);
    if (fork.atChild() || hasData) return planOf(target);
    if (!fork.blank) return planOf(key);
    // It may be null, a reference, an empty key, or a record whose fields are all absent.
    return this.scanner.attributes.length ? planOf(target) : plan;
  }

  /** The same, given what its start tag says. */
  content(plan: Plan, meta: Metadata, placed: Placed | undefined): unknown {
    const { offset } = this.scanner;
    const revisited = this.#revisited;
    const known = revisited?.get(offset);
    if (known) {
      this.scanner.skip();
      return known;
    }
    const { choice } = meta;
    if (choice?.shape.kind === 'struct') meta.type = choice.tag;
    const wire = choice
      ? tagged(this.#read(choice.plan, meta, placed), choice)
      : this.#read(plan, meta, placed);
    if (meta.id !== undefined && meta.ref === undefined) {
      if (revisited) revisited.set(offset, wire);
      else this.#ids.push(meta.id);
    }
    return wire;
  }

  #read(plan: Plan, meta: Metadata, placed: Placed | undefined): unknown {
    const { scanner } = this;
    if (meta.data.length) this.#assertNoReference(plan, meta);
    if (meta.ref !== undefined || meta.nil) return this.#empty(meta);
    if (placed?.raw && !meta.ownType && !meta.wrapped && plan.scalar) return readInner(scanner);
    const { usual } = plan;
    if (usual && !meta.ownType && !placed?.list) return this.#container(usual, plan, meta, placed);
    if (!scanner.atChild() && meta.id === undefined && !meta.form) {
      const hasData = plan.open && meta.data.some(({ namespace }) => !namespace);
      if (meta.parse) return meta.parse(this.#text(meta));
      if (meta.type === undefined && placed?.list && !meta.wrapped)
        return this.tokens(this.#text(meta), placed);
      if (
        meta.type === undefined &&
        !hasData &&
        plan.form.kind !== 'struct' &&
        plan.form.kind !== 'list'
      )
        return this.parse(this.#text(meta), plan);
    }
    const shape = this.#select(plan, meta);
    if (meta.form || shape.kind === 'struct' || shape.kind === 'list' || shape.kind === 'json')
      return this.#container(shape, plan, meta, placed);
    return this.#wrapper(shape, plan, meta);
  }

  /** The text of an element that has no children. */
  #text({ escaped }: Metadata): string {
    this.scanner.next();
    return escaped ? unarmour(this.scanner.text) : this.scanner.text;
  }

  parse(text: string, plan: Plan): unknown {
    if (plan.takesEmptyText || !(plan.admitsNull || plan.admitsUndefined) || text.trim())
      return plan.parse(text);
    return plan.admitsNull ? null : undefined;
  }

  tokens(text: string, { plan }: Placed): unknown {
    const { source, offset } = this.scanner;
    const items: unknown[] = [];
    for (const [token] of text.matchAll(/[^ \t\r\n]+/g)) {
      source.count(1, Math.max(offset, source.counted));
      items.push(this.parse(token, plan.item(items.length)));
    }
    return items;
  }

  /** Reads a reference or a null. */
  #empty({ ref, id, data }: Metadata): unknown {
    const { scanner } = this;
    const empty = !scanner.atChild() && scanner.blank;
    if (ref === undefined && !empty)
      this.refuse('invalid_metadata', 'Expected nothing in an element that is nil');
    if (empty) scanner.next();
    else scanner.skip();
    if (ref === undefined) return null;
    const alone = empty && id === undefined && data.every(({ namespace }) => namespace);
    return alone
      ? { $ref: ref }
      : { $ref: ref, $id: id, content: id === undefined ? null : undefined };
  }

  #assertNoReference(plan: Plan, { data }: Metadata): void {
    const { scanner } = this;
    for (const attribute of data) {
      if (!/^(ref|reference|href)$/i.test(attribute.name)) continue;
      const others = data.some(
        (each) => each !== attribute && !each.namespace && each.name !== 'class',
      );
      const alone =
        !others && plan.form.kind !== 'any' && plan.form.kind !== 'json' && this.#isEmpty();
      const complaint = foreignReference(attribute, alone);
      if (complaint && !this.declares(plan, attribute))
        this.complain('invalid_metadata', complaint, scanner.offset);
    }
  }

  #isEmpty(): boolean {
    const fork = this.scanner.fork();
    return !fork.atChild() && fork.blank;
  }

  /** Whether a type that may stand in a place has a field for an attribute. */
  protected declares({ declared }: Plan, { name, namespace }: Attribute): boolean {
    return this.mapping.choices(declared).some(({ plan: { form } }) => {
      if (form.kind !== 'struct') return false;
      const { attributes, byKey } = this.mapping.layout(form);
      return namespace
        ? !!attributes.get(name)?.some((each) => each.namespaces?.includes(namespace))
        : (!!form.rest && this.mapping.loose) ||
            attributes.has(name) ||
            (this.mapping.loose && byKey.has(name));
    });
  }

  /** The union's member, the subclass or the version that the current element is. */
  #select(plan: Plan, meta: Metadata): Shape {
    const { context } = this;
    const { declared, form } = plan;
    if (meta.form === 'array') return select(context, declared, []);
    const shape = select(context, declared, { $type: meta.type }, (key) =>
      this.peek(key, meta, plan),
    );
    if (shape.kind !== 'any' || form.kind !== 'union' || meta.ownType) return shape;
    // Other programs do not mark a list in a union.
    const list = select(context, declared, []);
    return list.kind === 'list' ? list : shape;
  }

  /** Looks ahead for the text of one key of the current element. */
  protected peek(key: string, meta: Metadata, { form }: Plan): string | undefined {
    const members = form.kind === 'union' ? form.members.map((each) => planOf(each).form) : [form];
    const struct = members.find((each) => each.kind === 'struct');
    const placed = struct && this.mapping.layout(struct).byKey.get(key)?.placed;
    const names = [key, placed?.name];
    const attribute = meta.data.find(
      ({ name, namespace }) =>
        names.includes(name) && (!namespace || placed?.namespaces?.includes(namespace)),
    );
    if (attribute) return attribute.value;
    const { scanner } = this;
    const fork = (this.scanner = scanner.fork());
    let own = '';
    try {
      for (; fork.next(); fork.skip()) {
        own += fork.text;
        const child = fork.attributes.length ? this.metadata(planOf(ANY), false) : Metadata.NONE;
        if (child.key === undefined ? !names.includes(fork.name) : child.key !== key) continue;
        fork.atChild();
        return child.escaped ? unarmour(fork.text) : fork.text;
      }
    } finally {
      this.scanner = scanner;
    }
    own += fork.text;
    // A discriminator may also be the element's own text.
    const isOwn = own && form.kind === 'union' && form.discriminator === key;
    return isOwn ? (meta.escaped ? unarmour(own) : own) : undefined;
  }

  /** Reads an element that has an id or a type where one value is expected. */
  #wrapper(shape: Shape, plan: Plan, meta: Metadata): unknown {
    const { scanner } = this;
    const base = planOf(shape.kind === 'convert' ? shape.base : shape);
    if (scanner.atChild()) {
      const boxed = this.boxed?.(base, meta);
      if (boxed) return boxed;
      if (shape.kind === 'any') return this.#container(shape, plan, meta, undefined);
      this.skipContent();
      return { [ADVICE]: USE_RAW };
    }
    if (shape.kind === 'any' && (meta.type === undefined || scanner.blank))
      return this.#container(shape, plan, meta, undefined);
    return Object.assign(meta.head(), { $value: this.parse(this.#text(meta), base) });
  }

  /** Reads the current element if it is a wrapper whose one child is the value. */
  protected boxed?(base: Plan, meta: Metadata): Bag | undefined;

  /** Passes the rest of the open element. */
  protected skipContent(): void {
    while (this.scanner.next()) this.skip();
  }

  #container(shape: Shape, plan: Plan, meta: Metadata, placed: Placed | undefined): unknown {
    const { scanner } = this;
    if (meta.form === 'array' || (shape.kind === 'list' && meta.form !== 'object')) {
      if (!scanner.atChild() && !scanner.blank) return this.#text(meta);
      const items: unknown[] = [];
      const list = shape === plan.form ? plan : planOf(shape);
      if (this.#isTooDeep()) this.#postpone(() => this.items(items, list, placed));
      else this.items(items, list, placed);
      return meta.id === undefined && meta.type === undefined
        ? items
        : Object.assign(meta.head(), { $values: items });
    }
    if (shape.kind === 'struct') this.enter?.(shape, plan, meta);
    const wire = meta.head();
    if (!this.#isTooDeep()) return this.fields(wire, shape, plan, meta);
    this.#postpone(() => this.fields(wire, shape, plan, meta));
    return wire;
  }

  /** Is told the type of the current element before its fields are read, and may give it an id. */
  protected enter?(shape: StructShape, plan: Plan, meta: Metadata): void;

  /** Fills an object. It gives something else in its place if the element is only text, or is empty for null. */
  protected fields(wire: Bag, shape: Shape, plan: Plan, meta: Metadata): unknown {
    const isRoot = this.scanner.offset === this.#rootOffset;
    return new FieldsReader(this, shape, plan, wire).read(meta, isRoot);
  }

  #isTooDeep(): boolean {
    return this.path.length >= STRIDE && this.scanner.fork().atChild();
  }

  #postpone(fill: () => void): void {
    const fork = this.scanner.fork();
    this.#postponed.push(() => {
      this.scanner = fork;
      this.path.length = 0;
      fill();
    });
    this.scanner.skip();
  }

  /** Reads the children of the current element as items. */
  protected items(items: unknown[], plan: Plan, placed: Placed | undefined): void {
    const { scanner, path } = this;
    const { offset } = scanner;
    const isEntry = plan.form.kind === 'list' && plan.form.collection === 'entry';
    const hint = placed?.item;
    let likely = hint;
    for (let index = 0, swapped = false; ; index++) {
      const more = scanner.next(likely);
      if (!scanner.blank)
        this.complain(
          'invalid_type',
          ['Expected only elements in a list, got text', USE_RAW],
          offset,
        );
      if (!more) return;
      likely = scanner.prefix ? undefined : scanner.name;
      if (isEntry && !index && scanner.name === 'value') swapped = true;
      const position = swapped && index < 2 ? 1 - index : index;
      path.push(position);
      items[position] = asItem(
        this.item(plan.item(position), hint === undefined && !isEntry, placed),
      );
      path.pop();
    }
  }

  /** Reads the current element as an item of a list. */
  protected item(plan: Plan, named: boolean, placed: Placed | undefined): unknown {
    if (plan.relation) plan = this.#sideOf(plan);
    const choices = placed?.choice ? this.mapping.choices(plan.declared) : undefined;
    const choice = choices?.find((each) => this.mapping.choiceName(each) === this.scanner.name);
    const meta = this.metadata(plan, named && !choice);
    if (choice && !meta.ownType && meta.ref === undefined && !meta.nil)
      return this.value(plan, false, undefined, choice);
    this.expectName(placed?.item, meta, 'item');
    return this.content(plan, meta, undefined);
  }

  /** Is called when a field that is not a list has several elements. */
  repeated?(key: string, offset: number): void;
  /** Is called at a child that no field has. */
  strayChild?(shape: StructShape): void;
}
