type Tags = HTMLElementTagNameMap;

/** The element of index.html that has this tag and id. */
export function find<T extends keyof Tags>(tag: T, id: string): Tags[T] {
  return document.querySelector<Tags[T]>(`${tag}#${id}`)!;
}

/** A new element. Its text is never read as markup. */
export function create<T extends keyof Tags>(tag: T, text = '', className = ''): Tags[T] {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** Fills a list with one item for each text. */
export function fillList(id: string, texts: readonly string[]): void {
  find('ul', id).replaceChildren(...texts.map((text) => create('li', text)));
}
