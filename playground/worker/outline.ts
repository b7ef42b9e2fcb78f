import type { Key } from '#package/integrations/validators/paths.js';
import type { Span } from '../protocol.js';

/** Where the values of a well-formed document are in its text. `T` is a value. */
export interface Outline<T> {
  readonly root: T;
  /** The value that one step of an issue's path leads to. */
  child(parent: T, key: Key): T | undefined;
  /** What a value refers to, if it is a reference. */
  definition(value: T): T | undefined;
  span(value: T): Span;
}
