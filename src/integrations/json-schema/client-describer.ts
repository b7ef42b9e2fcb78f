import type { Description, EncodeOptions, FieldShape, Relation, Shape } from '../../index.js';
import type { Definitions } from './definitions.js';
import { core, Describer, having } from './describer.js';
import {
  anyOf,
  constraintSchema,
  type JsonSchema,
  primitiveSchema,
  type ShapeOf,
} from './scalars.js';
import { isShared, sharedKinds } from './sharing.js';
import { fieldXml, rootXml, typeXml } from './xml-keywords.js';

/** Which documents a client's schema describes. */
export interface Usage extends Pick<EncodeOptions, 'view' | 'references'> {
  /** What a client sends, or what it gets. */
  readonly direction: 'input' | 'output';
  /** Set for `plainJson()`, which has numbers for decimals and bigints, and objects for Maps. */
  readonly plain?: boolean;
  /** Whether to say how the fields are spelt in XML. */
  readonly xml?: boolean;
}

/**
 * Describes one direction for a client that is generated from the schema. It leaves out the forms
 * that such a client never sends, and the metadata that it never gets.
 */
export class ClientDescriber extends Describer {
  protected override readonly variant: string;
  /** The anonymous containers that are being written in place. */
  readonly #open = new Set<Shape>();

  constructor(
    types: Description,
    definitions: Definitions,
    readonly usage: Usage,
  ) {
    const plain = usage.plain || usage.direction === 'input';
    const kinds = sharedKinds(types, plain ? 'none' : usage.references);
    super(types, definitions, (shape) => isShared(shape, kinds));
    const names = [...kinds].map((kind) => (kind as { name?: string } | undefined)?.name ?? '');
    this.variant = [usage.direction, ...new Set(names.sort())].join();
  }

  protected override container(shape: Shape, _: string, make: () => JsonSchema): JsonSchema {
    const named = shape.kind === 'struct' && shape.name !== undefined;
    if (named || this.#open.has(shape)) return super.container(shape, this.#nameOf(shape), make);
    const known = this.definitions.find(shape, this.variant);
    if (known) return known;
    this.#open.add(shape);
    const schema = make();
    this.#open.delete(shape);
    return this.definitions.find(shape, this.variant) ?? schema;
  }

  #nameOf(shape: Shape): string {
    const { view = [], direction } = this.usage;
    const views = [view].flat().map((name) => name.replace(/^./, (first) => first.toUpperCase()));
    const variant = (shape.kind === 'struct' && shape.variant) || '';
    const name = (shape.name ?? (shape.kind === 'list' ? 'List' : 'Object')) + variant;
    if (direction === 'output') return name + views.join('');
    const patch = variant.endsWith('Partial');
    return name.slice(0, patch ? -7 : undefined) + views.join('') + (patch ? 'Patch' : 'Input');
  }

  protected override place(shape: Shape, tagged = false): JsonSchema {
    const { plain } = this.usage;
    if (shape.kind === 'optional' && shape.empty === undefined) return this.place(shape.base);
    // From the pattern alone, tools make up an example of a hundred digits.
    if (shape.kind === 'check' && shape.format === 'decimal')
      return plain ? { type: 'number' } : { ...super.place(shape), examples: ['19.90'] };
    if (shape.kind !== 'scalar' || (tagged && !plain)) return super.place(shape, tagged && !plain);
    if (shape.type !== 'bigint') return { type: shape.type };
    return plain ? { type: 'integer' } : primitiveSchema(shape);
  }

  protected override bounds(shape: ShapeOf<'check'>): boolean {
    return this.usage.direction === 'input' || super.bounds(shape);
  }

  protected override checked(shape: ShapeOf<'check'>, tagged: boolean): JsonSchema {
    let base = shape.base;
    while (base.kind === 'check' || base.kind === 'optional') base = base.base;
    const schema = this.place(shape.base, tagged);
    const all = this.bounds(shape) ? constraintSchema(shape, base) : undefined;
    // Each keyword applies only to values of its own type, so it can stand beside any other form.
    const keywords = { ...((all?.anyOf as JsonSchema[] | undefined)?.[0] ?? all) };
    delete keywords.type;
    const clashes = Object.keys(keywords).some((keyword) => keyword in schema);
    return clashes ? { allOf: [schema, keywords] } : { ...schema, ...keywords };
  }

  protected override related(relation: Relation): Shape[] {
    if (this.usage.direction === 'output') return super.related(relation);
    return relation.keyOnly ? [relation.key] : [relation.key, relation.target];
  }

  protected override member(member: Shape, union: ShapeOf<'union'>): JsonSchema {
    const { discriminator, tagged, fallback } = union;
    const struct = core(member);
    const schema = this.place(member, tagged.has(member));
    const fields = struct.kind === 'struct' && member !== fallback ? struct.fields : [];
    const field = fields.find(({ name }) => name === discriminator);
    return field?.optional
      ? { allOf: [having(field.name, this.place(field.shape)), schema] }
      : schema;
  }

  protected override tagged(shape: Shape, schema: JsonSchema): JsonSchema {
    if (this.usage.plain) return schema;
    const tag = having('$type', { const: shape.name! });
    return {
      allOf: [tag, shape.kind === 'list' ? this.wrapped(shape, this.items(shape)) : schema],
    };
  }

  protected override list(shape: ShapeOf<'list'>): JsonSchema {
    const entry = shape.items[0];
    if (this.usage.plain && shape.collection === 'map' && entry.kind === 'list')
      return { type: 'object', additionalProperties: this.place(entry.items[1]) };
    const list = this.items(shape);
    if (!this.linked(shape)) return list;
    const shared = { $id: { type: 'string' }, $values: list };
    return anyOf([list, { type: 'object', properties: shared, required: ['$id', '$values'] }]);
  }

  protected override struct(shape: ShapeOf<'struct'>): JsonSchema {
    const { rest, unknownKeys } = shape;
    const fields = this.fieldsOf(shape);
    const required = fields.filter((field) => this.requires(field, shape));
    const properties = fields.map((field) => [field.name, this.field(field)] as const);
    const id = this.linked(shape) ? { $id: { type: 'string' } } : {};
    const closed = unknownKeys === 'refuse' && this.usage.direction === 'input' && !shape.class;
    return {
      type: 'object',
      ...((fields.length || !rest) && { properties: { ...id, ...Object.fromEntries(properties) } }),
      ...(required.length && { required: required.map(({ name }) => name) }),
      ...((rest ?? closed) && { additionalProperties: rest ? this.place(rest) : false }),
      ...(this.usage.xml && typeXml(shape)),
    } as JsonSchema;
  }

  /** The fields that travel in this direction. */
  fieldsOf({ fields }: ShapeOf<'struct'>): FieldShape[] {
    const withheld = this.usage.direction === 'input' ? 'readOnly' : 'writeOnly';
    return fields.filter((field) => !field[withheld]);
  }

  /** A field with a default is always written, and so is a version, without which input is of the first. */
  requires(field: FieldShape, { versions }: ShapeOf<'struct'>): boolean {
    if (!field.optional || field.name === versions?.key) return true;
    return this.usage.direction === 'output' && !!field.default;
  }

  /** The schema of a whole request or response. */
  body(): JsonSchema {
    const schema = this.root();
    return this.usage.xml ? { ...schema, ...rootXml(this.types.shape, schema) } : schema;
  }

  override field(field: FieldShape): JsonSchema {
    const schema = this.place(field.shape);
    return this.usage.xml ? { ...schema, ...fieldXml(field, schema) } : schema;
  }
}
