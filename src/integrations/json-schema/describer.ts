import { innermost } from '../../formats/index.js';
import type { Description, FieldShape, Relation, Shape } from '../../index.js';
import type { Definitions } from './definitions.js';
import {
  anyOf,
  constraintSchema,
  enumSchema,
  exactly,
  formatKeywords,
  type JsonSchema,
  primitiveSchema,
  type ShapeOf,
  specialNumberSchema,
  undefinedSchema,
} from './scalars.js';

const STRING = { type: 'string' };

/** Turns shapes into schemas of all that the native format may hold, and defines those that they refer to. */
export class Describer {
  /** What may stand in a document's `$defs`. */
  readonly movable: JsonSchema[] = [];
  /** Sets its definitions apart from those that other describers add for the same shapes. */
  protected readonly variant: string = '';

  constructor(
    readonly types: Description,
    readonly definitions: Definitions,
    /** Whether the objects of a shape may have ids, and be referred to. */
    readonly linked: (shape: Shape) => boolean,
  ) {}

  /** The schema of the described type, or of a part of it. */
  root(shape = this.types.shape): JsonSchema {
    const schema = this.place(shape);
    this.definitions.fill();
    return schema;
  }

  /** A pointer to the schema of a struct or a list. */
  protected container(shape: Shape, name: string, make: () => JsonSchema): JsonSchema {
    const known = this.definitions.find(shape, this.variant);
    const pointer = known ?? this.definitions.add(shape, this.variant, name, make);
    if (!known && !(shape.kind === 'list' && shape.collection === 'entry'))
      this.movable.push(pointer);
    return pointer;
  }

