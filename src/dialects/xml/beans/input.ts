import type { IssueCode, ReadContext } from '../../../index.js';
import { Scanner } from '../../../formats/xml/scanner.js';
import { XmlSource } from '../../../formats/xml/source.js';
import { treeOf, type XmlElement } from '../../../formats/xml/tree.js';

/** An XML document that is being read. */
export class Input {
  readonly root: XmlElement;
  readonly #source: XmlSource;

  constructor(
    readonly text: string,
    readonly context: ReadContext,
  ) {
    this.#source = new XmlSource(text, context.limits);
    this.root = treeOf(new Scanner(this.#source).root(true));
  }

  /** Refuses the document, at the line and column of an element. */
  refuse(element: XmlElement, code: IssueCode, reason: string, fix?: string): never {
    return this.#source.fail(reason, element.offset, code, fix);
  }

  /** Counts data that the document implies without spelling it, against the limit on its size. */
  charge(element: XmlElement, bytes: number): void {
    this.#source.charge(bytes, element.offset);
  }
}

/** The value of an attribute. */
export function attributeOf(element: XmlElement, name: string, namespace = ''): string | undefined {
  return element.attributes.find((each) => each.name === name && each.namespace === namespace)
    ?.value;
}

/** Whether an element has text other than XML's white space. */
export function hasText({ text }: XmlElement): boolean {
  return /[^ \t\r\n]/.test(text);
}
