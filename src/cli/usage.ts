/** A mistake on the command line. */
export class UsageError extends Error {}

/** The entry of a table that an option names. */
export function choose<T>(what: string, name: string | undefined, table: Record<string, T>): T {
  const key = name?.toLowerCase();
  if (key !== undefined && Object.hasOwn(table, key)) return table[key];
  throw new UsageError(
    `Expected ${what} to be ${Object.keys(table).join(', ')}; got ${name ?? 'none'}`,
  );
}