  #shared(name: string, make: () => JsonSchema): JsonSchema {
    return this.definitions.find(name, '') ?? this.definitions.add(name, '', name, make);
  }

  #orReference(shape: Shape, schemas: JsonSchema[]): JsonSchema {
    if (!this.linked(shape)) return anyOf(schemas);
    return anyOf([...schemas, this.#shared('Reference', () => exactly({ $ref: STRING }))]);
  }

  /** An object that states its type. */
  protected tagged(_shape: Shape, schema: JsonSchema): JsonSchema {
    return { allOf: [having('$type'), schema] };
  }

  /** Whether a check bounds what is described. */
  protected bounds({ on }: ShapeOf<'check'>): boolean {
    return on !== 'read';
  }

  /** All that may stand where `shape` is declared. `tagged` is for a member of a union that needs `$type`. */
  protected place(shape: Shape, tagged = false): JsonSchema {
    switch (shape.kind) {
      case 'any':
        this.movable.push({});
        return {};
      case 'json':
        return {};
      case 'enum':
        return enumSchema(shape);
      case 'scalar':
        if (tagged)
          return exactly({ $type: { const: shape.type }, $value: primitiveSchema(shape) });
        if (shape.type !== 'number') return primitiveSchema(shape);
        return anyOf([primitiveSchema(shape), this.#shared('SpecialNumber', specialNumberSchema)]);
      case 'optional':
        return anyOf([
          this.place(shape.base),
          shape.empty === null ? { type: 'null' } : undefinedSchema(),
        ]);
      case 'union':
        if (shape.relation)
          return anyOf(this.related(shape.relation).map((each) => this.place(each)));
        return anyOf(shape.members.map((member) => this.member(member, shape)));
      case 'check':
        return this.checked(shape, tagged);
      default:
        return this.#withSubclasses(shape, tagged);
    }
  }

  /** The forms that a relation takes. A record that is not loaded is its key even where it is expanded. */
  protected related({ key, target, expanded }: Relation): Shape[] {
    return expanded ? [target, key] : [key];
  }

  protected member(member: Shape, union: ShapeOf<'union'>): JsonSchema {
    const { tagged, discriminator, fallback } = union;
    const schema = this.place(member, tagged.has(member));
    const struct = core(member);
    if (!discriminator || tagged.has(member) || struct.kind !== 'struct') return schema;
    const picks = (each: Shape): JsonSchema[] => {
      const other = core(each);
      const fields = other.kind === 'struct' && !tagged.has(each) ? other.fields : [];
      const field = fields.find(({ name }) => name === discriminator);
      return field && each !== fallback ? [having(discriminator, this.place(field.shape))] : [];
    };
    if (member === fallback)
      return { allOf: [{ not: anyOf(union.members.flatMap(picks)) }, schema] };
    return { allOf: [anyOf([...picks(member), having('$type'), having('$ref')]), schema] };
  }

  protected checked(shape: ShapeOf<'check'>, tagged: boolean): JsonSchema {
    const schema = this.place(shape.base, tagged);
    let base = shape.base;
    while (base.kind === 'check' || base.kind === 'optional') base = base.base;
    const narrowing = this.bounds(shape) && constraintSchema(shape, base);
    if (!narrowing) return schema;
    if (base === shape.base && schema.type && !narrowing.anyOf) return { ...schema, ...narrowing };
    const empty: JsonSchema[] = base === core(shape) ? [] : [{ type: 'null' }, undefinedSchema()];
    return { allOf: [schema, anyOf([narrowing, ...empty])] };
  }

  #withSubclasses(shape: ShapeOf<'struct' | 'list' | 'convert'>, tagged: boolean): JsonSchema {
    const named = shape.class ? [...this.types.registered(), ...this.#builtInErrors(shape)] : [];
    const subclasses = named
      .flatMap((each) => this.types.subtype(shape, each.name!) ?? [])
      .filter((each) => each !== shape);
    const forms = [
      this.#form(shape, tagged),
      ...subclasses.map((each) => this.#form(each, true)),
    ].flat();
    const shareable =
      shape.kind === 'convert'
        ? tagged || subclasses.length || (shape.identity && isFlat(shape))
        : shape.kind === 'struct' || shape.collection !== 'entry';
    return shareable ? this.#orReference(shape, forms) : anyOf(forms);
  }

  #builtInErrors(shape: Shape): Shape[] {
    const kinds =
      shape.class === Error
        ? ['Eval', 'Range', 'Reference', 'Syntax', 'Type', 'URI', 'Aggregate']
        : [];
    return kinds.map((kind) => this.types.named(`${kind}Error`)!);
  }

  /** The ways to write one class itself. */
  #form(shape: Shape, tagged: boolean): JsonSchema[] {
    if (shape.kind === 'struct') {
      if (shape.abstract) return [];
      const pointer = this.container(shape, shape.name ?? 'Object', () => this.struct(shape));
      return [tagged ? this.tagged(shape, pointer) : pointer];
    }
    if (shape.kind === 'list') {
      const item = core(shape.items[0] ?? shape).name ?? '';
      const pointer = this.container(shape, item + (shape.name ?? 'List'), () => this.list(shape));
      return [tagged ? this.tagged(shape, pointer) : pointer];
    }
    if (shape.kind !== 'convert')
      return [exactly({ $type: { const: shape.name! }, $value: this.place(shape) })];
    const content = { ...this.place(shape.base), ...formatKeywords(shape.format) };
    const wrapper = exactly(
      { $id: STRING, $type: { const: shape.name ?? '' }, $value: content },
      tagged ? '$id' : '$type',
    );
    const boxed = shape.identity && isFlat(shape) && this.linked(shape);
    if (boxed || tagged) this.movable.push(wrapper);
    return tagged ? [wrapper] : boxed ? [content, wrapper] : [content];
  }

  protected list(shape: ShapeOf<'list'>): JsonSchema {
    const { collection, name = 'Array' } = shape;
    const list = this.items(shape);
    if (collection === 'entry' || (!this.linked(shape) && name === 'Array')) return list;
    return anyOf([list, this.wrapped(shape, list)]);
  }

  /** A list in an object, which has room for an id and a type. */
  protected wrapped({ name = 'Array' }: Shape, $values: JsonSchema): JsonSchema {
    return exactly({ $id: STRING, $type: { const: name }, $values }, '$id', '$type');
  }

  protected items({ collection, items }: ShapeOf<'list'>): JsonSchema {
    const schemas = items.map((item) => this.place(item));
    const positional = collection === 'tuple' || collection === 'entry';
    return !positional
      ? { type: 'array', items: schemas[0] }
      : {
          type: 'array',
          ...(items.length ? { prefixItems: schemas } : {}),
          minItems: items.length,
          items: false,
        };
  }

  protected struct(shape: ShapeOf<'struct'>): JsonSchema {
    const { fields, rest, key, name = 'Object' } = shape;
    const metadata = Object.entries<JsonSchema>({
      ...(this.linked(shape) && { $id: STRING }),
      $type: { const: name },
    });
    const schema: JsonSchema = {
      type: 'object',
      properties: Object.fromEntries([
        ...metadata,
        ...fields.map((field) => [field.name, this.field(field)] as const),
      ]),
      required: fields
        .filter((field) => !(field.optional || field.readOnly || field.writeOnly))
        .map((field) => field.name),
      patternProperties: { '^\\$(ref|value|values|root|defs)$': false },
    };
    if (rest) schema.additionalProperties = this.place(rest);
    else if (shape.unknownKeys === 'refuse') schema.additionalProperties = false;
    const keys = key && core(key);
    if (keys?.kind === 'enum')
      schema.propertyNames = { enum: ['$id', '$type', ...[...keys.written.values()].map(String)] };
    return schema;
  }

  protected field({ shape, default: initial, readOnly, writeOnly }: FieldShape): JsonSchema {
    // Without a default, undefined is left out rather than tagged.
    const present =
      shape.kind === 'optional' && shape.empty === undefined && !initial ? shape.base : shape;
    return {
      ...this.place(present),
      ...(readOnly && { readOnly }),
      ...(writeOnly && { writeOnly }),
    };
  }
}

/**
 * An object that has this key. It goes first in an `allOf`: a validator that went into the rest
 * before it could rule a branch out would take exponential time on nested data.
 */
export function having(key: string, value: JsonSchema = {}): JsonSchema {
  return { type: 'object', properties: { [key]: value }, required: [key] };
}

/** A shape without its checks. */
export function core(shape: Shape): Shape {
  return shape.kind === 'check' ? core(shape.base) : shape;
}

function isFlat(shape: Shape): boolean {
  const { kind } = innermost(shape);
  return kind === 'scalar' || kind === 'enum';
}
