import { SchemaError } from '../../errors.js';

/** Derives a field's key on the wire from its property. */
export type Naming = 'snake_case' | ((property: string) => string);

/** The function that a naming strategy stands for. */
export function namer(naming: Naming = (property) => property): (property: string) => string {
  if (typeof naming === 'function') return naming;
  if (naming !== 'snake_case') throw new SchemaError(`naming is 'snake_case' or a function`);
  return (property) =>
    property.replace(/([a-z\d](?=[A-Z])|[A-Z](?=[A-Z][a-z]))/g, '$1_').toLowerCase();
}

/** Joins words, or the steps of a path, into the name of a type. */
export function pascalCase(words: string): string {
  return words.replace(/(?:^|[._\s-]+)(.)/g, (_, first: string) => first.toUpperCase());
}
