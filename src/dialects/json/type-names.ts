import { innermost, quote, select } from '../../formats/index.js';
import { type Description, SchemaError, type Shape } from '../../index.js';

/** Translates between the registered names of classes and the names that the other side uses. */
export class TypeNames {
  readonly #foreign: Map<string, string | number>;
  readonly #registered = new Map<string, string>();

  constructor(types: Readonly<Record<string, string | number>> = {}) {
    this.#foreign = new Map(Object.entries(types));
    for (const [name, foreign] of this.#foreign) {
      const key = withoutAssemblies(String(foreign));
      const rival = this.#registered.get(key);
      if (rival) throw new SchemaError(`types gives ${quote(key)} to both ${rival} and ${name}`);
      this.#registered.set(key, name);
    }
  }

  /** Whether a class has been given a name. */
  has(name: string): boolean {
    return this.#foreign.has(name);
  }

  /** What the other side calls a class. */
  foreign(name: string): string | number {
    return this.#foreign.get(name) ?? name;
  }

  /**
   * The registered name of the class that a tag selects where `declared` is expected. A class that
   * was given no name also answers to its own in any namespace, unless it is a built-in that the
   * place does not declare.
   */
  resolve(types: Description, declared: Shape, tag: unknown): string | undefined {
    if (typeof tag !== 'string' && typeof tag !== 'number') return undefined;
    const text = String(tag);
    const bare = withoutAssemblies(text);
    const given = this.#registered.get(bare);
    const simple = bare.slice(Math.max(...['.', '+', '$'].map((c) => bare.lastIndexOf(c))) + 1);
    const names = given ? [given] : this.has(simple) ? [text] : [text, simple];
    return names.find((name) => {
      const shape = select(types, declared, { $type: name });
      const named = shape.name === name || shape.aliases?.includes(name);
      if (!named || shape.kind !== 'struct' || !shape.class || shape.class === Array) return false;
      return name === given || name === text || isChosen(types, declared, shape);
    });
  }
}

/** Whether the user has declared a class in this place, or has registered it. */
function isChosen(types: Description, declared: Shape, shape: Shape): boolean {
  const place = innermost(declared);
  const members = place.kind === 'union' ? place.members.map(innermost) : [place];
  const same = (each: Shape): boolean => each.class === shape.class;
  return members.some(same) || types.registered().some(same);
}

/** ``Page`1[[Shop.Dog, Shop]], Shop, Version=1.0`` as ``Page`1[[Shop.Dog]]``. */
export function withoutAssemblies(name: string): string {
  return name.replace(/,(?!\[)[^\]]*/g, '');
}
