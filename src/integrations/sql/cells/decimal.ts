/** A decimal number: `digits` times ten to the `exponent`. Zero has no digits. */
export interface Decimal {
  readonly negative: boolean;
  /** With no zero at either end. */
  readonly digits: string;
  readonly exponent: number;
}

/** Reads a number such as `-1.50` or `1e+21` without rounding it. */
export function parseDecimal(text: string): Decimal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = end ? +power - fraction.length + all.length - end : 0;
  return { negative: sign === '-', digits: all.slice(0, end), exponent };
}

/** Whether it has at most `whole` digits before the point, and `scale` after it. */
export function fits({ digits, exponent }: Decimal, whole: number, scale: number): boolean {
  return !digits || (digits.length + exponent <= whole && -exponent <= scale);
}

/** A number without an exponent, which MySQL would read as a double. */
export function spell({ negative, digits, exponent }: Decimal): string {
  if (!digits) return '0';
  const sign = negative ? '-' : '';
  if (exponent >= 0) return sign + digits + '0'.repeat(exponent);
  const padded = digits.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}
