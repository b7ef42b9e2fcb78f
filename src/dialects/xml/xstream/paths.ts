import type { XmlElement } from '../../../formats/xml/index.js';

/** The references of a document, by the offsets of their elements and of those that they refer to. */
export interface Links {
  /** Each is the id of a target, or the reference as it is if that leads nowhere. */
  readonly references: ReadonlyMap<number, string>;
  readonly targets: ReadonlySet<number>;
}

function attribute({ attributes }: XmlElement, wanted: string): string | undefined {
  return attributes.find(({ name, namespace }) => name === wanted && !namespace)?.value;
}

/** Follows each reference, whether it is an id or a path. A path can lead anywhere, so this needs the tree. */
export function linksOf(root: XmlElement): Links {
  const document = { children: [root] } as unknown as XmlElement;
  const parents = new Map<XmlElement, XmlElement>([[root, document]]);
  const byId = new Map<string | undefined, XmlElement>();
  for (const element of parents.keys()) {
    if (!byId.has(attribute(element, 'id'))) byId.set(attribute(element, 'id'), element);
    for (const child of element.children) parents.set(child, element);
  }
  const byName = new Map<XmlElement, Map<string, XmlElement[]>>();

  function step(from: XmlElement | undefined, part: string): XmlElement | undefined {
    if (!from || part === '.' || !part) return from;
    if (part === '..') return parents.get(from);
    let named = byName.get(from);
    if (!named) {
      byName.set(from, (named = new Map<string, XmlElement[]>()));
      for (const child of from.children) {
        if (!named.has(child.name)) named.set(child.name, []);
        named.get(child.name)!.push(child);
      }
    }
    const [, name, position = 1] = /^([^[]*)(?:\[(\d+)\])?$/.exec(part) ?? [];
    return named.get(name)?.[+position - 1];
  }

  const links = { references: new Map<number, string>(), targets: new Set<number>() };
  for (const element of parents.keys()) {
    const reference = attribute(element, 'reference');
    if (reference === undefined) continue;
    const isPath = /^[./]/.test(reference);
    const target = isPath
      ? reference.split('/').reduce(step, reference[0] === '/' ? document : element)
      : byId.get(reference);
    const found = target && target !== document;
    if (found) links.targets.add(target.offset);
    links.references.set(
      element.offset,
      found ? idAt(target.offset) : reference.replace(/^@/, ' @'),
    );
  }
  return links;
}

/** The id of the element at an offset. */
export function idAt(offset: number): string {
  return `@${offset}`;
}

/** The path from one element to another, given the steps from the root to each. */
export function relativePath(from: readonly string[], to: readonly string[]): string {
  let common = 0;
  while (common < to.length && from[common] === to[common]) common++;
  return [...from.slice(common).map(() => '..'), ...to.slice(common)].join('/');
}
