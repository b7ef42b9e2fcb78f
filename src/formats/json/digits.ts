/** A string's first quote, or a number. */
const TOKEN = /"|-?\d[\d.eE+-]*/g;

/**
 * Valid JSON with `replace` applied to each number whose digits a double would change, as `19.90`.
 * It is the same string if there is none.
 */
export function replaceInexact(text: string, replace: (digits: string) => string): string {
  let [result, from] = ['', 0];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(text));) {
    const { 0: token, index } = match;
    if (token === '"') TOKEN.lastIndex = endOfString(text, index);
    else if (String(+token) !== token) {
      result += text.slice(from, index) + replace(token);
      from = index + token.length;
    }
  }
  return from ? result + text.slice(from) : text;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (let char; (char = text.charCodeAt(at++)) !== 34 && at <= text.length;) if (char === 92) at++;
  return at;
}

/** The data of valid JSON with a string for each such number. `parsed` is its data with numbers. */
export function parseDigits(text: string, parsed: unknown): unknown {
  const quoted = replaceInexact(text, (digits) => `"${digits}"`);
  return quoted === text ? parsed : JSON.parse(quoted);
}
