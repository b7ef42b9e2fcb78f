import { type Format, SchemaError } from '../../../index.js';
import { xml } from '../../../formats/xml/index.js';
import { JaxbMapping, type JaxbOptions } from './mapping.js';
import { JaxbReader } from './reader.js';
import { JaxbWriter } from './writer.js';
import { assertOptions } from '../shapes.js';

/**
 * XML as JAXB has it. By default each object sits in an `objectWrapper` with an `id`, and a repeat is
 * a wrapper with a `ref`. With `ids`, the convention is `@XmlID` and `@XmlIDREF` instead.
 */
export function jaxb(options: JaxbOptions = {}): Format {
  assertOptions('jaxb', options, ['wrapped', 'ids', 'idrefs', 'qualified']);
  if (options.ids ? options.wrapped : options.idrefs)
    throw new SchemaError('jaxb takes either wrapped, or ids with idrefs');
  return {
    mediaType: xml.mediaType,
    // With ids the document is as flat as its containment, however long a chain of references is.
    inline: !options.ids,
    declaredEncoding: xml.declaredEncoding,
    write: (wire, context) =>
      new JaxbWriter(wire, context, new JaxbMapping(options, context)).document(),
    read: (text, context) =>
      new JaxbReader(text, context, new JaxbMapping(options, context)).document(),
  };
}
