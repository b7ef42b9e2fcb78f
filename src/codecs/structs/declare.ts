import { SchemaError } from '../../errors.js';
import { innermost, relationOf, unchecked } from '../../shapes/inspect.js';
import { shadows } from '../../shapes/prototypes.js';
import type { Bag, Relation, Shape, Slot, StructShape, WireScalar } from '../../shapes/shape.js';
import type { Schema } from '../registry/schema.js';
import { literal } from '../scalars.js';
import { type Fields, slotFor, type UnknownField } from './field.js';
import { namer, type Naming } from './naming.js';

/** The keys that one definition of a struct declares. */
export interface Declaration {
  readonly fields?: Fields;
  readonly combined?: Fields;
  readonly constants?: Readonly<Record<string, WireScalar>>;
  readonly naming?: Naming;
  readonly omit?: readonly string[];
}

/** A field as it is declared. Its type is resolved only if the view shows it, or its parts matter. */
interface Declared {
  readonly property: string;
  readonly name: string;
  readonly combined: boolean;
  readonly options: UnknownField['options'];
  resolve(): Slot;
}

/** Gives a shape the slots that its definitions declare. A later one overrides an earlier. */
export function declare(schema: Schema, shape: StructShape, lineage: readonly Declaration[]): void {
  const all = [...declarations(schema, shape, lineage).values()];
  const isHidden = ({ options }: Declared): boolean =>
    !!options?.views && !schema.everything && !schema.inView(options.views);
  const slots = all.filter((each) => !isHidden(each)).map((each) => each.resolve());
  setSlots(shape, schema.everything ? [...slots, ...foreignKeys(schema, slots)] : slots);
  const omitted = lineage.flatMap(({ omit = [] }) => omit);
  const covered = shape.exhaustive ? all.flatMap((each) => propertiesBehind(each, shape)) : [];
  shape.declared = new Set([...all.map(({ property }) => property), ...omitted, ...covered]);
  const hasCombined = all.some(({ combined }) => combined);
  if (takesOtherKeys(shape) || hasCombined) withhold(shape, all, isHidden);
}

/** While a relation is not loaded, its foreign key is all that there is of it to clone or compare. */
function foreignKeys(schema: Schema, slots: readonly Slot[]): Slot[] {
  return slots.flatMap(({ foreignKey, get }) => {
    const property = foreignKey?.property;
    if (!property || slots.some((slot) => slot.property === property)) return [];
    const unlessLoaded = (owner: object): unknown =>
      get!(owner) === undefined ? (owner as Bag)[property] : undefined;
    return {
      ...slotFor(property, `key ${property}`, schema.any),
      optional: true,
      get: unlessLoaded,
    };
  });
}

/** Whether what no field has is kept, as data or as markup. */
function takesOtherKeys({ rest, slots }: StructShape): boolean {
  return !!rest || slots.some(({ xml }) => xml?.unknown);
}

function declarations(
  schema: Schema,
  shape: StructShape,
  lineage: readonly Declaration[],
): Map<string, Declared> {
  const found = new Map<string, Declared>();
  let naming = schema.settings.naming;
  for (const definition of lineage) {
    naming = definition.naming ?? naming;
    const add = (property: string, type: Fields[string], combined: boolean): void => {
      const name = namer(naming)(property);
      const field = isField(type) ? type : undefined;
      const resolve = (): Slot => {
        const where = `${shape.name ?? 'object'}.${property}`;
        const slot = schema.within(where, () =>
          isField(type)
            ? type.slot(schema, property, name)
            : slotFor(property, name, schema.shape(type)),
        );
        if (!combined) return relationIn(schema, slot.shape)?.adapt(slot) ?? slot;
        const covers = propertiesOf(schema, slot.shape);
        // An object's type would take the owner itself for a second place that holds it.
        const get = (owner: object): object =>
          covers && unchecked(slot.shape).kind === 'struct'
            ? Object.fromEntries(covers.map((key) => [key, (owner as Bag)[key]]))
            : owner;
        return { ...slot, role: 'combined', covers, get };
      };
      found.set(property, { property, name, combined, options: field?.options, resolve });
    };
    for (const [key, value] of Object.entries(definition.constants ?? {})) {
      const resolve = (): Slot => constantSlot(schema, key, value);
      found.set(key, { property: key, name: key, combined: false, options: undefined, resolve });
    }
    for (const [key, type] of Object.entries(definition.fields ?? {})) add(key, type, false);
    for (const [key, type] of Object.entries(definition.combined ?? {})) add(key, type, true);
  }
  return found;
}

