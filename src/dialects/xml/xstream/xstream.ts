import { type Format, SchemaError } from '../../../index.js';
import { perRegistry } from '../../../formats/xml/binding/mapping.js';
import { xml } from '../../../formats/xml/index.js';
import { assertOptions } from '../shapes.js';
import { XStreamMapping } from './names.js';
import { XStreamReader } from './reader.js';
import { XStreamWriter } from './writer.js';

/** How the Java side is set up. Every form is read, whatever these say. */
export interface XStreamOptions {
  /** How a reference is written: `xpath`, XStream's default, or `id`, for `ID_REFERENCES`. */
  readonly references?: 'xpath' | 'id';
  /** How a Date is written: as a `java.util.Date`, the default, or as `iso` text for an `Instant`. */
  readonly dates?: 'util' | 'iso';
}

/** The XML of XStream: an item is named for its class, and a repeat has a `reference`. */
export function xstream(options: XStreamOptions = {}): Format {
  assertOptions('xstream', options, ['references', 'dates']);
  const { references = 'xpath', dates = 'util' } = options;
  if (references !== 'xpath' && references !== 'id')
    throw new SchemaError(`references is 'xpath' or 'id'`);
  if (dates !== 'util' && dates !== 'iso') throw new SchemaError(`dates is 'util' or 'iso'`);
  const mappingOf = perRegistry((types) => new XStreamMapping(types));
  return {
    mediaType: xml.mediaType,
    inline: true,
    declaredEncoding: xml.declaredEncoding,
    write: (wire, context) =>
      new XStreamWriter(
        wire,
        context,
        mappingOf(context),
        references === 'id',
        dates === 'iso',
      ).document(),
    read: (text, context) => new XStreamReader(text, context, mappingOf(context)).document(),
  };
}
