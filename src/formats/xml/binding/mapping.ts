import { SchemaError } from '../../../errors.js';
import { innermost, isScalar } from '../../../shapes/inspect.js';
import { unescapeKey } from '../../../shapes/keys.js';
import type { Description, FieldShape, Shape, StructShape } from '../../../shapes/shape.js';
import { isPortableName } from '../characters.js';
import { KNOTWORK, XML, XSI } from '../namespaces.js';
import { type Choice, choicesIn } from './choices.js';
import type { Entry, Layout, Placed, Step } from './layout.js';
import { namespacesOf, planOf } from './plan.js';

/** The registry, without the type of any one call. */
export type Types = Omit<Description, 'shape'>;

/** Keeps what `make` gives for as long as a serializer has the same codecs under the same view. */
export function perRegistry<T>(make: (types: Types) => T): (types: Types) => T {
  const made = new WeakMap<object, T>();
  return ({ named, subtype, registered }) => {
    if (!made.has(registered)) made.set(registered, make({ named, subtype, registered }));
    return made.get(registered)!;
  };
}

/**
 * Works out from the codecs' hints which elements and attributes a type's fields are. Hints that
 * contradict each other or their type are a `SchemaError`. A dialect overrides what it names otherwise.
 */
export class Mapping {
  /** Whether a field is also read from the other of attribute and element, by its key, and from any namespace. */
  readonly loose: boolean = true;
  /** Whether a field that is absent may be null or an empty list, as other programs leave those out. */
  readonly omitsNull: boolean = false;
  /** The namespace of the convention's own containers, which says nothing of the types inside them. */
  readonly containers: string | undefined = undefined;
  protected readonly dialect: string = 'XML';
  readonly #layouts = new WeakMap<Shape, Layout>();
  readonly #choices = new WeakMap<Shape, readonly Choice[]>();
  readonly #names = new WeakMap<Shape, string>();

  constructor(readonly types: Types) {}

  layout(shape: StructShape): Layout {
    let layout = this.#layouts.get(shape);
    if (!layout) this.#layouts.set(shape, (layout = this.#lay(shape)));
    return layout;
  }

  /** All the types that may stand where one is declared. */
  choices(declared: Shape): readonly Choice[] {
    let choices = this.#choices.get(declared);
    if (!choices)
      this.#choices.set(declared, (choices = choicesIn(this.types, this.known(), declared)));
    return choices;
  }

  /** The types that a document may name. */
  protected known(): readonly Shape[] {
    return this.types.registered();
  }

  /** The name of a type's element as the root or as an item, or the empty string if it has none. */
  typeName(shape: Shape): string {
    let name = this.#names.get(shape);
    if (name !== undefined) return name;
    name =
      shape.xml?.name ??
      (shape.name === undefined ? undefined : this.derive(shape.name)) ??
      ('base' in shape ? this.typeName(shape.base) : '');
    if (!isPortableName(name)) {
      if (shape.xml?.name !== undefined)
        throw new SchemaError(`"${name}" cannot be the name of an XML element`);
      name = '';
    }
    this.#names.set(shape, name);
    return name;
  }

  /** The name in XML of a type that has no hint for it. */
  protected derive(name: string): string {
    return name;
  }

  /** The name of the element of a choice. */
  choiceName({ shape }: Choice): string {
    const form = innermost(shape);
    return (
      this.typeName(shape) ||
      (form.kind === 'scalar' ? form.type : form.kind === 'list' ? 'array' : '')
    );
  }

  protected refuse(owner: Shape, property: string, reason: string): never {
    throw new SchemaError(`In ${this.dialect}, ${owner.name ?? 'object'}.${property} ${reason}`);
  }

