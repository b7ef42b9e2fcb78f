/** The namespace of `xml:lang`. */
export const XML = 'http://www.w3.org/XML/1998/namespace';

/** The namespace of the declarations themselves. */
export const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** The namespace of `nil` and `type`. */
export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

/** The namespace of our metadata. */
export const KNOTWORK = 'urn:knotwork';

/** The namespace of DataContractSerializer's ids and references. */
export const DATA_CONTRACT = 'http://schemas.microsoft.com/2003/10/Serialization/';

/** A namespace of one document. There is one object for each, so that comparing does not read the URI. */
export interface Namespace {
  readonly uri: string;
  readonly number: number;
}

/** One declaration of a prefix. */
export interface Binding {
  readonly prefix: string;
  readonly namespace: Namespace;
}

/** The prefixes that an element declares, on top of those around it. It never changes afterwards. */
export class Scope {
  /** Also holds what has been looked up, so that a long chain is followed once. */
  readonly #bindings: Map<string, Binding>;
  /** The binding of names without a prefix. */
  readonly unprefixed: Binding;

  constructor(
    readonly declared: readonly Binding[],
    readonly outer?: Scope,
  ) {
    this.#bindings = new Map(declared.map((binding) => [binding.prefix, binding]));
    this.unprefixed = this.#bindings.get('') ?? outer!.unprefixed;
  }

  find(prefix: string): Binding | undefined {
    if (!prefix) return this.unprefixed;
    let found = this.#bindings.get(prefix);
    if (found) return found;
    for (let { outer } = this; outer && !found; outer = outer.outer)
      found = outer.#bindings.get(prefix);
    if (found) this.outer!.#bindings.set(prefix, found);
    return found;
  }
}
