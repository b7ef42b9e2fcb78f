import { SchemaError } from '../../errors.js';
import { shadows } from '../../shapes/prototypes.js';
import type { Shape, Slot, StructShape, WireScalar } from '../../shapes/shape.js';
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
  setSlots(shape, slots);
  shape.declared = new Set(all.map(({ property }) => property));
  const hasCombined = all.some(({ combined }) => combined);
  if (shape.rest || hasCombined) withhold(shape, all.filter(isHidden));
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
        const slot = isField(type)
          ? type.slot(schema, property, name)
          : slotFor(property, name, schema.shape(type, where));
        if (!combined) return slot;
        const covers = propertiesOf(schema, slot.shape);
        return { ...slot, role: 'combined', covers, get: (owner) => owner };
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

/** The properties of the objects that a shape makes, if it names them all. */
function propertiesOf(schema: Schema, shape: Shape): readonly string[] | undefined {
  if (shape.kind === 'convert') return shape.covers;
  if ('base' in shape) return propertiesOf(schema, shape.base);
  if (shape.kind !== 'struct') return undefined;
  schema.complete(shape);
  const { rest, declared } = shape;
  return rest ? undefined : [...declared];
}

/** Keeps `rest` and combined fields away from what the view, `readOnly` or `writeOnly` withholds. */
function withhold(shape: StructShape, hidden: readonly Declared[]): void {
  const owner = shape.name ?? 'An object';
  const declared = new Set(shape.declared);
  const [unwritten, unread] = [new Set<string>(), new Set<string>()];

  function note(
    slot: Pick<Slot, 'property' | 'role' | 'covers' | 'get' | 'set'>,
    into: Set<string>[],
  ): void {
    const { property, role, covers } = slot;
    if (role === 'combined' && !covers && shape.rest && into.length) {
      throw new SchemaError(
        `${owner} has undeclared properties, and nothing says which of them "${property}" withholds. Give it "fields" and no "rest", or use k.flags, k.joined or k.object for "${property}".`,
      );
    }
    // By custom, an accessor keeps its value in a property of the same name after an underscore.
    const accessor =
      slot.get ?? slot.set ?? (shape.class && shadows(shape.class.prototype, property));
    const properties =
      role === 'combined' ? (covers ?? []) : accessor ? [property, `_${property}`] : [property];
    for (const set of into) for (const each of properties) set.add(each);
  }

  for (const { property, name, combined, options, resolve } of hidden) {
    const slot = combined || (options!.spread && shape.rest) ? resolve() : undefined;
    note(slot ?? { ...(options as Pick<Slot, 'get' | 'set'>), property, role: 'property' }, [
      unwritten,
      unread,
    ]);
    const keys = slot?.parts ?? [{ name: options!.name ?? name, aliases: options!.aliases ?? [] }];
    for (const key of keys.flatMap((each) => [each.name, ...each.aliases])) declared.add(key);
  }
  for (const slot of shape.slots) {
    const excluded = [
      slot.writeOnly && unwritten,
      (slot.readOnly || slot.role === 'service') && unread,
    ];
    note(
      slot,
      excluded.filter((set) => set !== false),
    );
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
