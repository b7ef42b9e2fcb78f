import type { Shape, WriteContext } from '../../index.js';
import { innermost, quote, select, unescapeKey } from '../../formats/index.js';
import { isXmlName, readXmlScalar } from '../../formats/xml/index.js';
import { Identities } from './jaxb-identities.js';
import { type JaxbMapping, type Placed, WRAPPER, xmlName } from './jaxb-mapping.js';
import { readsBack, schemaType, spell, XS, XSI } from './jaxb-scalars.js';
import { attribute, content, Output } from './output.js';
import { alternatives, ANY, isKeyed, isOpen, type List, type Struct } from './shapes.js';
import { at, type Bag, dataKeys, getOwn, isBag, type Path, refuse } from './wire.js';

/** An element that is yet to be written. */
interface Slot {
  /** Its type's, if not given. */
  readonly name: string | undefined;
  /** The namespace of the type that holds it. */
  readonly namespace: string | undefined;
  readonly declared: Shape;
  readonly path: Path;
  readonly idref?: boolean;
  /** The hint that names its items. */
  readonly item?: string;
}

const STRING: Shape = { kind: 'scalar', type: 'string' };

/** Spells wire data as JAXB would. */
export class JaxbWriter {
  readonly #out: Output;
  readonly #identities: Identities;
  readonly #prefixes = new Map<string, string>();

  constructor(
    readonly wire: unknown,
    readonly context: WriteContext,
    readonly mapping: JaxbMapping,
  ) {
    this.#out = new Output(context);
    this.#identities = new Identities(wire, mapping);
  }

  document(): string {
    const { wire, context } = this;
    const enveloped = isBag(wire) && '$root' in wire && innermost(context.shape).kind !== 'json';
    const root = {
      name: undefined,
      namespace: undefined,
      declared: context.shape,
      path: undefined,
    };
    this.#element(enveloped ? wire.$root : wire, root);
    this.#identities.assertContained();
    const prefixes = [...this.#prefixes].map(([uri, prefix]) => attribute(`xmlns:${prefix}`, uri));
    const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
    return this.#out.finish(declaration, prefixes.join(''));
  }

  #element(given: unknown, slot: Slot): void {
    const { declared, path } = slot;
    const { kind } = innermost(declared);
    if (given === null) return this.#leaf(slot, attribute(this.#qualify('nil', XSI), 'true'), '');
    if (kind === 'json' && typeof given === 'object') cannot('k.json data with parts', path);
    if (slot.idref && kind !== 'list')
      return this.#leaf(slot, '', this.#identities.refer(given, declared, path));
    const wire = isBag(given) ? this.#identities.resolve(given, path) : given;
    if (spell(wire) !== undefined) return this.#scalar(wire, slot);
    const bag = Array.isArray(wire) ? { $values: wire } : (wire as Bag);
    if (bag.$type === 'undefined') cannot('undefined', path);
    const shape = select(this.context, declared, wire);
    if (this.mapping.wraps(kind === 'struct' ? innermost(declared) : shape))
      return this.#wrapper(bag, shape as Struct, slot);

    if (!('identity' in shape) || shape.identity) this.#identities.contain(bag, path);
    if ('$value' in bag)
      return this.#scalar(bag.$value, slot, bag.$type === undefined ? undefined : shape);
    if (shape.kind === 'struct' && !isKeyed(shape)) return this.#struct(bag, shape, slot);
    if (isOpen(declared) || (bag.$type !== undefined && bag.$type !== innermost(declared).name))
      cannot('a collection or a plain object whose type is not declared', path);
    this.#out.open(this.#name(slot), '', path);
    if (isKeyed(shape)) {
      for (const key of dataKeys(bag)) {
        const name = unescapeKey(key);
        const typed = readXmlScalar(name, shape.key ?? STRING);
        this.#entry([typed, bag[key]], [shape.key ?? STRING, shape.rest], slot, at(path, name));
      }
    } else this.#items(bag.$values as unknown[], shape as List, slot);
    this.#out.close();
  }

