import { linkStruct } from '../../engine/links/struct/link.js';
import { DecodeError, SchemaError } from '../../errors.js';
import { blankError } from '../builtins/errors.js';
import { type Codec, codec, type SomeType, type UnknownCodec } from '../codec.js';
import { type Declaration, declare, setSlots } from './declare.js';
import { narrowing } from './narrow.js';
import { any } from '../scalars.js';
import type { Schema } from '../registry/schema.js';
import { isScalar, keySlotOf, label } from '../../shapes/inspect.js';
import type { ClassOf, Named, Shape, Slot, StructShape } from '../../shapes/shape.js';

/** Everything that can be said of a type that is written as a JSON object. */
export interface StructDefinition extends Named, Declaration {
  readonly identity: boolean;
  readonly rest?: SomeType;
  readonly key?: SomeType;
  /** @internal */
  readonly linkKeys?: StructShape['linkKeys'];
  readonly primaryKey?: string;
  readonly dictionary?: boolean;
  readonly extends?: SomeType;
  readonly abstract?: boolean;
  readonly unknownKeys?: 'ignore' | 'refuse';
  readonly version?: Versioning;
  readonly allocate?: (type: never) => object;
  readonly create?: (fields: never) => unknown;
  readonly afterDecode?: (value: never, context: never) => void;
}

/** What `versions` returns. */
export interface Versioning {
  readonly current: number;
  /** @internal Adds the version's key and the earlier shapes. */
  apply(schema: Schema, shape: StructShape, definition: StructDefinition): void;
}

interface StructCodec extends UnknownCodec {
  readonly definition?: StructDefinition;
}

/** The one mechanism behind entities, values with fields, objects and records. */
export function struct<T>(definition: StructDefinition): Codec<T> {
  const create = definition.create?.bind(definition.class) as StructShape['create'];
  const { name, aliases, class: type, xml, identity, dictionary, abstract } = definition;
  const named = { name, aliases, class: type, xml, is: definition.is };
  const made: StructCodec = {
    kind: 'struct',
    ...named,
    definition,
    resolve(schema) {
      const lineage = lineageOf(schema, definition);
      const nearest = <K extends keyof StructDefinition>(key: K): StructDefinition[K] | undefined =>
        lineage.findLast((each) => each[key] !== undefined)?.[key];
      const shape: StructShape = {
        kind: 'struct',
        link: linkStruct,
        linkKeys: definition.linkKeys,
        ...named,
        identity,
        dictionary,
        abstract,
        unknownKeys: nearest('unknownKeys') ?? schema.settings.unknownKeys,
        primaryKey: nearest('primaryKey'),
        create,
        fields: [],
        slots: [],
        declared: new Set(),
      };
      return schema.later(shape, () => {
        const allocate = definition.allocate ?? (lineage[0].class === Error && lineage[0].allocate);
        if (allocate) shape.allocate = () => allocate(type as never);
        const hooks = lineage.flatMap((each) => each.afterDecode ?? []);
        if (hooks.length === 1) shape.afterDecode = hooks[0] as StructShape['afterDecode'];
        else if (hooks.length) {
          shape.afterDecode = (...args) => {
            for (const hook of hooks as Required<StructShape>['afterDecode'][]) {
              const result = hook(...args);
              if (result instanceof DecodeError) return result;
            }
            return undefined;
          };
        }
        const { afterDecode: hook } = shape;
        // A clone is no input, so no rule for input has a field to apply to.
        if (hook && schema.everything)
          shape.afterDecode = (value, context) =>
            hook(value, context, { fields: [], existed: true });
        const open = !definition.fields && !definition.combined && !definition.extends;
        const rest = definition.rest ?? (open ? any : definition.extends && nearest('rest'));
        if (rest) shape.rest = schema.shape(rest);
        if (isNarrow(schema, definition))
          shape.narrow = narrowing(shape, (each) => inherits(schema, each, definition));
        if (definition.key) shape.key = schema.shape(definition.key);
        if (open && type && !definition.rest) {
          const declaring = lineage.findLast((each) => each.fields ?? each.rest);
          shape.implicit = { described: declaring?.class?.prototype as object | undefined };
        }
        shape.exhaustive = !!definition.omit && !rest && !schema.everything;
        declare(schema, shape, lineage);
        if (shape.primaryKey !== undefined) takeKey(schema, shape);
        const versioned = lineage.find((each) => each.version);
        if (versioned && !definition.version) {
          throw new SchemaError(
            `${name} needs versions of its own, because ${versioned.name} has some`,
          );
        }
        definition.version?.apply(schema, shape, definition);
      });
    },
  };
  return codec(made);
}

