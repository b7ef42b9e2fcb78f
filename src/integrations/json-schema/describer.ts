import { innermost } from '../../formats/index.js';
import type { Description, FieldShape, Shape } from '../../index.js';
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

/** Turns shapes into schemas, and gathers the definitions that they refer to. */
export class Describer {
  readonly definitions = new Map<string, JsonSchema>();
  /** What may stand in a document's `$defs`. */
  readonly movable: JsonSchema[] = [];
  readonly #pointers = new Map<unknown, JsonSchema>();
  readonly #unfilled: (() => void)[] = [];

  constructor(
    readonly types: Description,
    readonly prefix: string,
    /** Whether the document may hold references. */
    readonly linked: boolean,
  ) {}

  /** The schema of the described type. Definitions are filled from a queue, as types may be cyclic. */
  root(): JsonSchema {
    const schema = this.#place(this.types.shape);
    for (const fill of this.#unfilled) fill();
    return schema;
  }

  #define(key: unknown, name: string, make: () => JsonSchema, movable = false): JsonSchema {
    let pointer = this.#pointers.get(key);
    if (pointer) return pointer;
    const stem = name.replace(/[^\w.-]/g, '_');
    let unique = stem;
    for (let n = 2; this.definitions.has(unique); n++) unique = stem + n;
    this.#pointers.set(key, (pointer = { $ref: this.prefix + unique }));
    this.definitions.set(unique, {});
    this.#unfilled.push(() => this.definitions.set(unique, make()));
    if (movable) this.movable.push(pointer);
    return pointer;
  }

  #orReference(schemas: JsonSchema[]): JsonSchema {
    const reference = this.linked
      ? [this.#define('$ref', 'Reference', () => exactly({ $ref: STRING }))]
      : [];
    return anyOf([...schemas, ...reference]);
  }

  /** All that may stand where `shape` is declared. `tagged` is for a member of a union that needs `$type`. */
  #place(shape: Shape, tagged = false): JsonSchema {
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
        return anyOf([
          primitiveSchema(shape),
          this.#define('NaN', 'SpecialNumber', specialNumberSchema),
        ]);
      case 'optional':
        return anyOf([
          this.#place(shape.base),
          shape.empty === null ? { type: 'null' } : undefinedSchema(),
        ]);
      case 'union':
        return anyOf(shape.members.map((member) => this.#member(member, shape)));
      case 'check':
        return this.#checked(shape, tagged);
      default:
        return this.#withSubclasses(shape, tagged);
    }
  }

  #member(member: Shape, union: ShapeOf<'union'>): JsonSchema {
    const { tagged, discriminator, fallback } = union;
    const schema = this.#place(member, tagged.has(member));
    const struct = core(member);
    if (!discriminator || tagged.has(member) || struct.kind !== 'struct') return schema;
    const picks = (each: Shape): JsonSchema[] => {
      const other = core(each);
      const fields = other.kind === 'struct' && !tagged.has(each) ? other.fields : [];
      const field = fields.find(({ name }) => name === discriminator);
      return field && each !== fallback ? [having(discriminator, this.#place(field.shape))] : [];
    };
    if (member === fallback)
      return { allOf: [{ not: anyOf(union.members.flatMap(picks)) }, schema] };
    return { allOf: [anyOf([...picks(member), having('$type'), having('$ref')]), schema] };
  }

  #checked(shape: ShapeOf<'check'>, tagged: boolean): JsonSchema {
    const schema = this.#place(shape.base, tagged);
    let base = shape.base;
    while (base.kind === 'check' || base.kind === 'optional') base = base.base;
    const narrowing = constraintSchema(shape, base);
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
    return shareable ? this.#orReference(forms) : anyOf(forms);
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
      const pointer = this.#define(shape, shape.name ?? 'Object', () => this.#struct(shape), true);
      return [tagged ? { allOf: [having('$type'), pointer] } : pointer];
    }
    if (shape.kind === 'list') {
      const item = core(shape.items[0] ?? shape).name ?? '';
      const pointer = this.#define(
        shape,
        item + (shape.name ?? 'List'),
        () => this.#list(shape),
        shape.collection !== 'entry',
      );
      return [tagged ? { allOf: [having('$type'), pointer] } : pointer];
    }
    if (shape.kind !== 'convert')
      return [exactly({ $type: { const: shape.name! }, $value: this.#place(shape) })];
    const content = { ...this.#place(shape.base), ...formatKeywords(shape.format) };
    const wrapper = exactly(
      { $id: STRING, $type: { const: shape.name ?? '' }, $value: content },
      tagged ? '$id' : '$type',
    );
    const boxed = shape.identity && isFlat(shape) && this.linked;
    if (boxed || tagged) this.movable.push(wrapper);
    return tagged ? [wrapper] : boxed ? [content, wrapper] : [content];
  }

  #list({ collection, items, name = 'Array' }: ShapeOf<'list'>): JsonSchema {
    const schemas = items.map((item) => this.#place(item));
    const positional = collection === 'tuple' || collection === 'entry';
    const list: JsonSchema = !positional
      ? { type: 'array', items: schemas[0] }
      : {
          type: 'array',
          ...(items.length ? { prefixItems: schemas } : {}),
          minItems: items.length,
          items: false,
        };
    if (collection === 'entry' || (!this.linked && name === 'Array')) return list;
    return anyOf([
      list,
      exactly({ $id: STRING, $type: { const: name }, $values: list }, '$id', '$type'),
    ]);
  }

  #struct(shape: ShapeOf<'struct'>): JsonSchema {
    const { fields, rest, key, name = 'Object' } = shape;
    const metadata = Object.entries<JsonSchema>({
      ...(this.linked && { $id: STRING }),
      $type: { const: name },
    });
    const schema: JsonSchema = {
      type: 'object',
      properties: Object.fromEntries([
        ...metadata,
        ...fields.map((field) => [field.name, this.#field(field)] as const),
      ]),
      required: fields
        .filter((field) => !(field.optional || field.readOnly || field.writeOnly))
        .map((field) => field.name),
      patternProperties: { '^\\$(ref|value|values|root|defs)$': false },
    };
    if (rest) schema.additionalProperties = this.#place(rest);
    else if (shape.unknownKeys === 'refuse') schema.additionalProperties = false;
    const keys = key && core(key);
    if (keys?.kind === 'enum')
      schema.propertyNames = { enum: ['$id', '$type', ...[...keys.written.values()].map(String)] };
    return schema;
  }

  #field({ shape, default: initial, readOnly, writeOnly }: FieldShape): JsonSchema {
    // Without a default, undefined is left out rather than tagged.
    const present =
      shape.kind === 'optional' && shape.empty === undefined && !initial ? shape.base : shape;
    return {
      ...this.#place(present),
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

function core(shape: Shape): Shape {
  return shape.kind === 'check' ? core(shape.base) : shape;
}

function isFlat(shape: Shape): boolean {
  const { kind } = innermost(shape);
  return kind === 'scalar' || kind === 'enum';
}
