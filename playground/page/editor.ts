import type { Span } from '../protocol.js';
import { find } from './dom.js';

/** A text area lays out all of its text at once, which takes seconds for megabytes. */
const EDITABLE = 100_000;
const EXCERPT = 20_000;

/** The payload's text area. It shows a long payload as an excerpt that cannot be edited. */
export class Editor {
  readonly #area = find('textarea', 'payload');
  readonly #note = find('p', 'excerpt');
  #text = '';

  /** `onEdit` is given the whole text when the user has typed or pasted. */
  constructor(onEdit: (text: string) => void) {
    this.#area.addEventListener('input', () => onEdit((this.#text = this.#area.value)));
    document.addEventListener('paste', (event) => {
      const pasted = event.clipboardData?.getData('text/plain');
      if (!pasted) return;
      const { value, selectionStart, selectionEnd, readOnly } = this.#area;
      const inserts = event.target === this.#area && !readOnly;
      const text = inserts
        ? value.slice(0, selectionStart) + pasted + value.slice(selectionEnd)
        : pasted;
      // The browser's own paste can be undone.
      if (inserts && text.length <= EDITABLE) return;
      event.preventDefault();
      this.show(text);
      onEdit(this.#text);
    });
  }

  /** Replaces the text. */
  show(text: string): void {
    this.#text = text.replace(/\r\n?/g, '\n');
    this.#area.readOnly = this.#text.length > EDITABLE;
    this.#showAround(0);
    this.#area.setSelectionRange(0, 0);
    this.#area.scrollTop = 0;
  }

  /** Selects part of the text, and brings it into view. */
  select({ start, end }: Span): void {
    const offset = this.#area.readOnly ? this.#showAround(start) : 0;
    // A text area scrolls to its caret when it takes the focus, but not to a selection.
    this.#area.blur();
    this.#area.setSelectionRange(start - offset, start - offset);
    this.#area.focus();
    this.#area.setSelectionRange(start - offset, end - offset);
  }

  /** Returns the offset of the first character that is shown. */
  #showAround(position: number): number {
    const { length } = this.#text;
    const whole = !this.#area.readOnly;
    const start = whole ? 0 : Math.max(0, position - EXCERPT / 2);
    const end = whole ? length : Math.min(length, start + EXCERPT);
    const [first, last, all] = [start + 1, end, length].map((n) => n.toLocaleString('en'));
    this.#area.value = this.#text.slice(start, end);
    this.#note.textContent = whole
      ? ''
      : `Showing characters ${first} to ${last} of ${all}. This is too long to edit here.`;
    return start;
  }
}
