import {
  type Format,
  SchemaError,
  type Shape,
  type StructShape,
  type WriteContext,
} from '../../index.js';
import { xml } from '../../formats/xml/index.js';
import type { Attribute } from '../../formats/xml/attributes.js';
import type { Placed } from '../../formats/xml/binding/layout.js';
import { perRegistry, type Types } from '../../formats/xml/binding/mapping.js';
import type { Metadata } from '../../formats/xml/binding/metadata.js';
import { type Plan, planOf, typeNamespaces } from '../../formats/xml/binding/plan.js';
import type { Slot } from '../../formats/xml/binding/writer.js';
import { DATA_CONTRACT, XSI } from '../../formats/xml/namespaces.js';
import { ForeignMapping } from './foreign/mapping.js';
import { checkPrefixes, usualPrefix } from './foreign/prefixes.js';
import { ForeignReader } from './foreign/reader.js';
import { declaredSchemaType } from './foreign/schema-types.js';
import { ForeignWriter } from './foreign/writer.js';
import { assertOptions, isKeyed } from './shapes.js';
import type { Bag } from './wire.js';

/** How the .NET side is set up. */
export interface DataContractOptions {
  /** The namespace of a root that has none of its own, such as `http://schemas.datacontract.org/2004/07/Shop`. */
  readonly namespace?: string;
  /**
   * The order of the members, which .NET relies on. `alphabetical`, its default, has a base class's first.
   * `declared` is for contracts that set `Order`.
   */
  readonly order?: 'alphabetical' | 'declared';
  /** Maps each prefix to its URI. All are declared on the root. */
  readonly prefixes?: Readonly<Record<string, string>>;
}

/** The namespace of lists of primitives, and of dictionaries. */
const ARRAYS = `${DATA_CONTRACT}Arrays`;
const SIDES = ['Key', 'Value'] as const;
const ANY_LIST = 'ArrayOfanyType';

/** The XML of .NET's `DataContractSerializer`: `z:Id` and `z:Ref` for identity, `i:type` and `i:nil`. */
export function dataContract(options: DataContractOptions = {}): Format {
  assertOptions('dataContract', options, ['namespace', 'order', 'prefixes']);
  checkPrefixes('dataContract', options.prefixes);
  const { order = 'alphabetical' } = options;
  if (order !== 'alphabetical' && order !== 'declared')
    throw new SchemaError(`order is 'alphabetical' or 'declared'`);
  const mappingOf = perRegistry((types) => new ContractMapping(types, order === 'alphabetical'));
  return {
    mediaType: xml.mediaType,
    inline: true,
    declaredEncoding: xml.declaredEncoding,
    write: (wire, context) =>
      new ContractWriter(wire, context, mappingOf(context), options).document(),
    read: (text, context) => new ContractReader(text, context, mappingOf(context)).document(),
  };
}

/** The name and the namespace that .NET gives a type. A primitive has no namespace here. */
interface Contract {
  readonly name: string;
  readonly namespace?: string;
  readonly primitive: boolean;
}

class ContractMapping extends ForeignMapping {
  override readonly containers = ARRAYS;

  constructor(
    types: Types,
    readonly sorts: boolean,
  ) {
    super(types);
  }

  /** A member is in the namespace of the class that declares it. */
  protected override arrange(shape: StructShape): Placed[] {
    const prototype = shape.class?.prototype as object | undefined;
    const isBase = (each: Shape, of = prototype): boolean =>
      !!of && Object.prototype.isPrototypeOf.call(each.class?.prototype ?? {}, of);
    const bases = this.types
      .registered()
      .filter((each): each is StructShape => each.kind === 'struct' && isBase(each));
    const lineage = [
      ...bases.sort((a, b) => (isBase(a, b.class!.prototype as object) ? -1 : 1)),
      shape,
    ];
    const ranked = super.arrange(shape).map((placed) => {
      const rank = lineage.findIndex(({ fields }) =>
        fields.some(({ name }) => name === placed.field.name),
      );
      const inherited =
        placed.place === 'element' && lineage[rank] !== shape
          ? typeNamespaces(lineage[rank])
          : undefined;
      return { rank, placed: { ...placed, namespaces: placed.namespaces ?? inherited } };
    });
    if (this.sorts)
      ranked.sort((a, b) => a.rank - b.rank || (a.placed.name < b.placed.name ? -1 : 1));
    return ranked.map(({ placed }) => placed);
  }

  contract({ declared, form, open }: Plan): Contract {
    const builtIn = declaredSchemaType(declared);
    const own = this.typeName(declared);
    const isOurs = ['', 'Date', 'bigint', 'Uint8Array', 'Set', 'Map'].includes(own);
    if (!isOurs && (!builtIn || declared.xml?.name))
      return { name: own, namespace: typeNamespaces(declared)?.[0], primitive: false };
    if (form.kind === 'list' && form.collection !== 'map') {
      const { name, namespace, primitive } = this.contract(planOf(form).item(0));
      return {
        name: `ArrayOf${name}`,
        namespace: primitive ? ARRAYS : namespace,
        primitive: false,
      };
    }
    if (form.kind === 'list' || isKeyed(form)) {
      const sides =
        form.kind === 'list'
          ? [0, 1].map((side) => planOf(form).item(0).item(side))
          : [form.key ?? TEXT, form.rest].map(planOf);
      return {
        name: `ArrayOf${this.entryName(sides) ?? 'KeyValue'}`,
        namespace: ARRAYS,
        primitive: false,
      };
    }
    const name = builtIn === 'date' || builtIn === 'localDateTime' ? 'dateTime' : builtIn;
    return { name: name ?? (open || form.kind !== 'enum' ? 'anyType' : 'string'), primitive: true };
  }

