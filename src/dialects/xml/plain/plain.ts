import {
  type FieldShape,
  type Format,
  SchemaError,
  type Shape,
  type StructShape,
  type WriteContext,
} from '../../../index.js';
import { xml } from '../../../formats/xml/index.js';
import type { Layout, Placed } from '../../../formats/xml/binding/layout.js';
import { perRegistry, type Types } from '../../../formats/xml/binding/mapping.js';
import type { Plan } from '../../../formats/xml/binding/plan.js';
import type { Slot } from '../../../formats/xml/binding/writer.js';
import { XSI } from '../../../formats/xml/namespaces.js';
import { ForeignMapping } from '../foreign/mapping.js';
import { checkPrefixes, type Prefixes, usualPrefix } from '../foreign/prefixes.js';
import { ForeignReader } from '../foreign/reader.js';
import { ForeignWriter } from '../foreign/writer.js';
import { assertOptions } from '../shapes.js';
import { declaredAnywhere, mended } from './lenient.js';

/** How plain XML is spelt. */
export interface PlainXmlOptions {
  /** Maps each prefix to its URI. All are declared on the root, and `''` is the default namespace. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** Starts a document with `<?xml version="1.0" encoding="UTF-8"?>`. */
  readonly declaration?: boolean;
  /** The root's `xsi:schemaLocation`: its text, or the location for each namespace. It is never fetched. */
  readonly schemaLocation?: string | Readonly<Record<string, string>>;
  /** Also reads what feeds get wrong: bare ampersands, HTML's entities, and text before the declaration. */
  readonly lenient?: boolean;
}

/**
 * XML as a schema has it, with nothing of ours. A subclass has `xsi:type`, and null is `xsi:nil`. A shared
 * object is written again in each place, and a cycle is an error.
 */
export function plainXml(options: PlainXmlOptions = {}): Format {
  assertOptions('plainXml', options, ['prefixes', 'declaration', 'schemaLocation', 'lenient']);
  const { prefixes = {}, declaration, lenient } = options;
  checkPrefixes('plainXml', prefixes);
  if (typeof (declaration ?? false) !== 'boolean')
    throw new SchemaError('declaration is true or false');
  const mappingOf = perRegistry((types) => new PlainMapping(types, prefixes));
  return {
    mediaType: xml.mediaType,
    inline: true,
    tree: true,
    declaredEncoding: lenient ? declaredAnywhere : xml.declaredEncoding,
    write(wire, context) {
      const head = declaration
        ? `<?xml version="1.0" encoding="UTF-8"?>${context.pretty ? '\n' : ''}`
        : '';
      return head + new PlainWriter(wire, context, mappingOf(context), options).document();
    },
    read: (text, context) =>
      new PlainReader(
        lenient ? mended(text, context.limits) : text,
        context,
        mappingOf(context),
      ).document(),
  };
}

class PlainMapping extends ForeignMapping {
  protected override readonly recordsAsEntries = false;

  constructor(
    types: Types,
    readonly prefixes: Prefixes,
  ) {
    super(types);
  }

  /** A key such as `dc:creator` is in the namespace that the option gives its prefix. */
  protected override place(field: FieldShape, owner: StructShape): Placed {
    const [, prefix, name] = /^(?!xml:)([^:]+):(.+)$/.exec(field.xml?.name ?? field.name) ?? [];
    if (!name || field.xml?.text) return super.place(field, owner);
    if (!Object.hasOwn(this.prefixes, prefix))
      this.refuse(
        owner,
        field.property,
        `has the prefix "${prefix}". List it in prefixes, or give the field xml: { name, namespace }.`,
      );
    const xml = { namespace: this.prefixes[prefix], ...field.xml, name };
    return super.place({ ...field, xml }, owner);
  }
}

class PlainReader extends ForeignReader {}

class PlainWriter extends ForeignWriter {
  protected readonly dialect = 'plainXml()';
  protected override readonly typesScalars = false;

  constructor(
    wire: unknown,
    context: WriteContext,
    mapping: PlainMapping,
    readonly options: PlainXmlOptions,
  ) {
    super(wire, context, mapping, {
      given: options.prefixes,
      defaults: 'root',
      invent: (uri, count) => usualPrefix(uri, count + 1),
    });
  }

  protected override open(slot: Slot): void {
    const { out } = this;
    super.open(slot);
    const { schemaLocation: given } = this.options;
    if (out.depth > 1 || given === undefined) return;
    const text = typeof given === 'string' ? given : Object.entries(given).flat().join(' ').trim();
    const isPair = /\S\s+\S/.test(text);
    if (isPair || !slot.namespace)
      out.attribute(
        out.prefixed(isPair ? 'schemaLocation' : 'noNamespaceSchemaLocation', XSI),
        text,
      );
    else out.attribute(out.prefixed('schemaLocation', XSI), `${slot.namespace} ${text}`);
  }

  protected override item(
    wire: unknown,
    plan: Plan,
    namespace: string,
    index: number,
    list: Shape,
    placed: Placed | undefined,
  ): void {
    if (placed?.item || !this.member(wire, plan, namespace))
      super.item(wire, plan, namespace, index, list, placed);
  }

  /** Where no type is declared, an element that is repeated is read as a list. */
  protected override otherKey(
    name: string,
    wire: unknown,
    plan: Plan,
    namespace: string,
    layout: Layout,
  ): void {
    if (plan.form.kind !== 'any' || !Array.isArray(wire) || wire.length < 2 || layout.fields.length)
      return super.otherKey(name, wire, plan, namespace, layout);
    wire.forEach((item, index) => {
      this.path.push(index);
      if (Array.isArray(item)) this.cannot('a list in a list whose type is not declared');
      super.otherKey(name, item, plan, namespace, layout);
      this.path.pop();
    });
  }
}
