import { type Description, type FieldShape, SchemaError, type Shape } from '../../index.js';
import { innermost, select, unescapeKey } from '../../formats/index.js';
import { isXmlName } from '../../formats/xml/index.js';
import { namedTypes } from '../common/named-types.js';
import { alternatives, isField, isKeyed, PerType, type Struct } from './shapes.js';

/** What the Java classes' annotations say that the codecs do not. Types go by their names. */
export interface JaxbOptions {
  /** The types that sit in an `objectWrapper`. By default, every entity and `k.object`. */
  readonly wrapped?: readonly string[];
  /** The `@XmlID` field of each type. With it, nothing is wrapped. */
  readonly ids?: Readonly<Record<string, string>>;
  /** The `@XmlIDREF` fields of each type, and where each is written. Other fields contain their objects. */
  readonly idrefs?: Readonly<Record<string, Readonly<Record<string, 'attribute' | 'element'>>>>;
  /** `elementFormDefault = QUALIFIED`: fields are in their type's namespace, and not only the root. */
  readonly qualified?: boolean;
}

/** The name of a wrapper that no field names. */
export const WRAPPER = 'objectWrapper';

/** Where one field goes. */
export interface Placed {
  readonly field: FieldShape;
  /** The name of its attribute, its element, or each of its elements. */
  readonly name: string;
  readonly place: 'element' | 'attribute' | 'text' | 'unwrapped';
  readonly idref: boolean;
  /** The shape of its items, if it is an array or a Set. */
  readonly item: Shape | undefined;
}

/** Where a type's fields go. */
export interface Layout {
  readonly fields: readonly Placed[];
  readonly byName: ReadonlyMap<string, Placed>;
  readonly id: Placed | undefined;
}

/** Joins the options and the codecs' hints, for one call. */
export class JaxbMapping {
  readonly #known: Shape[];
  readonly #byXmlName = new Map<string, Shape[]>();
  readonly #wrapped: PerType<true> | undefined;
  readonly #ids: PerType<string>;
  readonly #idrefs: PerType<Readonly<Record<string, string>>>;
  readonly #layouts = new Map<Shape, Layout>();

  constructor(
    readonly options: JaxbOptions,
    readonly types: Description,
  ) {
    const known = (this.#known = namedTypes(types));
    const { wrapped, ids = {}, idrefs = {} } = options;
    const listed = wrapped && Object.fromEntries(wrapped.map((name) => [name, true as const]));
    this.#wrapped = listed && new PerType('wrapped', listed, known);
    this.#ids = new PerType('ids', ids, known);
    this.#idrefs = new PerType('idrefs', idrefs, known);
    for (const shape of known) {
      if (types.named(shape.name!) && ['Date', 'bigint'].includes(shape.name!)) continue;
      const names = [shape.name!, ...(shape.aliases ?? [])];
      for (const name of new Set([shape.xml?.name ?? '', ...names, ...names.map(decapitalize)]))
        this.#byXmlName.set(name, [...(this.#byXmlName.get(name) ?? []), shape]);
    }
  }

  /** Whether objects of a type sit in wrappers. */
  wraps(shape: Shape): boolean {
    if (this.options.ids || shape.kind !== 'struct' || !shape.identity) return false;
    return this.#wrapped ? this.#wrapped.of(shape).length > 0 : !isKeyed(shape);
  }

  /** Whether a place of this type can hold a wrapper. */
  mayWrap(declared: Shape): boolean {
    return alternatives(declared).some((shape) =>
      shape.kind === 'any' ? !this.options.ids : this.wraps(shape),
    );
  }

  /** The name of a list's items, if it does not depend on each item. */
  itemName(hint: string | undefined, item: Shape, idref: boolean): string | undefined {
    if (idref || !this.mayWrap(item) || innermost(item).kind === 'any') return hint;
    // A hint that repeats the type's name is about the element inside the wrapper.
    return hint === undefined || hint === xmlName(item) ? WRAPPER : hint;
  }

  /** The type that an `xsi:type` or an element's name stands for, if `declared` allows it. */
  typeNamed(name: string, declared: Shape): Shape | undefined {
    const fitting = (this.#byXmlName.get(name) ?? []).filter((type) => {
      if (innermost(declared).kind === 'any') return this.types.named(type.name!) === type;
      if (alternatives(declared).includes(type)) return true;
      const { name: selected } = select(this.types, declared, { $type: type.name });
      return selected === type.name;
    });
    return (
      fitting.find((type) => (type.xml?.name ?? decapitalize(type.name!)) === name) ?? fitting[0]
    );
  }

