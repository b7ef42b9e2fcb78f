import { SchemaError } from '../../errors.js';
import type { StructShape } from '../../shapes/shape.js';
import type { UnknownCodec } from '../codec.js';
import type { Registry } from './registry.js';
import { definitionOf, struct } from '../structs/struct.js';

/** `$type` names that the wire formats use for things that have no codec. */
const RESERVED = ['undefined', 'string', 'number', 'boolean', 'array', 'object', 'Array', 'Object'];

/** The built-in names that a polyfill's class may take over. */
const YIELDING = /^(Temporal\.|URLSearchParams$|DOMException$)/;

/** Adds a user's codec. One for a built-in class replaces ours. */
export function register(registry: Registry, codec: UnknownCodec): void {
  const { own, byName, byPrototype, byMember } = registry;
  if (own.has(codec)) return;
  if (!codec?.resolve || !codec.name) {
    throw new SchemaError('Only a named codec, such as an entity or a value, can be registered');
  }
  const replaced = byPrototype.get(codec.class?.prototype);
  if (replaced && own.has(replaced)) {
    throw new SchemaError(`The class of ${codec.name} is already registered, as ${replaced.name}`);
  }
  const names = [codec.name, ...(codec.aliases ?? [])];
  for (const name of names) {
    const holder = byName.get(name);
    if (
      RESERVED.includes(name) ||
      (holder && holder !== replaced && (own.has(holder) || !YIELDING.test(name)))
    ) {
      throw new SchemaError(`The type name "${name}" is taken`);
    }
  }
  own.add(codec);
  if (codec.is) registry.recognisers.add(codec);
  for (const name of names) registry.file(name, codec);
  for (const member of (codec as { members?: Map<string, unknown> }).members?.values() ?? []) {
    if (typeof member === 'object' || typeof member === 'symbol') byMember.set(member, codec);
  }
  if (codec.class === Error) reparentErrors(registry);
}

/** Adds a user's codec in the place of those that have its name or its class. */
export function replace(registry: Registry, codec: UnknownCodec): void {
  const { own, byName, byPrototype, byMember } = registry;
  for (const old of [byName.get(codec?.name), byPrototype.get(codec?.class?.prototype)]) {
    if (!old || !own.delete(old)) continue;
    registry.recognisers.delete(old);
    for (const table of [byName, byPrototype, byMember])
      for (const [key, each] of table) if (each === old) table.delete(key);
    // Instances of the old class live on, and modules that were not reloaded still name it.
    if (old.class) registry.replaced.set(old.class.prototype as object, codec.name!);
  }
  register(registry, codec);
}

/** Makes TypeError and the others inherit from the user's codec for Error, which may hide the stack. */
function reparentErrors(registry: Registry): void {
  for (const codec of registry.byPrototype.values()) {
    const definition = (codec as Partial<StructShape>).builtIn && definitionOf(codec);
    if (definition) registry.file(codec.name!, struct(definition));
  }
}