  /** The name of a dictionary's entries. Unless both sides are primitives, .NET adds a digest to it. */
  entryName(sides: readonly Plan[]): string | undefined {
    const contracts = sides.map((side) => this.contract(side));
    return contracts.every(({ primitive }) => primitive)
      ? `KeyValueOf${contracts[0].name}${contracts[1].name}`
      : undefined;
  }
}

const TEXT: Shape = { kind: 'scalar', type: 'string' };

class ContractReader extends ForeignReader<ContractMapping> {
  protected override readonly sides = SIDES;

  protected override takes({ namespace, name, value }: Attribute, meta: Metadata): boolean {
    if (namespace !== DATA_CONTRACT) return false;
    if (name === 'Id') meta.id = value;
    if (name === 'Ref') meta.ref = value;
    return true;
  }

  protected override name(meta: Metadata, plan: Plan): void {
    super.name(meta, plan);
    if (plan.form.kind === 'any' && !meta.choice && this.scanner.name.startsWith('ArrayOf'))
      meta.form = 'array';
  }

  protected override otherType(name: string, spelt: string, meta: Metadata, plan: Plan): void {
    if (plan.open && name.startsWith('ArrayOf')) meta.form = 'array';
    else super.otherType(name, spelt, meta, plan);
  }
}

class ContractWriter extends ForeignWriter<ContractMapping> {
  protected readonly dialect = 'dataContract()';
  protected override readonly sides = SIDES;
  /** The namespace of the root, or that which it would have if it were no collection. */
  #home = '';

  constructor(
    wire: unknown,
    context: WriteContext,
    mapping: ContractMapping,
    readonly options: DataContractOptions,
  ) {
    const invent = (uri: string, count: number): string =>
      uri === XSI ? 'i' : uri === DATA_CONTRACT ? 'z' : usualPrefix(uri, count + 1);
    super(wire, context, mapping, { given: options.prefixes, defaults: 'root', invent });
  }

  protected override root(wire: unknown, plan: Plan): void {
    const { name, namespace, primitive } = this.mapping.contract(plan);
    const fallback = this.options.namespace ?? '';
    this.#home = namespace === undefined || namespace === ARRAYS ? fallback : namespace;
    if (!plan.open)
      this.element(wire, plan, {
        name: primitive && plan.form.kind === 'struct' ? 'value' : name,
        namespace: namespace ?? (primitive && plan.scalar ? DATA_CONTRACT : fallback),
      });
    else if (!this.member(wire, plan, fallback))
      this.element(wire, plan, this.typeSlot(wire, plan, fallback, 'anyType'));
  }

  /** No class is in the namespace of .NET's collections, and .NET would skip members that were. */
  protected override inherit(namespace: string): string {
    return namespace === ARRAYS ? this.#home : namespace;
  }

  protected override item(
    wire: unknown,
    plan: Plan,
    inherited: string,
    index: number,
    list: Shape,
    placed: Placed | undefined,
  ): void {
    if (list.kind === 'list' && list.collection === 'map')
      return super.item(wire, plan, inherited, index, list, placed);
    const { name, namespace, primitive } = this.mapping.contract(plan);
    const isValue = primitive && (plan.scalar || plan.open);
    this.element(wire, plan, {
      name: placed?.item ?? name,
      namespace: namespace ?? (isValue ? ARRAYS : this.inherit(inherited)),
    });
  }

  protected override entrySlot({ placed }: Slot, sides: readonly Plan[]): Slot {
    const name =
      placed?.item ??
      this.mapping.entryName(sides) ??
      this.cannot(
        'the name of these entries',
        'Give the field xml: { item }, with the name that .NET writes.',
      );
    return { name, namespace: ARRAYS };
  }

  protected override untyped(bag: Bag, shape: Shape, slot: Slot): void {
    if (bag.$values && bag.$type === undefined) this.type(ANY_LIST, ARRAYS);
    else super.untyped(bag, shape, slot);
  }

  protected override identify(): string {
    const id = `i${this.written.size + 1}`;
    this.out.attribute(this.out.prefixed('Id', DATA_CONTRACT), id);
    return id;
  }

  protected override refer(id: string): void {
    this.out.attribute(this.out.prefixed('Ref', DATA_CONTRACT), id);
  }

  protected override assertInert(markup: string): void {
    if (markup.includes(`"${DATA_CONTRACT}"`))
      this.cannot(
        'markup that has ids or references of its own',
        'Declare its elements as fields.',
      );
  }
}
