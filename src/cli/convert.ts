import type { Format } from '../index.js';
import { Digits } from './digits.js';
import { type Document, withWire, writeDocument } from './document.js';
import type { Input, Warn } from './input.js';
import type { Model } from './model.js';
import { asElements, untag } from './untag.js';
import { containersOf } from './wire.js';

/** Writes the input in another format, or throws `EncodeError`. `warn` is told what is lost. */
export function convert(
  input: Input,
  target: Format,
  model: Model,
  { pretty, warn }: { pretty: boolean; warn: Warn },
): string {
  const write = (document: Document): string => writeDocument(document, target, model, pretty);
  if (model.options.type) return write(input.document);
  const digits = new Digits();
  const document = input.read(digits.reading(input.format));
  return digits.restore(write(target.tree ? asTree(document, target, model, warn) : document));
}

/** A document for a format that has neither references nor tags. It says what that loses. */
function asTree({ value, wire }: Document, target: Format, model: Model, warn: Warn): Document {
  if (containersOf(wire).some((node) => node.$id !== undefined))
    warn('Shared objects are copied, and ids are dropped. If $id is data, give --from plain-json.');
  const format = {
    ...target,
    readData: (data: unknown) => data,
    writeData: (data: unknown) => structuredClone(data),
  };
  const dropped = new Set<string>();
  const drop = (name: string): unknown => name === 'bigint' || dropped.add(name);
  let tree = untag(model.serializer.toWire(value, { view: model.options.view, format }), drop);
  if (target.mediaType.includes('xml')) tree = asElements(tree, drop);
  if (dropped.size) warn(`This format has no place for the types ${[...dropped].join(', ')}.`);
  return withWire(tree, model);
}
