import { quote } from '../formats/index.js';
import * as k from '../index.js';
import { Expansion } from './expansion.js';
import type { Model } from './model.js';
import { type Bag, containersOf } from './wire.js';

/** A valid document, as a graph and as wire data of the model's type. */
export interface Document {
  readonly value: unknown;
  readonly wire: unknown;
  /** The relations for which it has records, and not only keys. */
  readonly expand?: readonly string[];
}

/**
 * Reads and validates a document, or throws `DecodeError`. Self-describing data keeps its own wire
 * data, and with it its ids and long integers; if `lenient`, its unknown types pass through.
 */
export function readDocument(
  content: string | Uint8Array,
  format: k.Format,
  model: Model,
  lenient: boolean,
): Document {
  const { serializer, options } = model;
  if (options.type) {
    const expansion = new Expansion();
    const value: unknown = serializer.decode(content, {
      ...options,
      format: expansion.watching(format),
    });
    const expand = expansion.paths(serializer.describe(options.type, options));
    return { value, wire: serializer.toWire(value, { ...options, expand }), expand };
  }
  const wire = captureWire(content, format, serializer);
  if (lenient) registerStandIns(wire, serializer);
  return withWire(wire, model);
}

/** What a format makes of a document, before the engine sees it. */
function captureWire(
  content: string | Uint8Array,
  format: k.Format,
  serializer: k.Serializer,
): unknown {
  let wire: unknown;
  function read(text: string, context: k.ReadContext): null {
    const deferred: ((shape: k.Shape) => unknown)[] = [];
    const $root = format.read(text, {
      ...context,
      defer: (_id, _type, later) => deferred.push(later),
    });
    const $defs: unknown[] = [];
    // A definition is handed over before those inside it, which reading it takes care of.
    const inside = new Set<unknown>();
    for (const later of deferred) {
      const definition = later(context.shape);
      if (inside.has(definition)) continue;
      $defs.push(definition);
      for (const each of containersOf(definition)) inside.add(each);
    }
    wire = $defs.length ? { $root, $defs } : $root;
    return null;
  }
  serializer.decode(content, {
    format: {
      mediaType: format.mediaType,
      write: format.write,
      declaredEncoding: format.declaredEncoding,
      read,
    },
  });
  return wire;
}

const NOT_CLASSES = new Set([
  'undefined',
  'string',
  'number',
  'boolean',
  'array',
  'object',
  'Array',
  'Object',
  '',
]);

/** Registers a class that holds anything for each `$type` that has no codec. */
function registerStandIns(wire: unknown, serializer: k.Serializer): void {
  for (const node of containersOf(wire)) {
    const name = node.$type;
    if (typeof name !== 'string' || NOT_CLASSES.has(name) || serializer.describe(k.any).named(name))
      continue;
    class StandIn {
      declare content: unknown;
    }
    const from = (content: unknown): StandIn => Object.assign(new StandIn(), { content });
    serializer.register(
      '$value' in node
        ? k.entity(StandIn, { name, as: k.any, to: (each) => each.content, from })
        : k.entity(StandIn, { name }),
    );
  }
}

/** Tags the integers that a double would round, so that the graph keeps them too. */
function withBigints(wire: unknown): unknown {
  const holder = { wire };
  const copies = new Map<unknown, Bag>();
  const copyOf = (container: Bag): Bag =>
    (Array.isArray(container) ? [...(container as unknown[])] : { ...container }) as Bag;
  const containers = containersOf(holder);
  for (const container of containers) copies.set(container, copyOf(container));
  for (const copy of copies.values()) {
    for (const [key, child] of Object.entries(copy)) {
      if (child === Infinity || child === -Infinity) throw tooLarge(key);
      const long = typeof child === 'bigint' && copy.$type !== 'bigint';
      copy[key] = long ? { $type: 'bigint', $value: String(child) } : (copies.get(child) ?? child);
    }
  }
  return copies.get(holder)!.wire;
}

function tooLarge(key: string): k.DecodeError {
  const message = `Expected a number that a double can hold, under the key ${quote(key)}`;
  return new k.DecodeError([{ code: 'invalid_value', path: '$', message }]);
}

/** The document of self-describing wire data. */
export function withWire(wire: unknown, { serializer, options }: Model): Document {
  return { value: serializer.fromWire(withBigints(wire), { view: options.view }), wire };
}

/** Writes a document in a format. */
export function writeDocument(
  { value, wire, expand }: Document,
  format: k.Format,
  { serializer, options }: Model,
  pretty: boolean,
): string {
  if (options.type || format.inline)
    return serializer.encode(value, { ...options, format, pretty, expand });
  // The engine would round long integers and renumber ids, so the format gets the data as it came.
  const write = (_: unknown, context: k.WriteContext): string =>
    format.write(wire, { ...context, irregular: true });
  return serializer.encode(null, {
    view: options.view,
    pretty,
    format: { mediaType: format.mediaType, read: format.read, write },
  });
}
