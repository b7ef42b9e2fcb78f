/* eslint-disable no-control-regex -- XML's own character classes */

/** A UTF-16 unit that XML 1.0 cannot hold, even as a reference. */
export const ILLEGAL =
  /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]|[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/;

/** The same, or any surrogate: a quick test that most text fails. */
const SUSPECT = /[\0-\x08\v\f\x0e-\x1f\ud800-\udfff\ufffe\uffff]/;

const START =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\udb7f\\udc00-\\udfff\\uf900-\\ufdcf\\ufdf0-\\ufffd';

/** A name without a colon, as the source of a pattern. */
export const NAME = `[${START}][${START}.\\d\\xb7\\u0300-\\u036f\\u203f\\u2040-]*`;

const LETTER =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\xff\\u03b1-\\u03c9\\u0410-\\u044f\\u3041-\\u3094\\u30a1-\\u30fa\\u4e00-\\u9fa5';
const PORTABLE = new RegExp(`^[${LETTER}][${LETTER}.\\d-]*$`);

/** Whether a name is valid under every edition of XML 1.0, and so in every parser. */
export function isPortableName(name: string): boolean {
  return PORTABLE.test(name);
}

/** The offset of the first character that XML cannot hold, or -1. */
export function findIllegal(text: string): number {
  return SUSPECT.test(text) ? text.search(ILLEGAL) : -1;
}

const NOT_PLAIN = /[\0-\x08\v-\x1f&<>\ud800-\udfff\ufffe\uffff]/;

/** Whether text can stand between two tags as it is. */
export function isPlainText(text: string): boolean {
  return !NOT_PLAIN.test(text);
}

/** Whether text is empty or only XML's white space. */
export function isBlank(text: string): boolean {
  return !/[^ \t\n\r]/.test(text);
}

const PIECE = 1 << 16;

const TO_REFERENCE: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const FROM_REFERENCE: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** `replace`, a few matches at a time, since the host holds every match of one call in memory. */
function replaceAll(text: string, pattern: RegExp, by: (match: string) => string): string {
  if (text.length <= PIECE) return text.replace(pattern, by);
  const pieces: string[] = [];
  let parts: string[] = [];
  let copied = 0;
  for (let match; (match = pattern.exec(text)); copied = pattern.lastIndex) {
    if (parts.push(text.slice(copied, match.index), by(match[0])) < PIECE) continue;
    pieces.push(parts.join(''));
    parts = [];
  }
  return [...pieces, parts.join(''), text.slice(copied)].join('');
}

/** Text with each of its line breaks as a line feed, as a parser must report it. */
export function normaliseLines(text: string): string {
  return text.includes('\r') ? replaceAll(text, /\r\n?/g, () => '\n') : text;
}

/** An attribute's text with each tab and line break as a space, likewise. */
export function normaliseSpaces(text: string): string {
  return /[\t\n\r]/.test(text) ? replaceAll(text, /\r\n|[\t\n\r]/g, () => ' ') : text;
}

/** Legal characters as element content. */
export function escapeText(text: string): string {
  return replaceAll(text, /[&<>\r]/g, (char) => TO_REFERENCE[char]);
}

/** Legal characters as an attribute's value, between double quotes. */
export function escapeAttribute(text: string): string {
  return replaceAll(text, /[&<>"\t\n\r]/g, (char) => TO_REFERENCE[char]);
}

/** The character that the inside of a reference stands for, if it is well-formed and legal. */
export function referenced(name: string): string | undefined {
  if (name[0] !== '#')
    return Object.hasOwn(FROM_REFERENCE, name) ? FROM_REFERENCE[name] : undefined;
  const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : Infinity;
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  return findIllegal(char) < 0 ? char : undefined;
}

/** Replaces the references in text that has passed the check. */
export function resolveReferences(text: string): string {
  return text.includes('&')
    ? replaceAll(text, /&[^;]+;/g, (match) => referenced(match.slice(1, -1))!)
    : text;
}

const ARMOUR = new RegExp(`${ILLEGAL.source}|_(?=x[\\dA-F]{4})`, 'g');

/** Spells each character that XML cannot hold as `_xHHHH_`, and so each `_` that would look like that. */
export function armour(text: string): string {
  return text.replace(
    ARMOUR,
    (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** Undoes `armour`. */
export function unarmour(text: string): string {
  if (!text.includes('_x')) return text;
  return replaceAll(text, /_x[\dA-F]{4}_/g, (unit) =>
    String.fromCharCode(parseInt(unit.slice(2), 16)),
  );
}
