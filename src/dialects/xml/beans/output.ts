import type { WriteContext } from '../../../index.js';
import {
  escapeXmlAttribute,
  escapeXmlText,
  findNonXmlCharacter,
} from '../../../formats/xml/index.js';
import { type Path, refuse } from '../wire.js';

/** An XML document under construction, which stays within the limits that a reader has. */
export class Output {
  readonly #parts: string[] = [];
  readonly #open: string[] = [];
  #size = 0;
  /** Whether the last thing written is a start tag. */
  #childless = false;

  constructor(readonly context: WriteContext) {}

  /** Starts an element that holds elements. */
  open(name: string, attributes: string, path: Path): void {
    this.#start(`<${name}${attributes}>`, path, 0);
    this.#open.push(name);
    this.#childless = true;
  }

  close(): void {
    const name = this.#open.pop()!;
    if (this.#childless) this.#parts.push(`${this.#parts.pop()!.slice(0, -1)}/>`);
    else this.#parts.push(`${this.#line()}</${name}>`);
    this.#childless = false;
  }

  /** A whole element, whose content is already markup. */
  leaf(name: string, attributes: string, content: string, path: Path): void {
    const tag = content ? `<${name}${attributes}>${content}</${name}>` : `<${name}${attributes}/>`;
    this.#start(tag, path, +content.includes('<'));
    this.#childless = false;
  }

  /** The document, with more attributes on its root. */
  finish(declaration: string, attributes = ''): string {
    const root = this.#parts[0];
    const end = root.search(/[ />]/);
    this.#parts[0] = root.slice(0, end) + attributes + root.slice(end);
    return declaration + this.#parts.join('');
  }

  #start(tag: string, path: Path, below: number): void {
    const { maxDepth, maxSize } = this.context.limits;
    if (this.#open.length + below > maxDepth) {
      const reason = `Expected at most ${maxDepth} levels of elements`;
      refuse(path, 'too_deep', reason, 'The limit is limits.maxDepth.');
    }
    const part = this.#line() + tag;
    if ((this.#size += part.length) > maxSize) {
      const reason = `Expected at most ${maxSize} bytes`;
      refuse(undefined, 'too_large', reason, 'The limit is limits.maxSize.');
    }
    this.#parts.push(part);
  }

  #line(): string {
    return this.context.pretty ? `\n${'  '.repeat(this.#open.length)}` : '';
  }
}

/** An attribute, with the space before it. */
export function attribute(name: string, value: string, path?: Path): string {
  return ` ${name}="${escapeXmlAttribute(legal(value, path))}"`;
}

/** Text as an element's content. */
export function content(text: string, path: Path): string {
  return escapeXmlText(legal(text, path));
}

function legal(text: string, path: Path): string {
  const index = findNonXmlCharacter(text);
  if (index < 0) return text;
  const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
  return refuse(path, 'invalid_value', `XML cannot hold the character U+${code}`);
}
