export { takesDecimal } from '../shapes/decimals.js';
export { admits, hasFormat, innermost } from '../shapes/inspect.js';
export { escapeKey, unescapeKey } from '../shapes/keys.js';
export { select } from '../shapes/select.js';
export { formatPath, quote } from '../errors.js';
export { parseDigits, replaceInexact } from './json/digits.js';
export { parseJson } from './json/parse.js';
export { printExactly as printJson } from './json/print.js';
export { errorAt } from './position.js';
