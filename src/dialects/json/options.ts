import { quote } from '../../formats/index.js';
import { type Description, SchemaError, type Shape } from '../../index.js';
import { namedTypes, typeInOption } from '../common/named-types.js';
import { isBag } from './bags.js';

/** What one option takes: the words for it, and the test. */
export type Takes = readonly [expected: string, test: (value: unknown) => boolean];

/** `true` or `false`. */
export const FLAG: Takes = ['true or false', (value) => typeof value === 'boolean'];

/** One of a few words. */
export function oneOf(...words: string[]): Takes {
  return [words.map(quote).join(' or '), (value) => words.includes(value as string)];
}

/** Refuses an option that does not exist, or has a value that it cannot take. */
export function checkOptions(owner: string, given: unknown, known: Record<string, Takes>): void {
  if (!isBag(given)) throw new SchemaError(`${owner} takes an object of options`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known).join(', ');
      throw new SchemaError(`${owner} has no option "${name}". It has ${names}.`);
    }
    const [expected, test] = known[name];
    if (value !== undefined && !test(value))
      throw new SchemaError(`The option "${name}" of ${owner} takes ${expected}`);
  }
}

/** Refuses a key of these options that names no registered, declared or built-in type of a call. */
export function checkTypeNames(
  types: Description,
  options: Record<string, object | undefined>,
): void {
  let known: Shape[] | undefined;
  for (const [option, given] of Object.entries(options)) {
    for (const name of Object.keys(given ?? {}))
      if (types.named(name)?.kind !== 'struct')
        typeInOption(option, name, (known ??= namedTypes(types)));
  }
}
