import { innermost } from '../../shapes/inspect.js';
import { getOwn, isBag, unescapeKey } from '../../shapes/keys.js';
import { ANY, select } from '../../shapes/select.js';
import type { Bag, Description, ListShape, Shape } from '../../shapes/shape.js';
import { findIllegal, isBlank, isPortableName } from './characters.js';
import { elementName, type FieldLayout, layoutOf } from './layout.js';
import { isPlainText, type Markup } from './markup.js';
import { readsBack, spellScalar } from './scalars.js';

/** An element that is yet to be written. */
export interface Child {
  readonly name: string;
  /** Its parent's, if not given. */
  readonly namespace: string | undefined;
  readonly attributes: string;
  readonly wire: unknown;
  readonly declared: Shape;
  /** The name of its items, if its field sets one. */
  readonly item: string | undefined;
}

/** What an object's keys become. */
export interface Parts {
  attributes: string;
  text: string;
  /** A string is an element that is already spelt. */
  readonly children: (Child | string)[];
}

/** Decides which elements, attributes and text the parts of a value become. */
export class Children {
  constructor(
    readonly types: Description,
    readonly markup: Markup,
    /** Ignores the hints that would hide a value's JSON type. */
    readonly explicit: boolean,
  ) {}

  /** The root or a list's item: an element that is named for its type. */
  named(wire: unknown, declared: Shape, fallback: string): Child {
    const bag = isBag(wire) && wire.$ref === undefined ? wire : undefined;
    const shape = bag ? select(this.types, declared, bag) : declared;
    const type = bag?.$type !== undefined || !elementName(declared) ? shape : declared;
    return child(
      elementName(type) || fallback,
      type.xml?.namespace ?? shape.xml?.namespace,
      wire,
      declared,
    );
  }

  ofWrapper(content: unknown, shape: Shape): Child {
    const base = shape.kind === 'convert' ? shape.base : shape.kind === 'enum' ? shape : ANY;
    return child(this.markup.ours('value'), undefined, content, base);
  }

  ofList(items: unknown[], shape: Shape, item?: string, namespace?: string): Child[] {
    const { collection, items: shapes = [shape.kind === 'json' ? shape : ANY] } =
      shape as Partial<ListShape>;
    const common = item ?? (collection === 'map' ? 'entry' : undefined);
    return items.map((wire, index) => {
      const declared = shapes[index] ?? shapes[0];
      const name = collection === 'entry' ? ['key', 'value'][index] : common;
      return name ? child(name, namespace, wire, declared) : this.named(wire, declared, 'item');
    });
  }

  ofStruct(wire: Bag, shape: Shape): Parts {
    const parts: Parts = { attributes: '', text: '', children: [] };
    const layout = shape.kind === 'struct' ? layoutOf(shape) : undefined;
    const namespace = shape.xml?.namespace;
    for (const each of layout?.fields ?? []) {
      const value = getOwn(wire, each.field.name);
      if (value === undefined) continue;
      const { tags } = each;
      // Most fields are plain text or a declared number, and need no further decision.
      const plain =
        typeof value === 'string'
          ? isPlainText(value)
          : typeof value === 'number' &&
            value !== 0 &&
            !this.explicit &&
            each.field.shape.kind === 'scalar';
      if (tags && plain) parts.children.push(tags[0] + (value as string) + tags[1]);
      else this.#place(parts, value, each, namespace);
    }
    const verbatim = shape.kind === 'json';
    const rest = shape.kind === 'struct' ? shape.rest : verbatim ? shape : ANY;
    if (!rest) return parts;
    for (const key of Object.keys(wire)) {
      if (wire[key] === undefined || layout?.keys.has(key)) continue;
      if (!verbatim && (key === '$id' || key === '$type')) continue;
      const name = verbatim ? key : unescapeKey(key);
      const portable = isPortableName(name);
      parts.children.push(
        child(
          portable ? name : 'entry',
          namespace,
          wire[key],
          rest,
          this.markup.meta('key', !portable && name),
        ),
      );
    }
    return parts;
  }

  /** Puts a field where its hint says, or in an element if only an element can carry its value. */
  #place(parts: Parts, value: unknown, each: FieldLayout, namespace: string | undefined): void {
    const { field, key, portable, place, item } = each;
    const hinted = place !== 'element' && !this.explicit;
    if (
      hinted &&
      place === 'unwrapped' &&
      Array.isArray(value) &&
      (value.length || !field.optional)
    ) {
      for (const element of this.ofList(value, innermost(field.shape), item ?? key, namespace))
        parts.children.push(element);
      return;
    }
    const text = hinted && place !== 'unwrapped' ? bareText(value, field.shape) : undefined;
    if (text !== undefined && place === 'attribute')
      parts.attributes += this.markup.attribute(key, text);
    else if (text !== undefined && !(isBlank(text) && (text || field.optional))) parts.text = text;
    else {
      const attributes =
        this.markup.meta('key', !portable && key) +
        this.markup.meta('wrapped', place === 'unwrapped' && 'true');
      parts.children.push(
        child(portable ? key : 'entry', namespace, value, field.shape, attributes, item),
      );
    }
  }
}

function child(
  name: string,
  namespace: string | undefined,
  wire: unknown,
  declared: Shape,
  attributes = '',
  item?: string,
): Child {
  return { name, namespace, attributes, wire, declared, item };
}

/** A value as text that needs no metadata, if it can be that. */
function bareText(value: unknown, declared: Shape): string | undefined {
  if (typeof value === 'object') return undefined;
  if (typeof value === 'string') return findIllegal(value) < 0 ? value : undefined;
  const text = spellScalar(value);
  return readsBack(text, value, declared) ? text : undefined;
}
