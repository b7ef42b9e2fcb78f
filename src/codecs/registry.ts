import { SchemaError } from '../errors.js';
import { type BuiltIns, builtIns } from './builtins.js';
import type { UnknownCodec } from './codec.js';
import type { ClassOf } from '../shapes/shape.js';

/** `$type` names that the wire formats use for things that have no codec. */
const RESERVED = ['undefined', 'string', 'number', 'boolean', 'array', 'object', 'Array', 'Object'];

/** The codecs of one serializer, by name and by class. */
export class Registry {
  readonly builtIns: BuiltIns = builtIns();
  /** What the user has registered. */
  readonly own = new Set<UnknownCodec>();
  readonly byName = new Map<unknown, UnknownCodec>();
  readonly byPrototype = new Map<unknown, UnknownCodec>();
  /** The enumerations of members that are objects. */
  readonly byMember = new Map<unknown, UnknownCodec>();

  constructor() {
    const { others, sparseArray, nullPrototype, array } = this.builtIns;
    for (const codec of [...others, sparseArray, nullPrototype]) this.#file(codec);
    this.byPrototype.set(Array.prototype, array);
  }

  /** Adds a codec. One for a built-in class replaces ours. */
  add(codec: UnknownCodec): void {
    if (this.own.has(codec)) return;
    if (!codec?.resolve || !codec.name) {
      throw new SchemaError('Only a named codec, such as an entity or a value, can be registered');
    }
    const replaced = this.byPrototype.get(codec.class?.prototype);
    if (replaced && this.own.has(replaced)) {
      throw new SchemaError(
        `The class of ${codec.name} is already registered, as ${replaced.name}`,
      );
    }
    for (const name of [codec.name, ...(codec.aliases ?? [])]) {
      const holder = this.byName.get(name);
      if (RESERVED.includes(name) || (holder && holder !== replaced)) {
        throw new SchemaError(`The type name "${name}" is taken`);
      }
    }
    this.own.add(codec);
    this.#file(codec);
  }

  /** The codec of the nearest registered superclass. */
  parentOf(type: ClassOf<unknown>): UnknownCodec | undefined {
    let prototype: unknown = type.prototype;
    while ((prototype = Object.getPrototypeOf(prototype))) {
      const codec = this.byPrototype.get(prototype);
      if (codec) return codec;
    }
    return undefined;
  }

  #file(codec: UnknownCodec): void {
    for (const name of [codec.name, ...(codec.aliases ?? [])]) this.byName.set(name, codec);
    if (codec.class) this.byPrototype.set(codec.class.prototype, codec);
    for (const member of (codec as { members?: Map<string, unknown> }).members?.values() ?? []) {
      if (typeof member === 'object') this.byMember.set(member, codec);
    }
  }
}
