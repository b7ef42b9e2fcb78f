import type { Shape } from '../../index.js';
import { quote, select } from '../../formats/index.js';
import type { JaxbMapping, Placed } from './jaxb-mapping.js';
import { spell } from './jaxb-scalars.js';
import { at, type Bag, Definitions, getOwn, isBag, type Path, refuse } from './wire.js';

/** The ids of a document that is being written. It refuses the sharing that JAXB would not restore. */
export class Identities extends Definitions {
  /** The id of each wrapper, by what it holds. */
  readonly #wrappers = new Map<Bag, string>();
  #wrapperCount = 0;
  readonly #contained = new Set<Bag>();
  readonly #ids = new Set<string>();
  /** The first IDREF to each object. */
  readonly #referred = new Map<Bag, Path>();

  constructor(
    document: unknown,
    readonly mapping: JaxbMapping,
  ) {
    super(document);
  }

  /** The id of an object's wrapper, and whether an earlier wrapper holds it. */
  wrap(bag: Bag, path: Path): { id: string; repeated: boolean } {
    const known = bag.$id === undefined ? undefined : this.#wrappers.get(bag);
    if (known) return { id: known, repeated: true };
    this.contain(bag, path);
    const id = String(++this.#wrapperCount);
    this.#wrappers.set(bag, id);
    return { id, repeated: false };
  }

  /** Notes that something is written in full. */
  contain(bag: Bag, path: Path): void {
    if (bag.$id === undefined) return;
    if (this.#contained.has(bag)) {
      const fix = 'Only a wrapper or an IDREF can refer to an object. Copy anything else.';
      refuse(path, 'unsupported_value', 'JAXB would read a copy of what is shared', fix);
    }
    this.#contained.add(bag);
  }

  /** Takes an object's `@XmlID`, which is unique in the whole document. */
  identify(bag: Bag, field: Placed, path: Path): void {
    const id = idOf(bag, field, path);
    if (this.#ids.has(id))
      refuse(at(path, field.field.name), 'duplicate_id', `Two objects have the id ${quote(id)}`);
    this.#ids.add(id);
  }

  /** The text of an `@XmlIDREF`. */
  refer(wire: unknown, declared: Shape, path: Path): string {
    const bag = isBag(wire) ? this.resolve(wire, path) : undefined;
    const shape = select(this.mapping.types, declared, bag ?? wire);
    const field = shape.kind === 'struct' ? this.mapping.layout(shape).id : undefined;
    if (!bag || !field)
      refuse(path, 'invalid_type', 'Expected an object with an @XmlID', 'Name its field in ids.');
    if (!this.#referred.has(bag)) this.#referred.set(bag, path);
    return idOf(bag, field, path);
  }

  /** Refuses an IDREF to an object that the document does not hold. */
  assertContained(): void {
    for (const [target, path] of this.#referred) {
      if (this.#contained.has(target)) continue;
      const fix = 'Hold it in a field that is not an IDREF as well.';
      refuse(path, 'dangling_reference', 'No element contains the object that is referred to', fix);
    }
  }
}

function idOf(bag: Bag, { field }: Placed, path: Path): string {
  const id = getOwn(bag, field.name);
  const text = id === undefined ? undefined : spell(id);
  if (text && !/\s/.test(text)) return text;
  const reason = `Expected an id without white space, got ${quote(id)}`;
  return refuse(at(path, field.name), 'invalid_value', reason);
}