  #scalar(wire: unknown, slot: Slot, tag?: Shape): void {
    const { declared, path } = slot;
    const text = spell(wire) ?? cannot(`a ${tag?.name} whose type is not declared`, path);
    if (!tag && (!isOpen(declared) || alternatives(declared).every(({ kind }) => kind === 'enum')))
      return this.#leaf(slot, '', bareText(wire, declared, path));
    const builtIn = isOpen(declared) && schemaType(wire, tag);
    if (builtIn && !this.mapping.typeNamed(builtIn, declared))
      return this.#leaf(
        slot,
        attribute(this.#qualify('type', XSI), this.#qualify(builtIn, XS)),
        text,
      );
    if (!tag) cannot(`xs:${builtIn} beside a type of that name`, path);
    this.#leaf(slot, this.#type(tag, slot), bareText(wire, tag, path));
  }

  #wrapper(bag: Bag, shape: Struct, slot: Slot): void {
    const namespace = slot.path ? slot.namespace : namespaceOf(slot.declared, shape);
    const name = this.#name({ ...slot, name: slot.name ?? WRAPPER, namespace });
    const { id, repeated } = this.#identities.wrap(bag, slot.path);
    if (repeated) return this.#out.leaf(name, attribute('ref', id), '', slot.path);
    this.#out.open(name, attribute('id', id), slot.path);
    this.#struct(bag, shape, { ...slot, name: undefined, namespace }, true);
    this.#out.close();
  }

  #struct(bag: Bag, shape: Struct, slot: Slot, wrapped = false): void {
    const { declared, path } = slot;
    const { fields, id } = this.mapping.layout(shape);
    const namespace = namespaceOf(declared, shape) ?? slot.namespace;
    const open = isOpen(declared);
    const typed = shape.class && (open || shape.name !== innermost(declared).name);
    const type = typed ? this.#type(shape, slot) : '';
    if (!shape.class && innermost(declared).kind === 'any')
      cannot('a plain object whose type is not declared', path);
    const own = xmlName(open ? shape : declared) ?? (path ? 'item' : 'value');
    const name = slot.name
      ? this.#name(slot)
      : this.#name({ ...slot, name: own, namespace }, wrapped);
    if (id) this.#identities.identify(bag, id, path);

    let attributes = open && !slot.name ? '' : type;
    let text = '';
    const children: [unknown, Slot][] = [];
    for (const placed of fields) {
      const { field, place, idref } = placed;
      const value = getOwn(bag, field.name);
      if (value === undefined) continue;
      const child = {
        name: placed.name,
        namespace,
        declared: field.shape,
        idref,
        item: field.xml?.item,
        path: at(path, field.name),
      };
      if (place === 'element') children.push([value, child]);
      else if (place === 'unwrapped') {
        for (const [index, item] of this.#bareItems(value, placed, child.path).entries())
          children.push([
            item,
            { ...child, declared: placed.item!, item: undefined, path: at(child.path, index) },
          ]);
      } else {
        const spelt = this.#inPlace(value, placed, child.path);
        if (place === 'text') text = content(spelt!, child.path);
        else if (spelt !== undefined) attributes += attribute(placed.name, spelt, child.path);
      }
    }
    const keys = new Set(shape.rest && fields.map(({ field }) => field.name));
    for (const key of shape.rest ? dataKeys(bag).filter((each) => !keys.has(each)) : []) {
      if (!isXmlName(key) || key === WRAPPER || this.mapping.layout(shape).byName.has(key) || text)
        cannot(`an element for the key ${quote(key)}`, path);
      children.push([
        bag[key],
        { name: key, namespace, declared: shape.rest ?? ANY, path: at(path, key) },
      ]);
    }
    if (text) return this.#out.leaf(name, attributes, text, path);
    this.#out.open(name, attributes, path);
    for (const [value, child] of children) this.#element(value, child);
    this.#out.close();
  }

  /** The text of an attribute or of the parent, or nothing if the attribute is left out. */
  #inPlace(wire: unknown, placed: Placed, path: Path): string | undefined {
    const { field, place, idref, item } = placed;
    if (item) {
      const items = this.#bareItems(wire, placed, path);
      return (
        items.map((each, index) => this.#identities.refer(each, item, at(path, index))).join(' ') ||
        undefined
      );
    }
    if (wire === null && place === 'attribute' && !field.optional) return undefined;
    if (wire === null)
      cannot(`null as ${place === 'text' ? 'text' : 'an optional attribute'}`, path);
    if (idref) return this.#identities.refer(wire, field.shape, path);
    if (wire === '' && place === 'text' && field.optional)
      cannot('empty text that is optional', path);
    return bareText(wire, field.shape, path);
  }

  /** The items of a list that has no element of its own. */
  #bareItems(wire: unknown, { field }: Placed, path: Path): unknown[] {
    const bag = isBag(wire) ? this.#identities.resolve(wire, path) : undefined;
    if (bag) this.#identities.contain(bag, path);
    const items = bag?.$values ?? wire;
    if (!Array.isArray(items)) cannot('an unwrapped list that is null or undefined', path);
    if (!items.length && field.optional && !field.default)
      cannot('an empty list that is both unwrapped and optional', path);
    return items;
  }

  #items(items: unknown[], { collection, items: shapes }: List, slot: Slot): void {
    items.forEach((item, index) => {
      const declared = shapes[index] ?? shapes[0];
      const path = at(slot.path, index);
      if (collection === 'map')
        return this.#entry(item as unknown[], (declared as List).items, slot, path, true);
      const name = this.mapping.itemName(slot.item, declared, !!slot.idref);
      this.#element(item, { ...slot, name, declared, path, item: undefined });
    });
  }

  #entry(
    pair: unknown[],
    shapes: readonly Shape[],
    { namespace }: Slot,
    path: Path,
    indexed = false,
  ): void {
    this.#out.open(this.#name({ name: 'entry', namespace, declared: ANY, path }), '', path);
    ['key', 'value'].forEach((name, index) => {
      // JAXB leaves a null out of an entry, and would read a nil as an empty value.
      if (pair[index] === null) return;
      this.#element(pair[index], {
        name,
        namespace,
        declared: shapes[index],
        path: indexed ? at(path, index) : path,
      });
    });
    this.#out.close();
  }

  #type(shape: Shape, { declared, namespace, path }: Slot): string {
    const name = xmlName(shape)!;
    if (this.mapping.typeNamed(name, declared)?.name !== shape.name)
      cannot(`a ${shape.name} whose type is not declared`, path);
    const uri =
      shape.xml?.namespace ??
      (this.mapping.options.qualified ? (namespaceOf(declared, shape) ?? namespace) : undefined);
    return attribute(this.#qualify('type', XSI), this.#qualify(name, uri));
  }

  #leaf(slot: Slot, attributes: string, text: string): void {
    this.#out.leaf(this.#name(slot), attributes, content(text, slot.path), slot.path);
  }

  #name({ name, namespace, declared, path }: Slot, wrapped = false): string {
    const local = name ?? (path ? 'item' : (xmlName(declared) ?? 'value'));
    const qualified = this.mapping.options.qualified || !(path || wrapped);
    return this.#qualify(
      local,
      qualified ? (namespace ?? (path ? undefined : declared.xml?.namespace)) : undefined,
    );
  }

  #qualify(name: string, uri: string | undefined): string {
    if (!uri) return name;
    if (!this.#prefixes.has(uri))
      this.#prefixes.set(
        uri,
        uri === XSI ? 'xsi' : uri === XS ? 'xs' : `ns${this.#prefixes.size + 2}`,
      );
    return `${this.#prefixes.get(uri)}:${name}`;
  }
}

function namespaceOf(declared: Shape, shape: Shape): string | undefined {
  return shape.xml?.namespace ?? declared.xml?.namespace ?? innermost(declared).xml?.namespace;
}

function cannot(what: string, path: Path): never {
  return refuse(path, 'unsupported_value', `JAXB cannot express ${what}`);
}

function bareText(wire: unknown, declared: Shape, path: Path): string {
  const text = spell(wire);
  if (text !== undefined && readsBack(text, wire, declared)) return text;
  return cannot('this value as text that reads back as it', path);
}
