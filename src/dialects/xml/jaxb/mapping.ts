import { innermost } from '../../../formats/index.js';
import type { Description, FieldShape, Shape, StructShape } from '../../../index.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import { planOf } from '../../../formats/xml/binding/plan.js';
import { namedTypes } from '../../common/named-types.js';
import { ForeignMapping } from '../foreign/mapping.js';
import { alternatives, isField, isKeyed, PerType } from '../shapes.js';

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

/** Joins the options and the codecs' hints, for one call. */
export class JaxbMapping extends ForeignMapping {
  override readonly loose = true;
  protected override readonly dialect = 'JAXB';
  readonly #reached: Shape[];
  readonly #wrapped: PerType<true> | undefined;
  readonly #ids: PerType<string>;
  readonly #idrefs: PerType<Readonly<Record<string, string>>>;
  readonly #idFields = new Map<Shape, Placed | undefined>();

  constructor(
    readonly options: JaxbOptions,
    types: Description,
  ) {
    super(types);
    const reached = (this.#reached = namedTypes(types));
    const { wrapped, ids = {}, idrefs = {} } = options;
    const listed = wrapped && Object.fromEntries(wrapped.map((name) => [name, true as const]));
    this.#wrapped = listed && new PerType('wrapped', listed, reached);
    this.#ids = new PerType('ids', ids, reached);
    this.#idrefs = new PerType('idrefs', idrefs, reached);
  }

  protected override known(): readonly Shape[] {
    return this.#reached.filter((shape) => this.types.named(shape.name!) === shape);
  }

  protected override derive(name: string): string {
    return name.replace(/^[A-Z]+(?=[A-Z][a-z])|^[A-Z]+/, (word) => word.toLowerCase());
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
    return hint === undefined || hint === this.typeName(item) ? WRAPPER : hint;
  }

  /** The `@XmlID` field of a type, if it has one. */
  idField(shape: StructShape): Placed | undefined {
    if (!this.#idFields.has(shape)) {
      const [name] = this.#ids.of(shape);
      const found = this.layout(shape).fields.find(({ field }) => isField(field, name));
      if (name !== undefined && found?.plan.form.kind !== 'scalar')
        this.refuse(
          shape,
          name,
          'is not a field with a string or a number, so it cannot be the id',
        );
      this.#idFields.set(shape, found);
    }
    return this.#idFields.get(shape);
  }

  /** The names under which an `@XmlID` may stand. */
  idNames(): string[] {
    const fields = this.#reached.flatMap((shape) =>
      shape.kind === 'struct' && this.#ids.of(shape).length ? this.idField(shape)! : [],
    );
    return [...new Set(fields.map(({ name }) => name))];
  }

  protected override place(field: FieldShape, owner: StructShape): Placed {
    const refuse = (reason: string): never => this.refuse(owner, field.property, reason);
    const idrefs = this.#idrefs.of(owner).flatMap((each) => Object.entries(each));
    const option = idrefs.find(([name]) => isField(field, name))?.[1];
    const { form } = planOf(field.shape);
    const item = itemOf(field.shape);
    const objects = alternatives(item ?? form).some(
      ({ kind }) => kind === 'struct' || kind === 'any',
    );
    const attribute = option ? option === 'attribute' : field.xml?.attribute;
    const parts = form.kind === 'list' || form.kind === 'struct';
    const idref = !!option || (!!attribute && parts && objects && !!this.options.ids);
    if (option && option !== 'attribute' && option !== 'element')
      refuse(`is written as an 'attribute' or an 'element'`);
    if (idref && !objects) refuse('holds no objects, so it cannot be an IDREF');
    if (field.xml?.unwrapped && !item)
      refuse('is not an array or a Set, so it cannot be unwrapped');
    const inAttribute = idref && attribute;
    const xml = idref
      ? { ...field.xml, attribute: false, unwrapped: !attribute && field.xml?.unwrapped }
      : field.xml;
    const placed = super.place({ ...field, xml }, owner);
    const name =
      placed.unwrapped && !placed.choice ? this.itemName(placed.item, item!, idref) : undefined;
    return {
      ...placed,
      field,
      idref,
      name: name ?? placed.name,
      place: inAttribute ? 'attribute' : placed.place,
    };
  }

  protected override arrange(shape: StructShape): Placed[] {
    const fields = super.arrange(shape);
    const text = fields.find(({ place }) => place === 'text');
    if (text && fields.some((each) => each !== text && each.place !== 'attribute'))
      this.refuse(shape, text.field.property, 'is text, so every other field must be an attribute');
    const anonymous = fields.filter(({ name, unwrapped }) => name === WRAPPER && unwrapped);
    if (anonymous.length < 2) return fields;
    return fields.map((each) =>
      anonymous.includes(each)
        ? { ...each, name: each.item ?? each.field.xml?.name ?? each.key }
        : each,
    );
  }

  /** The only list that can hold wrappers takes those that stand directly in its owner. */
  protected override otherNames(placed: Placed, all: readonly Placed[]): readonly string[] {
    const [sole, second] = all.filter(
      ({ field }) => itemOf(field.shape) && this.mayWrap(itemOf(field.shape)!),
    );
    return sole === placed && !second ? [placed.key, WRAPPER] : [placed.key];
  }
}

/** The type of the items of an array or a Set. */
function itemOf(declared: Shape): Shape | undefined {
  const form = innermost(declared);
  return form.kind === 'list' && ['array', 'set'].includes(form.collection)
    ? form.items[0]
    : undefined;
}
