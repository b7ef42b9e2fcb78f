import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as k from '../index.js';
import type { Arguments } from './arguments.js';
import { formatName } from './formats.js';
import { UsageError } from './usage.js';

/** Imports an ES module or a CommonJS one. */
export type Load = (url: string) => Promise<Record<string, unknown>>;

/** What the command knows of the user's types. */
export interface Model {
  readonly serializer: k.Serializer;
  readonly options: { readonly type?: k.SomeType; readonly view?: string };
  /** The formats that the module exports. */
  readonly formats: Record<string, k.Format>;
}

/** Loads `--codecs`, and finds `--type` in it. The module's formats join ours, by their export names. */
export async function loadModel({ codecs, type, view }: Arguments, load: Load): Promise<Model> {
  if (codecs === undefined) {
    if (type !== undefined) throw new UsageError('--type needs --codecs');
    return { serializer: k.createSerializer(), options: { view }, formats: {} };
  }
  const module = await load(pathToFileURL(resolve(codecs)).href).catch((error: Error) => {
    throw new Error(`Cannot load ${codecs}: ${error?.message}`, { cause: error });
  });
  // A CommonJS module's exports are its default export.
  const exported: Record<string, unknown> = {
    ...(isCodecs(module.default) ? {} : (module.default as object)),
    ...module,
  };
  const candidates = [
    exported.default,
    exported.serializer,
    exported.codecs,
    ...Object.values(exported),
  ];
  const found = candidates.find(isCodecs);
  if (!found) throw new UsageError(`${codecs} exports neither a serializer nor an array of codecs`);
  const serializer = Array.isArray(found)
    ? k.createSerializer({ codecs: found })
    : (found as k.Serializer);
  const formats: Model['formats'] = {};
  for (const [name, value] of Object.entries(exported)) {
    if (has(value, 'mediaType')) formats[formatName(name)] = value as k.Format;
  }

  function typeNamed(name: string): k.SomeType {
    if (name.endsWith('[]')) return k.array(typeNamed(name.slice(0, -2)));
    const listed = Array.isArray(found)
      ? (found as k.SomeType[]).find((codec) => codec.name === name)
      : undefined;
    const registered = listed ?? serializer.describe(k.any).named(name)?.class;
    if (registered) return registered;
    if (has(exported[name], 'kind')) return exported[name] as k.SomeType;
    throw new UsageError(`${codecs} has no type named ${name}`);
  }

  return {
    serializer,
    options: { type: type === undefined ? undefined : typeNamed(type), view },
    formats,
  };
}

function has(value: unknown, key: string): boolean {
  return typeof value === 'object' && value !== null && key in value;
}

function isCodecs(value: unknown): boolean {
  return Array.isArray(value) ? value.every((item) => has(item, 'kind')) : has(value, 'safeDecode');
}