  /** The names under which an `@XmlID` may stand. */
  idNames(): string[] {
    const names = this.#known
      .filter((shape) => shape.kind === 'struct' && this.#ids.of(shape).length)
      .map((shape) => this.layout(shape as Struct).id!.name);
    return [...new Set(names)];
  }

  /** A type's layout. Hints and options that contradict the type are a `SchemaError`. */
  layout(shape: Struct): Layout {
    let layout = this.#layouts.get(shape);
    if (!layout) this.#layouts.set(shape, (layout = this.#lay(shape)));
    return layout;
  }

  #lay(shape: Struct): Layout {
    const refuse = (property: string, reason: string): never => {
      throw new SchemaError(`In JAXB, ${shape.name ?? 'object'}.${property} ${reason}`);
    };
    const idrefs = this.#idrefs.of(shape).flatMap((each) => Object.entries(each));
    let fields = shape.fields.map((field) => {
      const idref = idrefs.find(([name]) => isField(field, name))?.[1];
      return this.#place(field, idref, (reason) => refuse(field.property, reason));
    });
    const anonymous = fields.filter(({ name, place }) => name === WRAPPER && place === 'unwrapped');
    if (anonymous.length > 1) {
      fields = fields.map((each) =>
        anonymous.includes(each)
          ? { ...each, name: each.field.xml?.item ?? unescapeKey(each.field.name) }
          : each,
      );
    }

    const byName = new Map<string, Placed>();
    for (const each of fields) {
      const { name, aliases, property } = each.field;
      if (
        !isXmlName(each.name)
          ? !/^xml:(lang|space|base|id)$/.test(each.name) || each.place !== 'attribute'
          : each.name === 'xmlns'
      )
        refuse(property, `cannot be named "${each.name}"`);
      if (each.place === 'text' && fields.some((one) => one !== each && one.place !== 'attribute'))
        refuse(property, 'is text, so every other field must be an attribute');
      for (const spelling of new Set([each.name, ...[name, ...aliases].map(unescapeKey)])) {
        if (byName.has(spelling))
          refuse(property, `shares the name "${spelling}" with another field`);
        byName.set(spelling, each);
      }
    }
    const [sole, second] = fields.filter(({ item }) => item && this.mayWrap(item));
    if (sole && !second && !byName.has(WRAPPER))
      byName.set(WRAPPER, { ...sole, name: WRAPPER, place: 'unwrapped' });

    const [idName] = this.#ids.of(shape);
    const id = fields.find(({ field }) => isField(field, idName));
    if (idName !== undefined && innermost(id?.field.shape ?? shape).kind !== 'scalar')
      refuse(idName, 'is not a field with a string or a number, so it cannot be the id');
    return { fields, byName, id };
  }

  #place(field: FieldShape, option: string | undefined, refuse: (reason: string) => never): Placed {
    const { text, unwrapped, item: hint, attribute: hinted } = field.xml ?? {};
    const shape = innermost(field.shape);
    const listed = shape.kind === 'list' && ['array', 'set'].includes(shape.collection);
    const item = listed ? shape.items[0] : undefined;
    const objects = alternatives(item ?? shape).some(
      ({ kind }) => kind === 'struct' || kind === 'any',
    );
    const parts = shape.kind === 'list' || shape.kind === 'struct';
    const attribute = option ? option === 'attribute' : hinted;
    const idref = !!option || (!!attribute && parts && objects && !!this.options.ids);
    if (option && option !== 'attribute' && option !== 'element')
      refuse(`is written as an 'attribute' or an 'element'`);
    if (idref && !objects) refuse('holds no objects, so it cannot be an IDREF');
    if ((attribute || text) && parts && !idref) refuse('has parts, so it needs an element');
    if (unwrapped && !listed) refuse('is not an array or a Set, so it cannot be unwrapped');
    if (hint && shape.kind !== 'list') refuse('is not a list');
    if (hint !== undefined && !isXmlName(hint)) refuse(`cannot name its items "${hint}"`);
    const place = attribute ? 'attribute' : text ? 'text' : unwrapped ? 'unwrapped' : 'element';
    const name = place === 'unwrapped' ? this.itemName(hint, item!, idref) : undefined;
    return { field, name: name ?? unescapeKey(field.name), place, idref, item };
  }
}

/** A type's name in XML: its hint, or else what JAXB derives from the name of a class. */
export function xmlName(shape: Shape): string | undefined {
  const name = shape.xml?.name ?? (shape.name && decapitalize(shape.name));
  if (name === undefined) return 'base' in shape ? xmlName(shape.base) : undefined;
  if (isXmlName(name)) return name;
  throw new SchemaError(`"${name}" cannot be the name of an XML element. Set xml.name.`);
}

function decapitalize(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z])|^[A-Z]+/, (word) => word.toLowerCase());
}
