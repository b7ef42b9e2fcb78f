import type { FieldShape, StructShape } from '../../../index.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import { ForeignMapping } from '../foreign/mapping.js';

/** XStream's aliases of Java's scalars, by the nearest types of XML Schema. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ['string', 'string'],
  ['boolean', 'boolean'],
  ['int', 'int'],
  ['long', 'long'],
  ['short', 'short'],
  ['byte', 'byte'],
  ['double', 'double'],
  ['float', 'float'],
  ['integer', 'big-int'],
  ['decimal', 'big-decimal'],
  ['dateTime', 'date'],
  ['date', 'local-date'],
  ['localDateTime', 'local-date-time'],
  ['base64Binary', 'byte-array'],
  ['guid', 'uuid'],
]);

/** XStream doubles each underscore in a name, since it writes `$` as `_-`. */
function escaped(name: string): string {
  return name.replace(/[_$]/g, (char) => (char === '_' ? '__' : '_-'));
}

export class XStreamMapping extends ForeignMapping {
  protected override place(field: FieldShape, owner: StructShape): Placed {
    const name = field.xml?.name ?? (/^xml:/.test(field.name) ? field.name : escaped(field.name));
    return super.place({ ...field, xml: { ...field.xml, name } }, owner);
  }

  /** A class is also read from its name in any package, and from an alias in lower case. */
  protected override nameKey(name: string): string {
    return name.replace(/^.*(\.|\$|_-)/, '').toLowerCase();
  }
}
