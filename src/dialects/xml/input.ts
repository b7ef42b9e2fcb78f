import type { IssueCode, ReadContext } from '../../index.js';
import { errorAt } from '../../formats/index.js';
import { parseXml, type XmlElement } from '../../formats/xml/index.js';

/** An XML document that is being read. */
export class Input {
  readonly root: XmlElement;
  #size: number;

  constructor(
    readonly text: string,
    readonly context: ReadContext,
  ) {
    this.root = parseXml(text, context.limits);
    this.#size = text.length;
  }

  /** Refuses the document, at the line and column of an element. */
  refuse(element: XmlElement, code: IssueCode, reason: string, fix?: string): never {
    throw errorAt(this.text, element.offset, reason, code, fix);
  }

  /** Counts data that the document implies without spelling it, against the limit on its size. */
  charge(element: XmlElement, bytes: number): void {
    const { maxSize } = this.context.limits;
    if ((this.#size += bytes) <= maxSize) return;
    const reason = `Expected at most ${maxSize} bytes, counting what the document leaves out,`;
    this.refuse(element, 'too_large', reason, 'The limit is limits.maxSize.');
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
