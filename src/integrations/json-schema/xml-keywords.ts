/* OpenAPI's `xml` keyword, from which tools make their XML examples. */
import { innermost } from '../../formats/index.js';
import type { FieldShape, Shape } from '../../index.js';
import type { JsonSchema } from './scalars.js';

/** The element of a type, as the root or as an item. */
export function typeXml({ name, xml }: Shape): JsonSchema {
  return keyword({ name: xml?.name ?? name, namespace: [xml?.namespace].flat()[0] });
}

/** The element or the attribute of a field, and the elements of its items. */
export function fieldXml(
  { name: key, shape, xml = {} }: FieldShape,
  schema: JsonSchema,
): JsonSchema {
  const { name = key, attribute, unwrapped, item } = xml;
  const namespace = [xml.namespace].flat()[0];
  const form = innermost(shape);
  if (form.kind !== 'list' || !schema.items) {
    // Without a name of its own, a field would have that of its type.
    const renamed = name !== key || form.kind === 'struct' || form.kind === 'union';
    return keyword({ name: renamed ? name : undefined, namespace, attribute });
  }
  return {
    items: itemsXml(form.items[0], schema, unwrapped ? (item ?? name) : item),
    ...keyword({ name: name === key ? undefined : name, namespace, wrapped: !unwrapped }),
  };
}

/** The root element of a body, unless the schema of its type names that. */
export function rootXml(shape: Shape, schema: JsonSchema): JsonSchema {
  return elementXml(shape, schema, 'value');
}

/** An element that is named for its type, as the root and the items of a list are. */
function elementXml(
  declared: Shape,
  schema: JsonSchema,
  fallback: string,
  hint?: string,
): JsonSchema {
  const form = innermost(declared);
  const relation = form.kind === 'union' ? form.relation : undefined;
  const own = nameOf(relation ? relation[relation.expanded ? 'target' : 'key'] : declared);
  // The schemas of classes have their names, and which of them applies depends on the value.
  const named = !relation && (form.kind === 'union' || (form.kind === 'struct' && own));
  const name = hint ?? (named ? undefined : (own ?? fallback));
  if (form.kind !== 'list' || !schema.items) return keyword({ name });
  return { items: itemsXml(form.items[0], schema), ...keyword({ name, wrapped: true }) };
}

function itemsXml(item: Shape, list: JsonSchema, hint?: string): JsonSchema {
  const schema = list.items as JsonSchema;
  return { ...schema, ...elementXml(item, schema, 'item', hint) };
}

function nameOf(shape: Shape): string | undefined {
  return shape.xml?.name ?? shape.name ?? ('base' in shape ? nameOf(shape.base) : undefined);
}

function keyword(given: Record<string, string | boolean | undefined>): JsonSchema {
  const entries = Object.entries(given).filter(([, value]) => value);
  return entries.length ? { xml: Object.fromEntries(entries) as JsonSchema } : {};
}
