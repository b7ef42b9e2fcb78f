import { innermost } from '../../shapes/inspect.js';
import { unescapeKey } from '../../shapes/keys.js';
import type { FieldShape, Shape, StructShape } from '../../shapes/shape.js';
import { SchemaError } from '../../errors.js';
import { isPortableName } from './characters.js';

/** The namespace of our metadata. */
export const KNOTWORK = 'urn:knotwork';

/** The namespace of `nil`. */
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** Where one field goes in XML. */
export interface FieldLayout {
  readonly field: FieldShape;
  /** Its key, as the user spelt it. */
  readonly key: string;
  /** Whether the key can be an element's name. */
  readonly portable: boolean;
  readonly place: 'element' | 'attribute' | 'text' | 'unwrapped';
  /** The name of a list's items, if the field sets it. */
  readonly item: string | undefined;
  /** Its start and end tags, if it is an ordinary element. */
  readonly tags: readonly [string, string] | undefined;
}

/** Where a struct's fields go in XML. */
export interface Layout {
  readonly fields: readonly FieldLayout[];
  /** Each field under every name that it is read from, with the wire key that the name stands for. */
  readonly byName: ReadonlyMap<string, readonly [FieldLayout, string]>;
  /** The fields that can be present without a trace: text content, and unwrapped lists. */
  readonly implied: readonly FieldLayout[];
  /** The fields' wire keys. */
  readonly keys: ReadonlySet<string>;
}

const layouts = new WeakMap<StructShape, Layout>();

/** A struct's layout. Hints that contradict each other or their type are a `SchemaError`. */
export function layoutOf(shape: StructShape): Layout {
  let layout = layouts.get(shape);
  if (!layout) layouts.set(shape, (layout = lay(shape)));
  return layout;
}

function lay(shape: StructShape): Layout {
  const refuse = (field: FieldShape, reason: string): never => {
    throw new SchemaError(`In XML, ${shape.name ?? 'object'}.${field.property} ${reason}`);
  };
  const fields = shape.fields.map((field): FieldLayout => {
    const { attribute, text, unwrapped, item } = field.xml ?? {};
    const { kind } = innermost(field.shape);
    const key = unescapeKey(field.name);
    const portable = isPortableName(key);
    if ([attribute, text, unwrapped].filter(Boolean).length > 1)
      refuse(field, 'can only be in one place');
    if ((attribute || text) && (kind === 'list' || kind === 'struct'))
      refuse(field, 'has parts, so it needs an element');
    if ((unwrapped || item) && kind !== 'list') refuse(field, 'is not a list');
    if (item !== undefined && !isPortableName(item))
      refuse(field, `cannot name its items "${item}"`);
    const named = portable && key !== 'xmlns';
    const place = text
      ? 'text'
      : attribute && (named || /^xml:(lang|space|base|id)$/.test(key))
        ? 'attribute'
        : unwrapped && (item ?? named)
          ? 'unwrapped'
          : 'element';
    const ordinary = place === 'element' && portable && shape.xml?.namespace === undefined;
    return {
      field,
      key,
      portable,
      place,
      item,
      tags: ordinary ? [`<${key}>`, `</${key}>`] : undefined,
    };
  });
  const byName = new Map<string, [FieldLayout, string]>();
  for (const each of fields) {
    const { name, aliases } = each.field;
    const keys = new Map([name, ...aliases].map((key) => [unescapeKey(key), key]));
    if (each.place === 'unwrapped' && each.item) keys.set(each.item, name);
    for (const [spelling, key] of keys) {
      if (byName.has(spelling))
        refuse(each.field, `shares the name "${spelling}" with another field`);
      byName.set(spelling, [each, key]);
    }
  }
  const [, second] = fields.filter(({ place }) => place === 'text');
  if (second) refuse(second.field, 'is a second text field');
  const implied = fields.filter(({ place }) => place === 'text' || place === 'unwrapped');
  return { fields, byName, implied, keys: new Set(shape.fields.map(({ name }) => name)) };
}

const elementNames = new WeakMap<Shape, string>();

/** The name of a type's element as the root or as an item, or the empty string if it has none. */
export function elementName(shape: Shape): string {
  let name = elementNames.get(shape);
  if (name !== undefined) return name;
  name = shape.xml?.name ?? shape.name ?? ('base' in shape ? elementName(shape.base) : '');
  if (!isPortableName(name)) {
    if (shape.xml?.name !== undefined)
      throw new SchemaError(`"${name}" cannot be the name of an XML element`);
    name = '';
  }
  elementNames.set(shape, name);
  return name;
}

/** Whether a shape leaves the JSON type of its data open, so that XML must state it. */
export function isOpen(shape: Shape): boolean {
  const { kind } = innermost(shape);
  return kind === 'any' || kind === 'union' || kind === 'json';
}
