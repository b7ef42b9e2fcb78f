import type { Bag, ConvertShape } from '../../shapes/shape.js';
import { clip, DecodeError, kindOf, SchemaError } from '../../errors.js';
import type { Linker } from '../link.js';
import { Deferred } from '../read/deferred.js';
import type { Batch, Reader } from '../read/reader.js';
import type { Missing } from '../walk.js';
import { Writer } from '../write/writer.js';

/** The input of a value that the context has yet to find. */
interface Request {
  readonly shape: ConvertShape;
  readonly key: unknown;
  /** Gives what stands for an object that is not found. */
  readonly otherwise?: () => unknown;
}

/** Defers the current value until the context has found it. Each lookup is called once, with all its keys. */
export function lookUp(request: Request, reader: Reader, linker: Linker): Missing {
  const name = request.shape.lookup!;
  const value = new Deferred(reader.here());
  const lookup = reader.lookups.find((each) => each.name === name);
  if (lookup) lookup.values.push(value);
  else {
    const values = [value];
    reader.lookups.push({ name, values, start: () => startBatch(name, values, reader, linker) });
  }
  return reader.defer(value, reader.log.length, undefined, request);
}

function startBatch(name: string, lookups: Deferred[], reader: Reader, linker: Linker): Batch {
  const context = reader.options.context as Bag | undefined;
  const find = context?.[name];
  if (typeof find !== 'function')
    throw new SchemaError(`A reference needs the function context.${name}`);
  const requests = lookups.map(({ input }) => input as Request);
  const { shape } = requests[0];
  const { base } = shape;
  const { write } = linker.link(base.kind === 'struct' && !base.class ? base.slots[0].shape : base);
  // Keys are compared as they are written, so that a value object can be one.
  const spell = (key: unknown): string =>
    JSON.stringify(new Writer(reader.limits, reader.limits.maxDepth).root(key, write)) ?? '';
  const texts = requests.map(({ key }) => reader.once(shape, key, spell));
  const keys = new Map(requests.map(({ key }, index) => [texts[index], key]));
  return {
    name,
    answer: ask(name, () => find.call(context, [...keys.values()]) as unknown),
    accept(found) {
      if (!(Symbol.iterator in Object(found)))
        throw new SchemaError(`context.${name} has to return a list, got ${kindOf(found)}`);
      const byKey = new Map<string, unknown>();
      for (const target of found instanceof Map ? found.values() : (found as Iterable<unknown>)) {
        if (target) byKey.set(spell(keyOf(target, shape)), target);
      }
      lookups.forEach((lookup, index) => {
        reader.resume(lookup);
        lookup.input = byKey.get(texts[index]) ?? requests[index].otherwise?.();
        if (lookup.input) reader.ready.push(lookup);
        else reader.fail('not_found', `Nothing in ${name} has the key ${clip(texts[index])}`);
      });
    },
  };
}

/** A lookup may decode data of its own, and a failure there must not pass for a fault of this input. */
function ask(name: string, call: () => unknown): unknown {
  const rethrow = (cause: unknown): never => {
    throw cause instanceof DecodeError ? new Error(`context.${name} failed`, { cause }) : cause;
  };
  try {
    const answer = call() as Partial<PromiseLike<unknown>> | undefined;
    return typeof answer?.then === 'function' ? Promise.resolve(answer).catch(rethrow) : answer;
  } catch (error) {
    return rethrow(error);
  }
}

function keyOf(target: unknown, { to, from, lookup }: ConvertShape): unknown {
  try {
    return from(to(target));
  } catch (error) {
    throw new SchemaError(
      `context.${lookup} returned the wrong thing: ${(error as Error).message}`,
    );
  }
}
