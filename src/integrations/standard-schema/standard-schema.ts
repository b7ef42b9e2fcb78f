import {
  type Codec,
  DecodeError,
  EncodeError,
  type DecodeOptions,
  type Infer,
  type Json,
  type Serializer,
  type SomeType,
} from '../../index.js';
import { foreignCodec, type ForeignOptions, isPlainObject } from '../validators/foreign.js';
import { type Key, keysOf, refusal } from '../validators/paths.js';
import { converterOf, type StandardJsonSchema } from './json-schema.js';

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** Version 1 of the Standard Schema interface, which zod, valibot and ArkType implement. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Outcome<Output> | Promise<Outcome<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** How a Standard Schema is written. */
export interface FromStandardOptions<Input, Output> extends ForeignOptions {
  /** Undoes the schema's transforms. A schema only reads, so one that transforms needs this. */
  readonly to?: (value: Output) => Input;
}

/** Uses a synchronous Standard Schema as a codec. It validates on writing too. */
export function fromStandardSchema<Input, Output>(
  schema: StandardSchema<Input, Output>,
  options: FromStandardOptions<Input, Output> = {},
): Codec<Output> {
  function run(data: unknown): Outcome<Output> {
    const outcome = schema['~standard'].validate(data);
    if (!(outcome instanceof Promise)) return outcome;
    outcome.catch(() => {});
    // zod also answers with a promise when a refinement throws, so the input may be at fault.
    return { issues: [{ message: 'The schema threw, or is asynchronous' }] };
  }

  function read(data: unknown): Output {
    const outcome = run(data);
    if (!outcome.issues) return outcome.value;
    throw refusal(
      outcome.issues.map(({ message, path = [] }) => ({ message, keys: path.map(keyOf) })),
    );
  }

  function write(value: Output): unknown {
    if (options.to) {
      const data = options.to(value);
      read(data);
      return data;
    }
    // What the schema returns lacks the properties that it does not declare.
    const declared = read(value);
    const keys = firstChange(declared, value);
    if (!keys) return declared;
    throw refusal([
      { keys, message: 'The schema would read this as another value, so it needs "to"' },
    ]);
  }

  const absent = schema['~standard'].validate(undefined);
  if (absent instanceof Promise) absent.catch(() => {});
  const admitsUndefined = 'value' in absent && !absent.issues && absent.value === undefined;
  return foreignCodec(options, admitsUndefined, write, read);
}

function keyOf(segment: PropertyKey | { readonly key: unknown }): Key {
  const key = typeof segment === 'object' ? segment.key : segment;
  return typeof key === 'number' || typeof key === 'string' ? key : typeof key;
}

/** Where `result` first differs from `source`, other than by leaving out properties. */
function firstChange(result: unknown, source: unknown): Key[] | undefined {
  if (Object.is(result, source)) return undefined;
  if (result instanceof Date && source instanceof Date) return firstChange(+result, +source);
  const kind = [Array, Set, Map].find((type) => result instanceof type && source instanceof type);
  const [after, before] = [result, source].map((each) =>
    kind ? [...(each as Iterable<unknown>)] : each,
  );
  if (
    kind
      ? (after as unknown[]).length !== (before as unknown[]).length
      : !isPlainObject(after) || Object(before) !== before
  ) {
    return [];
  }
  for (const [key, child] of Object.entries(after as object)) {
    const keys = firstChange(child, (before as Record<string, unknown>)[key]);
    if (keys) return [kind ? +key : key, ...keys];
  }
  return undefined;
}

/**
 * A Standard Schema that reads wire data, such as a parsed body, as `type`. With a `context`, whose
 * lookups may be asynchronous, it validates asynchronously.
 */
export function toStandardSchema<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Pick<DecodeOptions, 'view' | 'context'> = {},
): StandardSchema<Json, Infer<X>> & StandardJsonSchema {
  const call = { ...options, type };

  function validate(data: unknown): Outcome<Infer<X>> | Promise<Outcome<Infer<X>>> {
    if (options.context)
      return serializer.fromWireAsync(data, call).then((value) => ({ value }), failed);
    try {
      return { value: serializer.fromWire(data, call) };
    } catch (error) {
      return failed(error);
    }
  }

  const jsonSchema = converterOf(serializer, type, options);
  return { '~standard': { version: 1, vendor: 'knotwork', validate, jsonSchema } };
}

/**
 * A Standard Schema for values that are decoded already, as a tRPC procedure's input is once its
 * transformer has run. The result is read afresh, so it holds only what the type and the view admit.
 */
export function toValueSchema<X extends SomeType>(
  serializer: Serializer,
  type: X,
  options: Pick<DecodeOptions, 'view' | 'context'> = {},
): StandardSchema<Infer<X>> & StandardJsonSchema & ((value: unknown) => Promise<Infer<X>>) {
  const { validate: read, jsonSchema } = toStandardSchema(serializer, type, options)['~standard'];
  function validate(value: unknown): ReturnType<typeof read> {
    try {
      return read(serializer.toWire(value as never, { type, view: options.view }));
    } catch (error) {
      return failed(error);
    }
  }
  // tRPC 10 knows no Standard Schema, and takes a function.
  const parse = async (value: unknown): Promise<Infer<X>> => {
    const wire = serializer.toWire(value as never, { type, view: options.view });
    return serializer.fromWireAsync(wire, { ...options, type });
  };
  const standard = { version: 1, vendor: 'knotwork', validate, jsonSchema } as const;
  return Object.assign(parse, { '~standard': standard });
}

function failed(error: unknown): Outcome<never> {
  if (!(error instanceof DecodeError || error instanceof EncodeError)) throw error;
  return { issues: error.issues.map((issue) => ({ message: issue.message, path: keysOf(issue) })) };
}