/** Checks a type's `key`. To `clone` and `equals`, any record may be a stub that has no more than that. */
function takeKey(schema: Schema, shape: StructShape): void {
  const slot = keySlotOf(shape);
  const hidden = !slot && shape.declared.has(shape.primaryKey!);
  if (!hidden && (slot?.role !== 'property' || !isScalar(slot.shape))) {
    throw new SchemaError(
      `The key of ${label(shape)} has to name one of its fields that is written as a string or a number`,
    );
  }
  if (!schema.everything || shape.create) return;
  const optional = (each: Slot): Slot => ({ ...each, optional: true, default: undefined });
  setSlots(shape, shape.slots.map(optional));
}

/** A definition after those that it inherits from, the oldest first. */
function lineageOf(schema: Schema, definition: StructDefinition): StructDefinition[] {
  const parent = definitionOf(
    definition.extends ? schema.codec(definition.extends) : superclassOf(schema, definition.class),
  );
  if (parent === definition || (definition.extends && !parent)) {
    throw new SchemaError(`${definition.name} can only extend another type that has fields`);
  }
  return parent ? [...lineageOf(schema, parent), definition] : [definition];
}

/** Whether a codec for a class is not the registered one, and so shows a part of it. */
function isNarrow({ registry }: Schema, definition: StructDefinition): boolean {
  if (!definition.class) return false;
  const registered: StructCodec | undefined = registry.byPrototype.get(definition.class.prototype);
  return registered ? registered.definition !== definition : !definition.abstract;
}

/** Whether a registered type has been declared to extend a definition. */
function inherits(schema: Schema, registered: Shape, base: StructDefinition): boolean {
  const own = definitionOf(schema.registry.byPrototype.get(registered.class!.prototype));
  return own !== undefined && lineageOf(schema, own).includes(base);
}

/** The codec of the nearest registered superclass. */
function superclassOf({ registry }: Schema, type?: ClassOf<unknown>): UnknownCodec | undefined {
  let prototype: unknown = type?.prototype;
  while (prototype && (prototype = Object.getPrototypeOf(prototype))) {
    const codec = registry.codecOf(prototype);
    if (codec) return codec;
  }
  return undefined;
}

/** What a subclass inherits from a codec. Of the built-in types, only errors have anything to pass on. */
export function definitionOf(codec?: StructCodec): StructDefinition | undefined {
  const { builtIn, name, class: type, slots } = (codec ?? {}) as Partial<StructShape>;
  if (!builtIn || !slots || name === 'DOMException') return codec?.definition;
  const root = type === Error;
  const fields = slots
    .filter(({ property }) => root || property === 'errors')
    .map((slot) => [slot.property, { kind: 'field', slot: () => slot }] as const);
  return {
    name,
    class: type,
    identity: true,
    fields: Object.fromEntries(fields),
    rest: any,
    allocate: root ? blankError : undefined,
  };
}

/** Checks the first two arguments of `entity` and `value`. */
export function namedClass(type: ClassOf<unknown>, options: Named): Named {
  if (typeof type !== 'function' || !options?.name) {
    throw new SchemaError('Expected a class, and options with the name that it has on the wire');
  }
  // A class with its own idea of its instances, as zod's errors have, needs no "is".
  const judges = type[Symbol.hasInstance] !== Function.prototype[Symbol.hasInstance];
  const is = options.is ?? (judges ? (value: unknown) => value instanceof type : undefined);
  return { name: options.name, aliases: options.aliases, xml: options.xml, class: type, is };
}
