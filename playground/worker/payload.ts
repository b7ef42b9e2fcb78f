import { convert } from '#package/cli/convert.js';
import { cut } from '#package/cli/draw.js';
import { formatFor } from '#package/cli/formats.js';
import type { Input } from '#package/cli/input.js';
import type { Model } from '#package/cli/model.js';
import { type Node, nodesOf } from '#package/cli/picture.js';
import { any, DecodeError, EncodeError } from '#package/index.js';
import type { Conversion, Details, Field, Picture } from '../protocol.js';

const MAX_NODES = 40;
/** Where not all can be drawn, a few items of each list say more than many items of the first. */
const BREADTH = 6;
const MAX_FIELDS = 200;
const MAX_TEXT = 1000;

/** A valid payload. It stays in the worker, and the page gets only as much of it as can be shown. */
export class Payload {
  readonly #input: Input;
  readonly #model: Model;
  readonly #nodes: Node[];
  readonly #ids: Map<Node, number>;
  readonly #scalars = new Map<Node, [label: string, value: unknown][]>();

  constructor(input: Input, model: Model) {
    this.#input = input;
    this.#model = model;
    const types = model.serializer.describe(any);
    this.#nodes = nodesOf(input.document.wire, types, (owner, label, value) => {
      if (!this.#scalars.has(owner)) this.#scalars.set(owner, []);
      this.#scalars.get(owner)!.push([label, value]);
    });
    this.#ids = new Map(this.#nodes.map((node, id) => [node, id]));
  }

  /** The objects nearest the one numbered `start`. */
  picture(start: number): Picture {
    const nodes = this.#nodes;
    const breadth = nodes.length > MAX_NODES ? BREADTH : Infinity;
    const { sources, ...drawing } = cut(nodes, MAX_NODES, { start: nodes[start], breadth });
    return { ...drawing, ids: sources.map((node) => this.#ids.get(node)!) };
  }

  /** An object's scalars, and then its references. */
  details(id: number): Details {
    const node = this.#nodes[id];
    const scalars = this.#scalars.get(node) ?? [];
    const fields: Field[] = [
      ...scalars
        .slice(0, MAX_FIELDS)
        .map(([label, value]) => ({ label: shorten(label), text: spell(value) })),
      ...node.edges.slice(0, MAX_FIELDS).map(({ label, to, closesCycle }) => ({
        label: shorten(label),
        text: shorten(to.title),
        to: this.#ids.get(to),
        closesCycle,
      })),
    ];
    return { fields, more: scalars.length + node.edges.length - fields.length };
  }

  /** What `knotwork convert` writes, and what it says. */
  convert(to: string, pretty: boolean): Conversion {
    const cautions: string[] = [];
    const warn = (message: string): void => void cautions.push(message);
    try {
      const target = formatFor('--to', to, {}, {});
      const text = convert(this.#input, target, this.#model, { pretty, warn });
      return { text, cautions, errors: [] };
    } catch (error) {
      if (!(error instanceof EncodeError || error instanceof DecodeError)) throw error;
      return { text: '', cautions, errors: error.issues.map(({ message }) => message) };
    }
  }
}

function spell(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(shorten(value)) : shorten(String(value));
}

function shorten(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}
