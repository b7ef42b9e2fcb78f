import type { Format } from '../../../index.js';
import { xml } from '../../../formats/xml/index.js';
import { BeansMapping, type JavaBeansOptions } from './mapping.js';
import { BeansParser } from './parse.js';
import { BeansReader } from './read.js';
import { BeansWriter } from './write.js';
import { Input } from './input.js';
import { assertOptions } from '../shapes.js';

/**
 * The documents of `java.beans.XMLEncoder`, read as data: maps, lists, sets, arrays, scalars, dates,
 * and the enums and beans that have codecs. Any other class or method is refused, and none is run.
 */
export function javaBeans(options: JavaBeansOptions = {}): Format {
  assertOptions('javaBeans', options, ['classes', 'enums', 'properties']);
  return {
    mediaType: xml.mediaType,
    inline: true,
    declaredEncoding: xml.declaredEncoding,
    write: (wire, context) =>
      new BeansWriter(wire, context, new BeansMapping(options, context)).document(),
    read(text, context) {
      const mapping = new BeansMapping(options, context);
      const input = new Input(text, context);
      return new BeansReader(input, mapping).document(new BeansParser(input, mapping).document());
    },
  };
}
