import { replaceInexact } from '../formats/index.js';
import type { Format } from '../index.js';

/** The text of an XML element that is one number. */
const ELEMENT = /(?<=>)-?\d+(\.\d+)?([eE][+-]?\d+)?(?=<\/)/g;

/**
 * Carries the digits of decimals through a conversion that has no type. A double cannot hold `19.90`,
 * so each such number travels as a double of its own, which no document can have foreseen.
 */
export class Digits {
  readonly #prefix = `0.${1 + Math.floor(Math.random() * 9)}${Math.random().toFixed(5).slice(2)}`;
  readonly #kept: string[] = [];

  /** A format that reads stand-ins. */
  reading(format: Format): Format {
    const standIn = (digits: string): string => {
      // Long integers are exact already, and the sign of a zero is a value of its own.
      if (!/[.eE]/.test(digits) || String(+digits) === digits || Object.is(+digits, -0))
        return digits;
      return `${this.#prefix}${String(this.#kept.push(digits) - 1).padStart(8, '0')}1`;
    };
    const hide = (text: string): string =>
      format.mediaType.includes('xml')
        ? text.replace(ELEMENT, standIn)
        : replaceInexact(text, standIn);
    return { ...format, read: (text, context) => format.read(hide(text), context) };
  }

  /** Text with the digits back in their places. */
  restore(text: string): string {
    const standIn = new RegExp(`${this.#prefix.replace('.', '\\.')}(\\d{8})1`, 'g');
    return text.replace(standIn, (_, index: string) => this.#kept[+index]);
  }
}
