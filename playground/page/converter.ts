import type { Conversion } from '../protocol.js';
import { ask, Turns } from './ask.js';
import { create, fillList, find } from './dom.js';

const PREVIEW = 20_000;
const NOTHING: Conversion = { text: '', cautions: [], errors: [] };

/** The payload in another format, to read, copy or save. */
export class Converter {
  readonly #to = find('select', 'to');
  readonly #pretty = find('input', 'pretty');
  readonly #copy = find('button', 'copy');
  readonly #save = find('button', 'save');
  readonly #note = find('p', 'output-note');
  readonly #turns = new Turns();
  #hasPayload = false;
  #chosen = false;
  #text = '';

  constructor(formats: readonly string[]) {
    this.#to.append(...formats.map((name) => new Option(`to ${name}`, name)));
    this.#to.addEventListener('change', () => {
      this.#chosen = true;
      void this.#convert();
    });
    this.#pretty.addEventListener('change', () => void this.#convert());
    this.#copy.addEventListener('click', () => void this.#copyText());
    this.#save.addEventListener('click', () => this.#saveText());
  }

  /** Converts a new payload. Until the user chooses, JSON goes to XML and every other format to JSON. */
  async show(from: string): Promise<void> {
    if (!this.#chosen) this.#to.value = from === 'json' ? 'xml' : 'json';
    this.#hasPayload = true;
    await this.#convert();
  }

  /** Forgets the payload. */
  clear(): void {
    this.#turns.take();
    this.#hasPayload = false;
    this.#present(NOTHING);
  }

  async #convert(): Promise<void> {
    if (!this.#hasPayload) return;
    const lasts = this.#turns.take();
    this.#present(NOTHING);
    const conversion = await ask('convert', this.#to.value, this.#pretty.checked).catch(
      (error: Error) => ({ ...NOTHING, errors: [error.message] }),
    );
    if (lasts()) this.#present(conversion);
  }

  #present({ text, cautions, errors }: Conversion): void {
    this.#text = text;
    this.#copy.disabled = this.#save.disabled = !text;
    fillList('losses', cautions);
    fillList('refusals', errors);
    find('textarea', 'output').value = text.slice(0, PREVIEW);
    this.#note.textContent =
      text.length > PREVIEW ? 'This is the start. Copy and Save take all of it.' : '';
  }

  async #copyText(): Promise<void> {
    this.#note.textContent = await navigator.clipboard.writeText(this.#text).then(
      () => 'Copied all of it.',
      () => 'The browser did not allow copying.',
    );
  }

  #saveText(): void {
    const href = URL.createObjectURL(new Blob([this.#text]));
    const download = `payload.${this.#text.startsWith('<') ? 'xml' : 'json'}`;
    Object.assign(create('a'), { href, download }).click();
    URL.revokeObjectURL(href);
  }
}
