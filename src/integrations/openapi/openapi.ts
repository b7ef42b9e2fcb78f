import { innermost, unescapeKey } from '../../formats/index.js';
import * as k from '../../index.js';
import { answerFormats, essenceOf } from '../http/negotiate.js';
import type { ExpandOptions } from '../http/options.js';
import { describeProblem } from '../http/problem.js';
import { allowedPaths } from '../http/query/request.js';
import { ClientDescriber, type Usage } from '../json-schema/client-describer.js';
import { Definitions } from '../json-schema/definitions.js';
import { detached, type JsonSchema } from '../json-schema/scalars.js';
import { syntaxOf } from '../media-type.js';

/** How a service writes and reads. */
export interface OpenApiOptions extends Pick<k.EncodeOptions, 'references'> {
  /** As for `createHttp`. JSON alone by default. */
  readonly formats?: readonly k.Format[];
  /** The names of the components that the document has from elsewhere. */
  readonly taken?: readonly string[];
}

type View = Pick<k.TypeOptions, 'view'>;

/** Makes the parts of one OpenAPI 3.1 document, and gathers the components that they refer to. */
export interface OpenApi {
  /** The Request Body Object of a body that is read as a type. */
  requestBody(type: k.SomeType, options?: View): JsonSchema;
  /** The same for a PATCH, in which each field may be absent. */
  patchBody(type: k.SomeType, options?: View): JsonSchema;
  /** The Response Object of a value that is written as a type. */
  response(
    type: k.SomeType,
    options?: Pick<k.EncodeOptions, 'view' | 'expand' | 'references'> & { description?: string },
  ): JsonSchema;
  /** The Response Object of a problem document. */
  problem(description?: string): JsonSchema;
  /** The Parameter Objects of a query string that is read as a type. */
  parameters(type: k.SomeType, options?: View): JsonSchema[];
  /** The Parameter Object of `?expand=`. */
  expandParameter(options: ExpandOptions): JsonSchema;
  /** The Components Object, with every schema that the parts so far refer to. */
  components(): { schemas: Record<string, JsonSchema> };
}

/** Describes a serializer's types for one OpenAPI document. */
export function createOpenApi(serializer: k.Serializer, options: OpenApiOptions = {}): OpenApi {
  const { formats = [k.jsonFormat], references } = options;
  const definitions = new Definitions('#/components/schemas/', options.taken);
  const xml = formats.some((format) => syntaxOf(essenceOf(format)) === 'application/xml');
  const plain = isPlain(formats);
  const answers = answerFormats(formats);

  function describer(
    type: k.SomeType,
    usage: Usage & Pick<k.EncodeOptions, 'expand'>,
  ): ClientDescriber {
    return new ClientDescriber(serializer.describe(type, usage), definitions, {
      ...usage,
      plain,
      xml,
    });
  }

  function content(mediaTypes: readonly string[], schema: JsonSchema): JsonSchema {
    return Object.fromEntries(mediaTypes.map((each) => [each, { schema: detached(schema) }]));
  }

  function requestBody(type: k.SomeType, { view }: View = {}): JsonSchema {
    const schema = describer(type, { direction: 'input', view }).body();
    return { required: true, content: content(formats.map(essenceOf), schema) };
  }

  return {
    requestBody,
    patchBody: (type, call) => requestBody(k.partial(type), call),
    response(type, { description = 'Success', ...call } = {}) {
      const schema = describer(type, { references, ...call, direction: 'output' }).body();
      return { description, content: content(answers.map(essenceOf), schema) };
    },
    problem(description = 'A problem') {
      const usage = { direction: 'output', references: 'none', xml } as const;
      const schema = new ClientDescriber(describeProblem(), definitions, usage).root();
      const syntaxes = xml ? ['json', 'xml'] : ['json'];
      const mediaTypes = syntaxes.map((syntax) => `application/problem+${syntax}`);
      return { description, content: content(mediaTypes, schema) };
    },
    parameters(type, { view } = {}) {
      const usage = { direction: 'input', view } as const;
      const query = new ClientDescriber(serializer.describe(type, usage), definitions, usage);
      const struct = innermost(query.types.shape);
      if (struct.kind !== 'struct')
        throw new k.SchemaError('The parameters of a query need a type that has fields');
      return query.fieldsOf(struct).map((field) => {
        const { kind } = innermost(field.shape);
        return detached({
          name: unescapeKey(field.name),
          in: 'query',
          required: query.requires(field, struct) && kind !== 'list',
          ...(kind === 'struct' && { style: 'deepObject', explode: true }),
          schema: query.root(field.shape),
        });
      });
    },
    expandParameter: (call) => ({
      name: 'expand',
      in: 'query',
      required: false,
      description: 'The relations to send as records rather than as keys',
      explode: false,
      schema: { type: 'array', items: { type: 'string', enum: allowedPaths(serializer, call) } },
    }),
    components: () => ({ schemas: detached(Object.fromEntries(definitions.schemas)) }),
  };
}

/** Whether the JSON is `plainJson()`. The other dialects have forms that only their options decide. */
function isPlain(formats: readonly k.Format[]): boolean {
  const dialect = formats.find((format) => format.readData && format.read !== k.jsonFormat.read);
  if (!dialect || dialect.tree) return !!dialect;
  throw new k.SchemaError('OpenAPI describes the native JSON format and plainJson(), and no other');
}
