import type { EncodeOptions, Serializer, SomeType } from '../../index.js';
import { Definitions } from './definitions.js';
import { Describer, having } from './describer.js';
import { anyOf, detached, exactly, type JsonSchema } from './scalars.js';

/** What the described documents are written with, and where the schema will live. */
export interface JsonSchemaOptions extends Pick<EncodeOptions, 'view' | 'references' | 'expand'> {
  /** What pointers to the result's `$defs` start with, if you move those: `#/components/schemas/`. */
  readonly prefix?: string;
}

/** A JSON Schema, in draft 2020-12, of what `encode` writes for a type, references included. */
export function toJsonSchema(
  serializer: Serializer,
  type: SomeType,
  options: JsonSchemaOptions = {},
): JsonSchema {
  const { references = 'preserve', prefix = '#/$defs/' } = options;
  const definitions = new Definitions(prefix);
  const linked = (): boolean => references !== 'none';
  const describer = new Describer(serializer.describe(type, options), definitions, linked);
  let root = describer.root();
  if (references === 'preserve' && describer.movable.length) {
    const movable = [
      ...new Map(describer.movable.map((each) => [JSON.stringify(each), each])).values(),
    ];
    const $defs = { type: 'array', items: { allOf: [having('$id'), anyOf(movable)] } };
    root = anyOf([root, exactly({ $root: root, $defs })]);
  }
  return standalone(root, definitions);
}

/** A whole schema, with its definitions in it. */
export function standalone(root: JsonSchema, { schemas }: Definitions): JsonSchema {
  return detached({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...root,
    ...(schemas.size ? { $defs: Object.fromEntries(schemas) } : {}),
  });
}
