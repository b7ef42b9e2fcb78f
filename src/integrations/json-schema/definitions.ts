import type { JsonSchema } from './scalars.js';

/** Named schemas, each made once. No two get the same name. */
export class Definitions {
  readonly schemas = new Map<string, JsonSchema>();
  readonly #pointers = new Map<unknown, Map<string, JsonSchema>>();
  readonly #unfilled: (() => void)[] = [];

  constructor(
    readonly prefix: string,
    /** The names that others have given out. */
    readonly taken: readonly string[] = [],
  ) {}

  find(key: unknown, variant: string): JsonSchema | undefined {
    return this.#pointers.get(key)?.get(variant);
  }

  /** A pointer to a schema, which `fill` makes. That is put off, since types may be cyclic. */
  add(key: unknown, variant: string, name: string, make: () => JsonSchema): JsonSchema {
    const stem = name.replace(/[^\w.-]/g, '_');
    let unique = stem;
    for (let n = 2; this.schemas.has(unique) || this.taken.includes(unique); n++) unique = stem + n;
    const pointer = { $ref: this.prefix + unique };
    const variants = this.#pointers.get(key) ?? new Map<string, JsonSchema>();
    this.#pointers.set(key, variants.set(variant, pointer));
    this.schemas.set(unique, {});
    this.#unfilled.push(() => this.schemas.set(unique, make()));
    return pointer;
  }

  fill(): void {
    for (let make; (make = this.#unfilled.shift());) make();
  }
}
