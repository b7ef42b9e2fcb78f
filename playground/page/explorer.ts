import type { Details, Field, Picture } from '../protocol.js';
import { ask, Turns } from './ask.js';
import { create, find } from './dom.js';
import { Graph } from './graph.js';

/** The graph and the fields of one object. Following a reference out of the drawing draws another part. */
export class Explorer {
  readonly #graph = new Graph((id) => void this.#visit(id));
  readonly #objects = find('select', 'object');
  readonly #fields = find('dl', 'fields');
  readonly #toRoot = find('button', 'to-root');
  readonly #turns = new Turns();
  #drawn: readonly number[] = [];

  constructor() {
    this.#objects.addEventListener('change', () => void this.#visit(Number(this.#objects.value)));
    this.#toRoot.addEventListener('click', () => void this.#visit(0, true));
  }

  /** Shows a new payload from its root. */
  async show(picture: Picture): Promise<void> {
    this.#draw(picture);
    await this.#visit(0);
  }

  /** Shows nothing but a reason. */
  clear(reason: string): void {
    this.#turns.take();
    this.#draw(undefined);
    this.#list({ fields: [], more: 0 });
    find('p', 'graph-note').textContent = reason;
  }

  async #visit(id: number, redraw = !this.#drawn.includes(id)): Promise<void> {
    const lasts = this.#turns.take();
    const [picture, details] = await Promise.all([
      redraw ? ask('picture', id) : undefined,
      ask('details', id),
    ]);
    if (!lasts()) return;
    if (picture) this.#draw(picture);
    this.#graph.highlight(id);
    this.#objects.value = String(id);
    this.#list(details);
  }

  #draw(picture: Picture | undefined): void {
    this.#drawn = picture?.ids ?? [];
    this.#toRoot.hidden = !this.#drawn[0];
    this.#objects.disabled = !picture;
    this.#objects.replaceChildren(
      ...this.#drawn.map((id, n) => new Option(picture!.nodes[n].slice(0, 2).join(' · '), `${id}`)),
    );
    find('p', 'graph-note').textContent = picture ? summaryOf(picture) : '';
    this.#graph.draw(picture);
  }

  #list({ fields, more }: Details): void {
    const hadFocus = this.#fields.contains(document.activeElement);
    this.#fields.replaceChildren(
      ...fields.flatMap((field) => [create('dt', field.label), this.#valueOf(field)]),
    );
    this.#fields.parentElement!.scrollTop = 0;
    if (hadFocus) this.#fields.focus({ preventScroll: true });
    find('p', 'fields-note').textContent = more ? `${count(more, 'more field')} not listed.` : '';
  }

  #valueOf({ text, to, closesCycle }: Field): HTMLElement {
    if (to === undefined) return create('dd', text);
    const link = closesCycle ? create('button', `${text} ↺`, 'cycle') : create('button', text);
    link.addEventListener('click', () => void this.#visit(to));
    const value = create('dd');
    value.append(link);
    return value;
  }
}

function summaryOf({ nodes, edges, note }: Picture): string {
  if (note) return `${note}. Follow a reference under Fields to draw another part.`;
  const closing = edges.filter(({ closesCycle }) => closesCycle).length;
  const cycles = closing ? `, with ${closing} closing a cycle` : '';
  return `${count(nodes.length, 'object')} and ${count(edges.length, 'reference')}${cycles}. Click an object for its fields.`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}
