import type { ReadContext, StructShape } from '../../../index.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import type { Metadata } from '../../../formats/xml/binding/metadata.js';
import { type Plan, planOf } from '../../../formats/xml/binding/plan.js';
import { ForeignReader } from '../foreign/reader.js';
import { alternatives, ANY } from '../shapes.js';
import { type JaxbMapping, WRAPPER } from './mapping.js';

const NO_WRAPPER = 'Expected a wrapper with an id and one element, or with only a ref,';
const WRAPPER_FIX = 'The option wrapped lists the types that have one; ids is for @XmlID.';

/** Reads a JAXB document, in which identity is a wrapper or an `@XmlID`. */
export class JaxbReader extends ForeignReader<JaxbMapping> {
  /** Any element may have a key that is named as an `@XmlID` is. */
  protected override readonly uniqueIds: boolean;
  readonly #idNames: string[];

  constructor(text: string, context: ReadContext, mapping: JaxbMapping) {
    super(text, context, mapping);
    this.#idNames = mapping.idNames();
    this.uniqueIds = !mapping.options.ids;
  }

  protected override name(meta: Metadata, plan: Plan): void {
    super.name(meta, plan);
    if (meta.choice?.shape.kind !== 'struct') meta.choice = undefined;
  }

  protected override otherType(
    _name: string,
    spelt: string,
    _meta: Metadata,
    { scalar, form }: Plan,
  ): void {
    if (!scalar && form.kind !== 'list') this.unknownType(spelt);
  }

  protected override expectName(name: string | undefined, meta: Metadata, generic: string): void {
    if (this.scanner.name !== WRAPPER) super.expectName(name, meta, generic);
  }

  protected override item(plan: Plan, named: boolean, placed: Placed | undefined): unknown {
    return placed?.idref ? this.value(plan, false, placed) : super.item(plan, named, placed);
  }

  override content(plan: Plan, meta: Metadata, placed: Placed | undefined): unknown {
    const { mapping, scanner } = this;
    if (meta.nil || plan.form.kind === 'list') return super.content(plan, meta, placed);
    if (placed?.idref) {
      if (scanner.next()) this.refuse('invalid_type', 'Expected text, got elements');
      return { $ref: scanner.text.trim() };
    }
    const wrapped = plan.open
      ? mapping.mayWrap(plan.declared) && this.#isWrapper()
      : mapping.wraps(plan.form);
    return wrapped ? this.#wrapper(plan) : super.content(plan, meta, placed);
  }

  override tokens(text: string, placed: Placed): unknown {
    if (!placed.idref) return super.tokens(text, placed);
    if (placed.plan.form.kind !== 'list') return { $ref: text.trim() };
    return (text.match(/\S+/g) ?? []).map(($ref) => ({ $ref }));
  }

  #attribute(wanted: string): string | undefined {
    return this.scanner.attributes
      .find(({ name, namespace }) => name === wanted && !namespace)
      ?.value.trim();
  }

  /** Tells a wrapper by its looks, where the declared type does not. */
  #isWrapper(): boolean {
    const { name, attributes } = this.scanner;
    if (name === WRAPPER)
      return attributes.some((each) => each.name === 'id' || each.name === 'ref');
    const only = attributes.length === 1 ? attributes[0].name : undefined;
    if (only !== 'ref' && only !== 'id') return false;
    const fork = this.scanner.fork();
    if (!fork.next()) return only === 'ref';
    fork.skip();
    return only === 'id' && !fork.next();
  }

  #wrapper(plan: Plan): unknown {
    const { scanner } = this;
    const { offset, attributes } = scanner;
    const [id, $ref] = [this.#attribute('id'), this.#attribute('ref')];
    const expect = (holds: boolean): void => {
      if (!holds || !scanner.blank)
        this.refuse('invalid_metadata', NO_WRAPPER, WRAPPER_FIX, offset);
    };
    expect(scanner.next() === ($ref === undefined) && (id === undefined || $ref === undefined));
    if ($ref !== undefined) return { $ref };
    let wire: unknown;
    if (id === undefined) {
      // A field's element may hold the wrapper, rather than be it.
      expect(!attributes.length && scanner.name === WRAPPER && scanner.attributes.length > 0);
      wire = this.#wrapper(plan);
    } else {
      const meta = this.metadata(plan, true);
      super.expectName(plan.form.xml?.name, meta, plan.form.name ?? '');
      meta.id = id;
      wire = super.content(plan, meta, undefined);
    }
    expect(!scanner.next());
    return wire;
  }

  protected override enter(shape: StructShape, plan: Plan, meta: Metadata): void {
    super.enter(shape, plan, meta);
    const id = this.mapping.idField(shape);
    if (!id) return;
    const fork = id.place === 'text' ? this.scanner.fork() : undefined;
    fork?.atChild();
    meta.id = (fork ? fork.text : this.peek(id.key, meta, planOf(shape)))?.trim();
  }

  protected override noteDefinition(): void {
    const plan = planOf(ANY);
    const ids = this.mapping.options.ids
      ? this.#idNames.map((name) => this.peek(name, this.attributes(plan), plan)?.trim())
      : [this.#isWrapper() ? this.#attribute('id') : undefined];
    for (const id of new Set(ids)) if (id !== undefined) this.offer(id, undefined);
  }

  isItem(name: string): boolean {
    return name === WRAPPER;
  }

  /** An item of an unwrapped list with a wrapper too few or too many would pass for an unknown field. */
  override strayChild(shape: StructShape): void {
    const { mapping, scanner } = this;
    for (const [name, entries] of mapping.layout(shape).elements) {
      const item = entries.find(({ placed }) => placed.unwrapped)?.placed.plan.item(0).declared;
      if (!item) continue;
      if (scanner.name === WRAPPER && alternatives(item).some(({ kind }) => kind === 'struct'))
        this.refuse('invalid_metadata', `Expected <${name}>, got a wrapper`, WRAPPER_FIX);
      const type = mapping.typesNamed(scanner.name, item)[0]?.shape;
      if (type?.kind !== 'struct' || !mapping.wraps(type) || this.#isWrapper()) continue;
      const fork = scanner.fork();
      fork.atChild();
      if (fork.blank || mapping.layout(type).text)
        this.refuse('invalid_metadata', NO_WRAPPER, WRAPPER_FIX);
    }
  }
}
