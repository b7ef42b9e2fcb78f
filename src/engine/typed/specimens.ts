/*
 * V8 forgets an object layout when a full collection finds no object that has it, and throws away all
 * optimised code that relies on it. Most of our objects live only during a call, so the calls after
 * each such collection would run cold. A linker therefore keeps one empty object of each layout.
 */
import { define } from '../../shapes/keys.js';
import type { StructShape } from '../../shapes/shape.js';
import { Entry } from '../entry.js';
import type { Linker } from '../link.js';
import { Pending } from '../pending.js';
import { Place } from '../place.js';
import { wireSource } from '../source.js';
import { Writer } from '../writer.js';
import { TypedReader } from './reader.js';

/** The engine's own objects. */
export function engineSpecimens(linker: Linker): unknown[] {
  const walks = [new Writer(linker, 0), new TypedReader(linker, wireSource(null))];
  return [walks, new Entry(''), new Pending(), new Place(), parsed(['$ref'])];
}

/** A struct as it is parsed, with and without an id, and the `blank` that it is read into. */
export function structSpecimens({ fields, slots }: StructShape, blank: object): unknown[] {
  const keys = fields.map(({ name }) => name);
  for (const { property } of slots) define(blank, property, null);
  return [blank, parsed(keys), parsed(['$id', ...keys])];
}

function parsed(keys: string[]): unknown {
  return JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, null]))));
}
