import { escapeKey, quote } from '../../../formats/index.js';
import type { ReadContext, Shape, StructShape } from '../../../index.js';
import type { Attribute } from '../../../formats/xml/attributes.js';
import { asItem } from '../../../formats/xml/binding/fields-reader.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import { Metadata } from '../../../formats/xml/binding/metadata.js';
import { type Plan, planOf } from '../../../formats/xml/binding/plan.js';
import { BindingReader } from '../../../formats/xml/binding/reader.js';
import { DATA_CONTRACT, XSI } from '../../../formats/xml/namespaces.js';
import { ANY } from '../shapes.js';
import { type Bag, isBag, setOwn } from '../wire.js';
import type { ForeignMapping } from './mapping.js';
import { readTyped, XS } from './schema-types.js';

const TEXT = /* @__PURE__ */ planOf({ kind: 'scalar', type: 'string' });

/** What other programs' conventions read alike: `xsi:nil`, `xsi:type`, and maps as entries. */
export abstract class ForeignReader<
  M extends ForeignMapping = ForeignMapping,
> extends BindingReader<M> {
  /** The text of the elements that have an id but no identity, as strings do in .NET and dates in Java. */
  readonly #texts = new Map<string, [text: string, parse: Metadata['parse']]>();
  /** The names of the key and the value of an entry. Without them, they go by their order. */
  protected readonly sides: readonly [string, string] | undefined = ['key', 'value'];

  protected readonly typeAttribute: string = 'xsi:type';

  constructor(text: string, context: ReadContext, mapping: M) {
    super(text, context, mapping, true);
  }

  /** Notes an attribute that is the convention's own, or returns false. */
  protected takes?(attribute: Attribute, meta: Metadata, plan: Plan): boolean;

  metadata(plan: Plan, named: boolean): Metadata {
    const meta = this.attributes(plan);
    if (meta.ref !== undefined || meta.nil) return meta;
    const { scanner } = this;
    const stated = scanner.attributes.find(
      ({ name, namespace }) => name === 'type' && namespace === XSI,
    );
    if (stated) this.#state(stated.value.trim(), meta, plan);
    else if (named) this.name(meta, plan);
    if (plan.form.kind === 'union' && !meta.choice && !meta.ownType && this.#isEmptyObject(plan))
      meta.form = 'object';
    return meta;
  }

  /** What the current start tag says of identity and null. */
  protected attributes(plan: Plan): Metadata {
    const meta = new Metadata();
    for (const attribute of this.scanner.attributes) {
      const { name, namespace, value } = attribute;
      if (namespace === XSI) meta.nil ||= name === 'nil' && /^\s*(true|1)\s*$/.test(value);
      else if (!this.takes?.(attribute, meta, plan)) (meta.data as Attribute[]).push(attribute);
    }
    return meta;
  }

  /** Takes the name of the root or of an item for that of its type, if it is one. */
  protected name(meta: Metadata, { declared, open, usual }: Plan): void {
    const [choice] = this.mapping.typesNamed(this.scanner.name, declared);
    if (choice && choice.shape !== usual && (open || choice.tag)) meta.choice = choice;
  }

  /** Follows an `xsi:type`, whose prefix is resolved as that of an element is. */
  #state(qualified: string, meta: Metadata, plan: Plan): void {
    const { mapping, scanner } = this;
    const colon = qualified.indexOf(':');
    const name = qualified.slice(colon + 1);
    const uri = scanner.scope.find(qualified.slice(0, Math.max(colon, 0)))?.namespace.uri;
    if (uri === undefined)
      this.unknownType(`xsi:type ${quote(qualified)}`, 'Its prefix is not declared.');
    const isBuiltIn = uri === XS || uri === DATA_CONTRACT;
    const named = isBuiltIn ? [] : mapping.typesNamed(name, plan.declared);
    const choice = named.find(
      ({ namespaces }) => !namespaces || namespaces.includes(uri) || (mapping.loose && !uri),
    );
    if (choice) meta.choice = choice.shape === plan.usual ? undefined : choice;
    else if (named.length)
      this.unknownType(
        `xsi:type ${quote(name)} in ${quote(uri)}`,
        `Ours is in ${quote(named[0].namespaces![0])}.`,
      );
    else if (isBuiltIn && plan.open && name !== 'anyType') meta.parse = this.scalarOf(name, plan);
    else if (!isBuiltIn || !(plan.scalar || plan.open))
      this.otherType(name, `xsi:type ${quote(name)}`, meta, plan);
  }

  /** Reads text as one of XML Schema's types. Those that we have no value for are their text. */
  protected scalarOf(type: string, { declared }: Plan): (text: string) => unknown {
    const { offset } = this.scanner;
    return (text) => {
      const wire = readTyped(type, text, declared, this.context);
      if (wire !== undefined || readTyped(type, '0', ANY, this.context) === undefined)
        return wire ?? text;
      return this.refuse(
        'unknown_type',
        `Expected a value of the type ${type}, got ${quote(text)}`,
        undefined,
        offset,
      );
    };
  }

  /** Sees to the name of a type that is none of those that may stand in a place. */
  protected otherType(name: string, spelt: string, meta: Metadata, { form }: Plan): void {
    // Where no class is declared, it only says what the schema calls the element's type.
    if (form.kind === 'any') meta.type = name;
    else if (form.kind === 'union' && form.fallback) meta.type = name;
    else if (form.kind === 'union' ? !form.discriminator : form.kind === 'struct' && form.class)
      this.unknownType(spelt);
  }

  protected unknownType(
    spelt: string,
    fix = 'Register its codec, with that name or xml: { name }.',
  ): never {
    return this.refuse('unknown_type', `Expected a known type, got ${spelt}`, fix);
  }

  /** Nothing marks an object that has no content, and an empty string has a type. */
  #isEmptyObject({ declared }: Plan): boolean {
    const fork = this.scanner.fork();
    return (
      !fork.atChild() &&
      fork.blank &&
      this.mapping.choices(declared).some(({ plan }) => plan.form.kind === 'struct')
    );
  }

  protected noteDefinition(): void {
    const { id } = this.attributes(planOf(ANY));
    if (id === undefined) return;
    const fork = this.scanner.fork();
    if (!fork.atChild()) this.#texts.set(id, [fork.text, undefined]);
    this.offer(id, undefined, true);
  }

  override content(plan: Plan, meta: Metadata, placed: Placed | undefined): unknown {
    const { id, ref } = meta;
    if ((id ?? ref) === undefined || !isText(meta.choice?.plan ?? plan))
      return super.content(plan, meta, placed);
    const { scanner } = this;
    if (ref !== undefined) {
      const [text, parse] = this.#texts.get(ref) ?? [];
      if (text === undefined || (plan.open && !parse && !text.trim()))
        return super.content(plan, meta, placed);
      scanner.source.charge(text.length, scanner.offset);
      scanner.skip();
      return plan.open && parse ? parse(text) : this.parse(text, plan);
    }
    const fork = scanner.fork();
    if (!fork.atChild() && (!plan.open || meta.parse || !fork.blank)) {
      const wire = meta.parse?.(fork.text);
      // Of all that is text, only bytes have an identity.
      if (isBag(wire) && wire.$type === 'Uint8Array')
        [meta.type, meta.parse] = [wire.$type, undefined];
      else {
        this.#texts.set(id!, [fork.text, meta.parse]);
        meta.id = undefined;
      }
    }
    return super.content(plan, meta, placed);
  }

  override repeated(key: string, offset: number): never {
    return this.refuse(
      'duplicate_entry',
      `Expected ${quote(key)} once`,
      'For a list, declare it with xml: { unwrapped: true }.',
      offset,
    );
  }

  protected override enter(shape: StructShape, _plan: Plan, _meta: Metadata): void {
    if (shape.abstract)
      this.refuse(
        'unknown_type',
        `Expected the ${this.typeAttribute} of a subclass of ${shape.name}`,
      );
  }

  protected override item(plan: Plan, named: boolean, placed: Placed | undefined): unknown {
    const isEntry = plan.form.kind === 'list' && plan.form.collection === 'entry';
    return isEntry ? this.#entry(plan.item(0), plan.item(1)) : super.item(plan, named, placed);
  }

  protected override fields(wire: Bag, shape: Shape, plan: Plan, meta: Metadata): unknown {
    if (!this.mapping.hasEntries(shape)) return super.fields(wire, shape, plan, meta);
    const { scanner } = this;
    while (scanner.next() && scanner.blank) {
      const { offset } = scanner;
      const [key, value] = this.#entry(TEXT, planOf(shape.rest));
      if (typeof key !== 'string')
        this.refuse('missing_field', 'Expected a key in the entry', undefined, offset);
      if (Object.hasOwn(wire, escapeKey(key)))
        this.refuse('duplicate_entry', `Expected the key ${quote(key)} once`, undefined, offset);
      setOwn(wire, escapeKey(key), value);
    }
    return scanner.blank ? wire : this.refuse('invalid_type', 'Expected entries, got text');
  }

  /** The key and the value of an entry. One that is null may be left out. */
  #entry(...plans: Plan[]): unknown[] {
    const { scanner, sides, path } = this;
    const { offset } = scanner;
    const pair: unknown[] = [undefined, undefined];
    for (let index = 0; scanner.next() || !scanner.blank; index++) {
      const side = sides ? sides.indexOf(scanner.name) : index;
      if (!scanner.blank || !plans[side] || pair[side] !== undefined)
        this.refuse('invalid_value', 'Expected an entry with a key and a value', undefined, offset);
      path.push(side);
      pair[side] = asItem(this.value(plans[side], !sides));
      path.pop();
    }
    return pair.map((part) => part ?? null);
  }
}

/** Whether a place may hold text that has no identity of its own. */
function isText({ scalar, open, declared }: Plan): boolean {
  for (let shape = declared; 'base' in shape; shape = shape.base)
    if (shape.kind === 'convert' && shape.identity) return false;
  return scalar || open;
}
