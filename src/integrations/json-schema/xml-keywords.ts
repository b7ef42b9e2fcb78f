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
  const each = unwrapped ? (item ?? name) : (item ?? (form.items[0]?.name ? undefined : 'item'));
  return {
    items: { ...(schema.items as JsonSchema), ...keyword({ name: each }) },
    ...keyword({ name: name === key ? undefined : name, namespace, wrapped: !unwrapped }),
  };
}

function keyword(given: Record<string, string | boolean | undefined>): JsonSchema {
  const entries = Object.entries(given).filter(([, value]) => value);
  return entries.length ? { xml: Object.fromEntries(entries) as JsonSchema } : {};
}