function isField(type: Fields[string]): type is UnknownField {
  return (type as { kind?: string } | undefined)?.kind === 'field';
}

/** The relation that a field holds, alone or as the items of a list. */
function relationIn(schema: Schema, shape: Shape): Relation | undefined {
  const form = innermost(shape);
  if (form.kind !== 'list') return relationOf(form);
  schema.complete(form);
  return form.items.length === 1 ? relationOf(form.items[0]) : undefined;
}

/** The properties of the objects that a shape makes, if it names them all. */
function propertiesOf(schema: Schema, shape: Shape): readonly string[] | undefined {
  if (shape.kind === 'convert') return shape.covers;
  if ('base' in shape) return propertiesOf(schema, shape.base);
  if (shape.kind !== 'struct') return undefined;
  schema.complete(shape);
  const { rest, declared } = shape;
  return rest ? undefined : [...declared];
}

/** The properties that a field speaks for. By custom, an accessor keeps its value after an underscore. */
function propertiesBehind(
  { property, combined, options, resolve }: Declared,
  shape: StructShape,
): readonly string[] {
  if (combined) return resolve().covers ?? [];
  const accessor =
    options?.get ?? options?.set ?? (shape.class && shadows(shape.class.prototype, property));
  // TypeORM keeps three things beside a lazy relation.
  const lazy = ['', 'has_', 'promise_'].map((kind) => `__${kind}${property}__`);
  return accessor ? [property, `_${property}`, ...lazy] : [property];
}

/** Keeps `rest` and combined fields away from what the view, `readOnly` or `writeOnly` withholds. */
function withhold(
  shape: StructShape,
  all: readonly Declared[],
  isHidden: (field: Declared) => boolean,
): void {
  const owner = shape.name ?? 'An object';
  const declared = new Set(shape.declared);
  const [unwritten, unread] = [new Set<string>(), new Set<string>()];

  for (const field of all) {
    const { property, name, combined, options } = field;
    const hidden = isHidden(field);
    const slot = hidden ? undefined : field.resolve();
    const from = [
      (!slot || slot.writeOnly) && unwritten,
      (!slot || slot.readOnly || slot.role === 'service') && unread,
    ];
    if (!from.some(Boolean)) continue;
    if (combined && shape.rest && !field.resolve().covers) {
      throw new SchemaError(
        `${owner} has undeclared properties, and nothing says which of them "${property}" withholds. Give it "fields" and no "rest", or use k.flags, k.joined or k.object for "${property}".`,
      );
    }
    for (const set of from)
      if (set) for (const each of propertiesBehind(field, shape)) set.add(each);
    if (!hidden || !takesOtherKeys(shape)) continue;
    for (const each of [options!.xml?.name, options!.xml?.item]) if (each) declared.add(each);
    if (options!.xml?.choice)
      shape.hiddenChoices = [...(shape.hiddenChoices ?? []), field.resolve()];
    const own = { name: options!.name ?? name, aliases: options!.aliases ?? [] };
    for (const key of options!.spread ? field.resolve().parts! : [own])
      for (const each of [key.name, ...key.aliases]) declared.add(each);
  }
  for (const { property, covers, writeOnly } of shape.slots) {
    const leak = writeOnly ? undefined : covers?.find((each) => unwritten.has(each));
    if (leak === undefined) continue;
    throw new SchemaError(
      `${owner} withholds "${leak}", but its combined field "${property}" would write it. Give both the same views.`,
    );
  }
  shape.declared = new Set([...declared, ...unwritten, ...unread]);
  shape.withheld = unread;
}

/** A key that always has the same value, and stands for no property. */
export function constantSlot(schema: Schema, key: string, value: WireScalar): Slot {
  const slot = slotFor(key, key, schema.shape(literal(value)));
  return { ...slot, role: 'constant', optional: true, get: () => value, xml: { attribute: true } };
}

/** Sets a shape's slots, and with them its keys on the wire. */
export function setSlots(shape: StructShape, slots: readonly Slot[]): void {
  shape.slots = slots;
  shape.fields = slots.flatMap((slot) => (slot.role === 'service' ? [] : (slot.parts ?? slot)));
  const taken = new Set<string>();
  for (const key of shape.fields.flatMap((field) => [field.name, ...field.aliases])) {
    if (taken.has(key)) {
      throw new SchemaError(`Two fields of ${shape.name ?? 'an object'} use the key "${key}"`);
    }
    taken.add(key);
  }
}
