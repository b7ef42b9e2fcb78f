import { quote } from '../../../formats/index.js';
import { type Bag, own } from '../bags.js';
import { pathOf, type Place, refuse } from '../place.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Where no type is declared, nothing tells a reference from data. This refuses to guess. */
export class UntypedIds {
  readonly #ids = new Map<unknown, Place>();
  readonly #scalars = new Map<unknown, Place>();

  constructor(
    /** The key of an id. */
    readonly property: string,
    /** Whether an id may be any string, rather than one that Jackson generates. */
    readonly anyText: boolean,
  ) {}

  object(node: Bag, place: Place): void {
    const id = own(node, this.property);
    if (this.#mayBeId(id)) this.#ids.set(id, place);
  }

  scalar(node: unknown, place: Place): void {
    if (place.key === this.property || !this.#mayBeId(node) || this.#scalars.has(node)) return;
    // An object whose type id names no class is handed over as it came, its own id included.
    const holder = place.holder as Bag | undefined;
    if (holder?.['@type'] === undefined || holder[this.property] !== node)
      this.#scalars.set(node, place);
  }

  #mayBeId(node: unknown): boolean {
    if (typeof node === 'string') return this.anyText || (node.length === 36 && UUID.test(node));
    return typeof node === 'bigint' || Number.isInteger(node);
  }

  assertNoneUsed(): void {
    for (const [scalar, place] of this.#ids.size ? this.#scalars : []) {
      const target = this.#ids.get(scalar);
      if (!target) continue;
      const reason = `Cannot tell whether ${quote(scalar)} is data or a reference to ${pathOf(target)}`;
      const fix = `Declare the type. If the document has no references, use ids: 'none'.`;
      refuse('invalid_metadata', reason, place, fix);
    }
  }
}