  /** Where a field goes. */
  protected place(field: FieldShape, owner: StructShape): Placed {
    const hints = field.xml ?? {};
    const { attribute, text, item, choice = false, list = false, raw = false, unknown } = hints;
    const plan = planOf(field.shape);
    const { form } = plan;
    const key = unescapeKey(field.name);
    const refuse = (reason: string): never => this.refuse(owner, field.property, reason);
    const isList = form.kind === 'list';
    const holdsText = (shape: Shape): boolean =>
      (shape = innermost(shape)).kind === 'scalar' && shape.type === 'string';
    if ([attribute, text, hints.unwrapped || choice, unknown].filter(Boolean).length > 1)
      refuse('can only be in one place');
    if ((attribute || text) && (form.kind === 'struct' || (isList && !list)))
      refuse('has parts, so it needs an element');
    if (
      ((hints.unwrapped || list || unknown) && !isList) ||
      (item && !isList && !(form.kind === 'struct' && form.rest))
    )
      refuse('is not a list');
    if (
      list &&
      (hints.unwrapped ||
        choice ||
        (isList && !form.items.every((each) => isScalar(each) || innermost(each).kind === 'union')))
    )
      refuse('cannot be a list in text, since its items need elements');
    if (
      raw &&
      (attribute || list || choice || !holdsText(hints.unwrapped && isList ? form.items[0] : form))
    )
      refuse('cannot be raw, which is for a string in an element');
    if (unknown && isList && (form.collection !== 'array' || !holdsText(form.items[0])))
      refuse('keeps unknown elements, so it is an array of strings');
    if ((choice || raw) && isList && form.collection !== 'array' && form.collection !== 'set')
      refuse(`cannot be a ${form.collection}, since its items are not all of one type`);
    if (
      attribute &&
      namespacesOf(hints.namespace)?.some((uri) => isMetadata(hints.name ?? field.name, uri))
    )
      refuse('has the name of an attribute that says what an element is');
    if (choice && (plan.relation ?? (isList && plan.item(0).relation)))
      refuse('is a relation, whose key has no type to name an element for');
    if (item !== undefined && !isPortableName(item)) refuse(`cannot name its items "${item}"`);
    if (hints.name !== undefined && !isPortableName(hints.name) && !isReserved(hints.name))
      refuse(`cannot be named "${hints.name}". A namespace has a hint of its own.`);

    const own = hints.name ?? key;
    const reserved = !!attribute && isReserved(own);
    const unwrapped = isList && (hints.unwrapped ?? choice) && !unknown;
    const name = reserved ? own.slice('xml:'.length) : unwrapped ? (item ?? own) : own;
    const portable = isPortableName(name) && !((attribute || unwrapped) && name === 'xmlns');
    return {
      field,
      plan,
      key,
      name,
      portable,
      namespaces: reserved ? [XML] : namespacesOf(hints.namespace),
      place: text ? 'text' : unknown ? 'unknown' : attribute && portable ? 'attribute' : 'element',
      unwrapped: unwrapped && (portable || choice),
      item,
      choice,
      list,
      raw,
      idref: false,
    };
  }

  /** A type's fields, in the order in which they are written. */
  protected arrange(shape: StructShape): Placed[] {
    return shape.fields.map((field) => this.place(field, shape));
  }

  /** The names of elements that a field is read from besides its own, unless another field has them. */
  protected otherNames({ key }: Placed, _all: readonly Placed[]): readonly string[] {
    return this.loose ? [key] : [];
  }

  #lay(shape: StructShape): Layout {
    const fields = this.arrange(shape);
    const [elements, attributes] = [new Map<string, Entry[]>(), new Map<string, Entry[]>()];
    const byKey = new Map<string, Entry>();
    const children = fields.filter(({ place }) => place === 'element' || place === 'unknown');
    const entryOf = (placed: Placed, key: string, more?: Partial<Entry>): Entry => {
      const { namespaces } = placed;
      return {
        placed,
        index: children.indexOf(placed),
        key,
        namespaces,
        choice: undefined,
        whole: false,
        ...more,
      };
    };
    const file = (name: string, entry: Entry): void => {
      const table = entry.placed.place === 'attribute' ? attributes : elements;
      const others = table.get(name) ?? [];
      if (others.some((other) => overlap(other, entry, table === attributes)))
        this.refuse(
          shape,
          entry.placed.field.property,
          `shares the name "${name}" with another field`,
        );
      table.set(name, entry.namespaces ? [entry, ...others] : [...others, entry]);
    };

