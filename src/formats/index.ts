export { innermost } from '../shapes/inspect.js';
export { escapeKey, unescapeKey } from '../shapes/keys.js';
export { select } from '../shapes/select.js';
export { formatPath, quote } from '../errors.js';
export { printExactly as printJson } from './json/print.js';
export { errorAt } from './position.js';
