/* The other serializers, each in the best set-up that we found for it. */
import v8 from 'node:v8';
import { Encoder } from 'cbor-x';
import * as devalue from 'devalue';
import * as flatted from 'flatted';
import { Packr } from 'msgpackr';
import * as seroval from 'seroval';
import { SuperJSON } from 'superjson';

/** A way to write a value and read it back. */
export interface Peer {
  write(value: unknown): string | Uint8Array;
  read(data: never): unknown;
}

/** The classes of a workload: entities, and values with the functions to and from their parts. */
export interface Classes {
  entities: Record<string, { prototype: object }>;
  values: Record<
    string,
    { type: { prototype: object }; to(value: never): unknown; from(parts: never): unknown }
  >;
}

const is = (type: { prototype: object }, value: unknown) =>
  value instanceof (type as never as () => void);

export function devaluePeer({ entities, values }: Classes): Peer {
  const reducers: Record<string, (value: never) => unknown> = {};
  const revivers: Record<string, (parts: never) => unknown> = {};
  for (const [name, { type, to, from }] of Object.entries(values)) {
    reducers[name] = (value) => is(type, value) && to(value);
    revivers[name] = from;
  }
  for (const [name, type] of Object.entries(entities)) {
    reducers[name] = (value: object) => is(type, value) && { ...value };
    // On a cycle the reviver gets an object that is still being filled, so it must keep that object.
    revivers[name] = (fields) => Object.setPrototypeOf(fields, type.prototype);
  }
  return {
    write: (value) => devalue.stringify(value, reducers),
    read: (text) => devalue.parse(text, revivers),
  };
}

export function superjsonPeer({ entities, values }: Classes): Peer {
  const superjson = new SuperJSON({ dedupe: true });
  for (const [identifier, type] of Object.entries(entities))
    superjson.registerClass(type as never, { identifier });
  for (const [name, { type, to, from }] of Object.entries(values)) {
    superjson.registerCustom(
      { isApplicable: (value) => is(type, value), serialize: to, deserialize: from } as never,
      name,
    );
  }
  return { write: (value) => superjson.stringify(value), read: (text) => superjson.parse(text) };
}

export function serovalPeer({ entities, values }: Classes): Peer {
  const mapped = Object.entries(entities).map(
    ([name, type]) =>
      [
        name,
        {
          type,
          to: (value: object) => ({ ...value }),
          from: (fields: object) => Object.setPrototypeOf(fields, type.prototype),
        },
      ] as const,
  );
  const plugins = [...Object.entries(values), ...mapped].map(([tag, { type, to, from }]) =>
    seroval.createPlugin({
      tag,
      test: (value: unknown) => is(type, value),
      parse: {
        sync: (value: never, context: seroval.SyncParsePluginContext) => ({
          parts: context.parse(to(value)),
        }),
      },
      deserialize: (node: { parts: never }, context: seroval.DeserializePluginContext) =>
        from(context.deserialize<never>(node.parts)),
    } as never),
  );
  const options = plugins.length ? { plugins } : {};
  return {
    write: (value) => JSON.stringify(seroval.toJSON(value, options)),
    read: (text) => seroval.fromJSON(JSON.parse(text), options),
  };
}

export const flattedPeer: Peer = { write: flatted.stringify, read: flatted.parse };
export const v8Peer: Peer = { write: v8.serialize, read: v8.deserialize };
const cbor = new Encoder({ structuredClone: true });
const packr = new Packr({ structuredClone: true });
export const cborPeer: Peer = {
  write: (value) => cbor.encode(value),
  read: (data) => cbor.decode(data),
};
export const msgpackPeer: Peer = {
  write: (value) => packr.pack(value),
  read: (data) => packr.unpack(data),
};
export const noClasses: Classes = { entities: {}, values: {} };
