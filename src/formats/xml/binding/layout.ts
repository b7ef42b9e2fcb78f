import type { FieldShape } from '../../../shapes/shape.js';
import type { Choice } from './choices.js';
import type { Plan } from './plan.js';

/** Where one field goes in XML. */
export interface Placed {
  readonly field: FieldShape;
  readonly plan: Plan;
  /** Its key, as the user spelt it. */
  readonly key: string;
  /** The name of its attribute, its element, or each of its elements. */
  readonly name: string;
  /** Whether that can be a name in XML. */
  readonly portable: boolean;
  /** Its own namespaces. Without them an attribute has none, and an element has its owner's. */
  readonly namespaces: readonly string[] | undefined;
  /** `unknown` is the list of the children that no other field has. */
  readonly place: 'element' | 'attribute' | 'text' | 'unknown';
  /** Whether each of its elements is one item. */
  readonly unwrapped: boolean;
  /** The name of a list's items, if the field sets it. */
  readonly item: string | undefined;
  /** Whether its value, or each item, is an element that is named for its type. */
  readonly choice: boolean;
  readonly list: boolean;
  readonly raw: boolean;
  /** Whether its objects are contained elsewhere, and here stand as their ids. */
  readonly idref: boolean;
}

/** One name under which a field is read. */
export interface Entry {
  readonly placed: Placed;
  /** The position of the field in its layout. */
  readonly index: number;
  /** The key of wire data that the name stands for: the field's own, or an alias. */
  readonly key: string;
  readonly namespaces: readonly string[] | undefined;
  /** The type that the name says, in a choice. */
  readonly choice: Choice | undefined;
  /** Set if the element holds all the items of a field that is otherwise unwrapped. */
  readonly whole: boolean;
}

/** A field in the order of writing, with what makes the commonest case quick. */
export interface Step {
  readonly placed: Placed;
  /** How it is read, if it is an element that only its name tells from the others. */
  readonly entry: Entry | undefined;
  /** Whether it is one element, with no hint but its name. */
  readonly ordinary: boolean;
  /** Whether that element also holds only text. */
  readonly simple: boolean;
  /** Whether every object seems to have its key, as with `toString`. */
  readonly inherited: boolean;
  readonly startTag: string;
  readonly endTag: string;
  /** The start tag without its `>`. */
  readonly opening: string;
}

/** Where a struct's fields go in XML. */
export interface Layout {
  readonly fields: readonly Placed[];
  /** The fields that are child elements. */
  readonly steps: readonly Step[];
  /** The fields that are attributes or text. */
  readonly inline: readonly Placed[];
  /** The fields that can have a value without a trace in the document. */
  readonly implied: readonly Placed[];
  readonly text: Placed | undefined;
  readonly unknown: Placed | undefined;
  /** By local name. Those with namespaces of their own come first. */
  readonly elements: ReadonlyMap<string, readonly Entry[]>;
  readonly attributes: ReadonlyMap<string, readonly Entry[]>;
  /** By the user's spelling of each key and alias. */
  readonly byKey: ReadonlyMap<string, Entry>;
  /** The fields' keys on the wire. */
  readonly keys: ReadonlySet<string>;
  /** The names of the fields that the view hides. No other field may take their elements. */
  readonly hidden: ReadonlySet<string>;
}

/** The layout of what has no fields. */
export const NO_FIELDS: Layout = {
  fields: [],
  steps: [],
  inline: [],
  implied: [],
  text: undefined,
  unknown: undefined,
  elements: new Map(),
  attributes: new Map(),
  byKey: new Map(),
  keys: new Set(),
  hidden: new Set(),
};
