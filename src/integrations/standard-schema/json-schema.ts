import {
  type Json,
  SchemaError,
  type Serializer,
  type SomeType,
  type TypeOptions,
} from '../../index.js';
import { ClientDescriber, type Usage } from '../json-schema/client-describer.js';
import { Definitions } from '../json-schema/definitions.js';
import type { JsonSchema } from '../json-schema/scalars.js';
import { standalone } from '../json-schema/to-json-schema.js';

/** Version 1 of the Standard JSON Schema interface, by which tools ask a schema for its JSON Schema. */
export interface StandardJsonSchema {
  readonly '~standard': {
    readonly jsonSchema: Readonly<
      Record<'input' | 'output', (options: { readonly target: string }) => Record<string, unknown>>
    >;
  };
}

/** Describes the JSON that is read as a type, and the JSON that is written for it. */
export function converterOf(
  serializer: Serializer,
  type: SomeType,
  { view }: TypeOptions,
): StandardJsonSchema['~standard']['jsonSchema'] {
  function convert(direction: Usage['direction'], target: string): JsonSchema {
    if (target !== 'draft-2020-12' && target !== 'draft-07')
      throw new SchemaError(`The target of a JSON Schema is 'draft-2020-12' or 'draft-07'`);
    const definitions = new Definitions(target === 'draft-07' ? '#/definitions/' : '#/$defs/');
    const types = serializer.describe(type, { view });
    const root = new ClientDescriber(types, definitions, { direction, view }).root();
    // Tools that take the schema of their arguments look for `properties` at its root.
    const name = (root.$ref as string | undefined)?.slice(definitions.prefix.length);
    const body = definitions.schemas.get(name!) ?? root;
    if (!JSON.stringify([...definitions.schemas]).includes(JSON.stringify(root)))
      definitions.schemas.delete(name!);
    const schema = standalone(body, definitions);
    return target === 'draft-07' ? toDraft7(schema) : schema;
  }
  return {
    input: ({ target }) => convert('input', target),
    output: ({ target }) => convert('output', target),
  };
}

/** Draft 7 has other keywords for definitions and tuples. */
function toDraft7({ $defs: definitions, ...root }: JsonSchema): JsonSchema {
  const text = JSON.stringify({ ...root, definitions }, (_, part: Json) => {
    const { prefixItems, items, ...rest } = Object(part) as JsonSchema;
    return Array.isArray(prefixItems)
      ? { ...rest, items: prefixItems, additionalItems: items }
      : part;
  });
  return {
    ...(JSON.parse(text) as JsonSchema),
    $schema: 'http://json-schema.org/draft-07/schema#',
  };
}