    for (const placed of fields) {
      const { field, place, name, choice, unwrapped, plan } = placed;
      for (const key of [field.name, ...field.aliases])
        byKey.set(unescapeKey(key), entryOf(placed, key));
      if (place === 'text' || place === 'unknown') continue;
      for (const alias of field.aliases)
        if (unescapeKey(alias) !== name) file(unescapeKey(alias), entryOf(placed, alias));
      if (!choice || (plan.form.kind === 'list' && !unwrapped))
        file(name, entryOf(placed, field.name));
      else {
        for (const each of this.choices(unwrapped ? plan.item(0).declared : field.shape)) {
          if (each.shape.kind === 'struct' && each.shape.abstract) continue;
          const named =
            this.choiceName(each) ||
            this.refuse(shape, field.property, 'is a choice, so each of its types needs a name');
          file(
            named,
            entryOf(placed, field.name, {
              choice: each,
              namespaces: each.namespaces ?? placed.namespaces,
            }),
          );
        }
      }
    }
    for (const placed of children) {
      if (placed.place === 'unknown') continue;
      for (const name of this.otherNames(placed, fields)) {
        const entry = entryOf(
          name === placed.key ? placed : { ...placed, unwrapped: true },
          placed.field.name,
        );
        if (!elements.has(name))
          elements.set(name, [{ ...entry, index: children.indexOf(placed), whole: placed.choice }]);
      }
    }

    const [text, unknown] = (['text', 'unknown'] as const).map((place) => {
      const [first, second] = fields.filter((each) => each.place === place);
      return second
        ? this.refuse(shape, second.field.property, `is a second ${place} field`)
        : first;
    });
    if (text?.raw && children.length)
      this.refuse(
        shape,
        text.field.property,
        'is all the markup, so every other field must be an attribute',
      );
    return {
      fields,
      steps: children.map((placed) => stepOf(placed, elements.get(placed.name))),
      inline: fields.filter((placed) => !children.includes(placed)),
      implied: fields.filter(
        (placed) =>
          placed.place === 'text' ||
          hasNoElement(placed) ||
          (this.omitsNull && placed.plan.admitsNull),
      ),
      text,
      unknown,
      elements,
      attributes,
      byKey,
      keys: new Set(shape.fields.map(({ name }) => name)),
      hidden: new Set([
        ...[...shape.declared].filter(
          (name) => !byKey.has(name) && !fields.some(({ field }) => field.property === name),
        ),
        ...(shape.hiddenChoices ?? []).flatMap((field) => this.#choiceNames(field)),
      ]),
    };
  }

  #choiceNames({ shape }: FieldShape): string[] {
    const plan = planOf(shape);
    const declared = plan.form.kind === 'list' ? plan.item(0).declared : shape;
    return this.choices(declared).map((choice) => this.choiceName(choice));
  }
}

/** Whether a list leaves no trace when it is empty. */
export function hasNoElement({ unwrapped, place, idref, plan }: Placed): boolean {
  return (
    unwrapped ||
    place === 'unknown' ||
    (idref && place === 'attribute' && plan.form.kind === 'list')
  );
}

function isMetadata(name: string, uri: string): boolean {
  return uri === KNOTWORK || (uri === XSI && (name === 'nil' || name === 'type'));
}

function isReserved(name: string): boolean {
  return /^xml:(lang|space|base|id)$/.test(name);
}

function overlap(one: Entry, other: Entry, isAttribute: boolean): boolean {
  const [a, b] = [one, other].map(
    ({ namespaces }) => namespaces ?? (isAttribute ? [''] : undefined),
  );
  return a && b ? a.some((uri) => b.includes(uri)) : a === b;
}

function stepOf(placed: Placed, entries: readonly Entry[] = []): Step {
  const { name, plan, portable, place, unwrapped, choice, list, raw, idref, field } = placed;
  const alone = portable && entries.length === 1 && entries[0].placed === placed;
  const ordinary = alone && place === 'element' && !(unwrapped || choice || list || raw || idref);
  return {
    placed,
    entry: alone ? entries[0] : undefined,
    ordinary,
    simple: ordinary && plan.scalar,
    inherited: field.name in Object.prototype,
    startTag: ['<', name, '>'].join(''),
    endTag: ['</', name, '>'].join(''),
    opening: ['<', name].join(''),
  };
}
