import { SchemaError } from '../../errors.js';
import type { StructShape } from '../../shapes/shape.js';
import type { UnknownCodec } from '../codec.js';
import type { Registry } from './registry.js';
import { definitionOf, struct } from '../structs/struct.js';

/** `$type` names that the wire formats use for things that have no codec. */
const RESERVED = ['undefined', 'string', 'number', 'boolean', 'array', 'object', 'Array', 'Object'];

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
    if (RESERVED.includes(name) || (holder && holder !== replaced)) {
      throw new SchemaError(`The type name "${name}" is taken`);
    }
  }
  own.add(codec);
  for (const name of names) registry.file(name, codec);
  for (const member of (codec as { members?: Map<string, unknown> }).members?.values() ?? []) {
    if (typeof member === 'object') byMember.set(member, codec);
  }
  if (codec.class === Error) reparentErrors(registry);
}

/** Makes TypeError and the others inherit from the user's codec for Error, which may hide the stack. */
function reparentErrors(registry: Registry): void {
  for (const codec of registry.byPrototype.values()) {
    const definition = (codec as Partial<StructShape>).builtIn && definitionOf(codec);
    if (definition) registry.file(codec.name!, struct(definition));
  }
}
