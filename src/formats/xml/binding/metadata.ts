import type { Bag } from '../../../shapes/shape.js';
import type { Attribute } from '../attributes.js';
import type { Choice } from './choices.js';

/** What an element's start tag says of its value, however a convention spells that. */
export class Metadata {
  /** That of a tag that says nothing. It is never changed. */
  static readonly NONE = new Metadata();

  id: string | undefined = undefined;
  ref: string | undefined = undefined;
  nil = false;
  /** The `$type` of its wire data. */
  type: string | undefined = undefined;
  /** The type to read it as, in place of the declared one. */
  choice: Choice | undefined = undefined;
  /** Its JSON type, if it says that it is a container. */
  form: 'array' | 'object' | undefined = undefined;
  /** Reads its text, if it says which scalar it is. */
  parse: ((text: string) => unknown) | undefined = undefined;
  /** The key of its field, if its name is not that. */
  key: string | undefined = undefined;
  /** Whether its text has `_xHHHH_` for some characters. */
  escaped = false;
  /** Whether it is a whole field whose hints could not be followed. */
  wrapped = false;
  /** The attributes that are not metadata. */
  data: readonly Attribute[] = [];

  /** Whether it says what it is, so that its name and its hints have no say. */
  get ownType(): boolean {
    return this.type !== undefined || this.form !== undefined || this.parse !== undefined;
  }

  /** The start of its wire object. */
  head(): Bag {
    const { id: $id, type: $type } = this;
    if ($id === undefined) return $type === undefined ? {} : { $type };
    return $type === undefined ? { $id } : { $id, $type };
  }
}
