import { definitionRank, innermost } from '../../shapes/inspect.js';
import { isBag } from '../../shapes/keys.js';
import { ANY, select } from '../../shapes/select.js';
import type { Bag, Shape } from '../../shapes/shape.js';
import type { WriteContext } from '../format.js';
import { Markup } from './markup.js';
import { isBlank } from './characters.js';
import { type Child, Children } from './children.js';
import { isOpen } from './layout.js';
import { readsBack, spellScalar } from './scalars.js';

const CHUNK_LENGTH = 8192;

/** An element whose start tag has been written. */
interface Open {
  readonly children: readonly (Child | string)[];
  next: number;
  /** The line break and indentation before each child. */
  readonly indent: string;
  readonly namespace: string;
  readonly end: string;
}

/** Spells wire data as an XML document. */
export function writeXml(wire: unknown, context: WriteContext): string {
  return new XmlWriter(context).document(wire);
}

class XmlWriter {
  /** A self-describing document states every JSON type and uses no field hints, so it needs no codecs. */
  readonly #explicit: boolean;
  readonly #markup = new Markup();
  readonly #children: Children;
  /** The shapes that refer to each definition in `$defs`. */
  readonly #uses = new Map<unknown, Set<Shape>>();
  readonly #open: Open[] = [];
  readonly #chunks: string[] = [];

  constructor(readonly context: WriteContext) {
    this.#explicit = context.shape.kind === 'any';
    this.#children = new Children(context, this.#markup, this.#explicit);
  }

  document(wire: unknown): string {
    const { shape } = this.context;
    const chunks = this.#chunks;
    if (isBag(wire) && '$root' in wire && innermost(shape).kind !== 'json') this.#envelope(wire);
    else this.#tree(wire, shape, 'value', this.#line(0));
    chunks[0] = this.#markup.declare(chunks[0].trimStart());
    return chunks.join('');
  }

  #line(depth: number): string {
    return this.context.pretty ? `\n${'  '.repeat(depth)}` : '';
  }

  #envelope(wire: Bag): void {
    const defs = wire.$defs as Bag[];
    for (const def of defs) this.#uses.set(def.$id, new Set());
    this.#chunks.push(`<${this.#markup.ours('graph')}>`);
    this.#tree(wire.$root, this.context.shape, 'value', this.#line(1));
    this.#chunks.push(`${this.#line(1)}<k:defs>`);
    for (const def of defs) {
      const rank = (use: Shape): number => definitionRank(use, def.$type);
      const [declared = ANY] = [...this.#uses.get(def.$id)!].sort((a, b) => rank(a) - rank(b));
      this.#tree(def, declared, 'item', this.#line(2));
    }
    this.#chunks.push(`${this.#line(1)}</k:defs>${this.#line(0)}</k:graph>`);
  }

  /** Writes an element and all that is in it. The stack is our own, so depth is no concern. */
  #tree(wire: unknown, declared: Shape, fallback: string, indent: string): void {
    const open = this.#open;
    const children = [this.#children.named(wire, declared, fallback)];
    open.push({ children, next: 0, indent, namespace: '', end: '' });
    let text = '';
    while (open.length) {
      const parent = open[open.length - 1];
      if (parent.next === parent.children.length) text += open.pop()!.end;
      else {
        const child = parent.children[parent.next++];
        text += parent.indent + (typeof child === 'string' ? child : this.#start(child, parent));
      }
      if (text.length > CHUNK_LENGTH || !open.length) {
        // Reading a character joins the pieces, which can then be collected while they are young.
        text.charCodeAt(0);
        this.#chunks.push(text);
        text = '';
      }
    }
  }

  /** A whole element, or the start of one that it leaves open. */
  #start(child: Child, parent: Open): string {
    const { name, wire, declared, namespace = parent.namespace } = child;
    const markup = this.#markup;
    let attributes =
      namespace === parent.namespace
        ? child.attributes
        : markup.attribute('xmlns', namespace) + child.attributes;
    if (typeof wire === 'string') return markup.leaf(name, attributes, wire);
    if (wire === null) return markup.leaf(name, attributes + markup.nil(), '');
    if (typeof wire !== 'object') {
      const text = spellScalar(wire);
      if (this.#explicit || (declared.kind !== 'scalar' && !readsBack(text, wire, declared))) {
        attributes += markup.meta('type', typeof wire === 'boolean' ? 'boolean' : 'number');
      }
      return markup.leaf(name, attributes, text);
    }

    const bag = wire as Bag;
    if (bag.$ref !== undefined && innermost(declared).kind !== 'json') {
      this.#uses.get(bag.$ref)?.add(referrer(declared));
      return markup.leaf(name, attributes + markup.meta('ref', bag.$ref), '');
    }
    const stated = this.#explicit || isOpen(declared);
    const shape = select(this.context, declared, wire);
    const { $id, $type, $value, $values } = Array.isArray(wire)
      ? ({ $values: wire } as Bag)
      : shape.kind === 'json'
        ? ({} as Bag)
        : bag;
    if ($type === 'number') {
      return markup.leaf(
        name,
        attributes + markup.meta('type', stated && $type),
        spellScalar($value),
      );
    }
    attributes +=
      markup.meta('id', $id) + markup.meta('type', $type ?? (stated && $values && 'array'));

    let children: (Child | string)[];
    let text = '';
    if ($values) children = this.#children.ofList($values as unknown[], shape, child.item);
    else if ($value === undefined) {
      const parts = this.#children.ofStruct(bag, shape);
      ({ children, text } = parts);
      attributes += parts.attributes;
      // Without children it would pass for a string.
      if (stated && $type === undefined && !children.length)
        attributes += markup.meta('type', 'object');
    } else if (typeof $value === 'string' && !isBlank($value))
      return markup.leaf(name, attributes, $value);
    else children = [this.#children.ofWrapper($value, shape)];

    if (!children.length) return markup.leaf(name, attributes, text);
    // Indentation would become part of the text.
    const outer = text ? '' : parent.indent;
    this.#open.push({
      children,
      next: 0,
      indent: outer && `${outer}  `,
      namespace,
      end: `${outer}</${name}>`,
    });
    return markup.start(name, attributes, text);
  }
}

/** The shape that meets a reference where `declared` is expected, as the engine has it. */
function referrer(declared: Shape): Shape {
  const boxed = declared.kind === 'convert' && innermost(declared).kind === 'scalar';
  return 'base' in declared && !boxed ? referrer(declared.base) : declared;
}
