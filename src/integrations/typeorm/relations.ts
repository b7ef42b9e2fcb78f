/** The `relations` option of TypeORM's `find`, which loads what `expand` names by its properties. */
export function typeormRelations(paths: readonly string[]): object {
  const steps = paths.map((path) => path.split('.'));
  const entries = [...new Set(steps.map(([first]) => first))].map((name) => {
    const below = steps.filter(([first, second]) => first === name && second);
    const rest = below.map((each) => each.slice(1).join('.'));
    return [name, rest.length ? typeormRelations(rest) : true] as const;
  });
  return Object.fromEntries(entries);
}
