import { ANY, select } from '../../../shapes/select.js';
import type { Bag } from '../../../shapes/shape.js';
import type { ReadContext } from '../../format.js';
import type { Attribute } from '../attributes.js';
import type { Mapping } from '../binding/mapping.js';
import { Metadata } from '../binding/metadata.js';
import { type Plan, planOf } from '../binding/plan.js';
import { BindingReader } from '../binding/reader.js';
import { unarmour } from '../characters.js';
import { KNOTWORK, XSI } from '../namespaces.js';
import { readBoolean, readNumber } from '../../scalars.js';
import type { Scanner } from '../scanner.js';

const SCALARS = new Map<string, (text: string) => unknown>([
  ['number', readNumber],
  ['boolean', readBoolean],
  ['string', String],
]);

/** Reads the native format, in which our own attributes say what an element is. */
export class NativeReader extends BindingReader {
  /** What the attributes of the last start tag say, since both a field and its value ask. */
  #last = Metadata.NONE;
  #lastAttributes: readonly Attribute[] | undefined;
  #schemaType: string | undefined;

  constructor(text: string, context: ReadContext, mapping: Mapping) {
    super(text, context, mapping, false);
  }

  protected override root(): unknown {
    const { scanner } = this;
    if (!isOurs(scanner, 'graph')) return super.root();
    const { offset } = scanner;
    const roots = [];
    while (scanner.next() && roots.length < 2) {
      if (isOurs(scanner, 'defs')) this.skip();
      else roots.push(roots.length ? undefined : super.root());
    }
    if (roots.length !== 1)
      this.refuse('invalid_metadata', 'Expected one root in the graph', undefined, offset);
    return roots[0];
  }

  metadata(plan: Plan, named: boolean): Metadata {
    const { attributes, name } = this.scanner;
    if (attributes !== this.#lastAttributes) this.#sort(attributes);
    const meta = this.#last;
    const implied = this.#schemaType ?? (named ? name : undefined);
    if (
      implied === undefined ||
      implied === plan.declared.name ||
      meta.ownType ||
      meta.ref !== undefined
    )
      return meta;
    // A subclass or a member of a union is also selected by `xsi:type`, or by the name of a root or an item.
    const { form } = plan;
    if ((form.kind !== 'union' && form.kind !== 'struct') || implied === form.name) return meta;
    const actual = select(this.context, form, { $type: implied });
    const selected = actual.kind === 'struct' && actual.class && actual.name === implied;
    return selected ? Object.assign(new Metadata(), meta, { type: implied }) : meta;
  }

  #sort(attributes: readonly Attribute[]): void {
    this.#lastAttributes = attributes;
    this.#schemaType = undefined;
    if (!attributes.length) return void (this.#last = Metadata.NONE);
    const meta = (this.#last = new Metadata());
    for (const attribute of attributes) {
      const { namespace, name, value } = attribute;
      if (namespace === KNOTWORK) {
        if (name === 'ref') meta.ref = unarmour(value);
        else if (name === 'id') meta.id = unarmour(value);
        else if (name === 'type') state(meta, unarmour(value));
        else if (name === 'key') meta.key = unarmour(value);
        else if (name === 'escaped' || name === 'wrapped') meta[name] = readBoolean(value) === true;
      } else if (namespace !== XSI) (meta.data as Attribute[]).push(attribute);
      else if (name === 'nil') meta.nil = readBoolean(value) === true;
      else if (name === 'type') this.#schemaType = value.slice(value.indexOf(':') + 1);
    }
    if (meta.nil) meta.ref = undefined;
  }

  protected noteDefinition(): void {
    if (!this.scanner.attributes.length) return;
    const { id, type } = this.metadata(planOf(ANY), false);
    if (id !== undefined) this.offer(id, type);
  }

  protected override boxed(base: Plan, meta: Metadata): Bag | undefined {
    const { scanner } = this;
    const fork = scanner.fork();
    if (!fork.next() || !isOurs(fork, 'value')) return undefined;
    const { offset } = scanner;
    scanner.next();
    this.path.push('$value');
    const $value = this.value(base, false);
    this.path.pop();
    if (scanner.next())
      this.refuse('invalid_metadata', 'Expected nothing beside k:value', undefined, offset);
    return Object.assign(meta.head(), { $value });
  }

  hasFallback(): boolean {
    const fork = this.scanner.fork();
    for (; fork.next(); fork.skip()) {
      if (
        fork.attributes.some(({ namespace, name }) => namespace === KNOTWORK && name === 'wrapped')
      )
        return true;
    }
    return false;
  }
}

function state(meta: Metadata, type: string): void {
  if (type === 'array' || type === 'object') meta.form = type;
  else if (SCALARS.has(type)) meta.parse = SCALARS.get(type);
  else meta.type = type;
  if (type === 'Array') meta.form = 'array';
}

function isOurs({ name, namespace }: Scanner, local: string): boolean {
  return name === local && namespace.uri === KNOTWORK;
}
