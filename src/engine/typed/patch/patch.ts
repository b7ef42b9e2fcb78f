import { kindOf, SchemaError } from '../../../errors.js';
import type { Catalog } from '../../../shapes/catalog.js';
import { label, unchecked } from '../../../shapes/inspect.js';
import { isBag } from '../../../shapes/keys.js';
import { isPlain, isSubclass } from '../../../shapes/prototypes.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import type { Linker, Read } from '../../link.js';
import { refuseType } from '../../links/classes.js';
import { otherKeysReader } from '../../links/struct/other-keys.js';
import { closureReadLoop, fieldReaders } from '../../links/struct/read-fields.js';
import type { Definition } from '../../read/deferred.js';
import type { Reader } from '../../read/reader.js';
import { FAILED, type Missing } from '../../walk.js';
import { Commit } from './commit.js';
import { guardTarget } from './guard.js';
import { Merger } from './merge.js';
import { changesTo, refuseOtherVersion } from './partial.js';

/** Reading into an existing object. The keys that are sent are read aside, and assigned last of all. */
export class Patch {
  /** What a format should expect: the keys of the target's own class, none of them required. */
  readonly shape: StructShape;
  /** The shape of the whole target. */
  readonly #whole: StructShape;
  readonly #staged = Object.create(null) as Bag;
  /** The target's, if the document gives it an id. */
  #definition: Definition | undefined;

  constructor(
    readonly target: object,
    readonly declared: Shape,
    readonly linker: Linker,
  ) {
    this.#whole = patchable(target, declared, linker.schema);
    this.shape = changesTo(this.#whole);
  }

  /** Reads the root of the document. */
  readonly read: Read = (wire, reader) => {
    const whole = this.#whole;
    const { schema } = this.linker;
    if (!isBag(wire)) return reader.mismatch(label(whole), wire);
    if (wire.$ref !== undefined)
      return reader.fail('invalid_metadata', 'Expected the fields to change, got $ref');
    if (wire.$type !== undefined && schema.subtype(whole, wire.$type) !== whole)
      return refuseType(wire, label(whole), schema, reader);
    return (
      refuseOtherVersion(wire, whole, reader) ??
      reader.define(wire, whole, (_, __, definition) => this.#stage(wire, reader, definition))
    );
  };

  #stage(wire: Bag, reader: Reader, definition: Definition | undefined): unknown {
    const { linker, target } = this;
    this.#definition = definition;
    definition?.openAs(target);
    const mark = reader.log.length;
    const depth = reader.descend();
    const late = reader.options.merge
      ? new Merger(linker, reader).stage(wire, target, this.#whole, this.#staged)
      : this.#replace(wire, reader);
    reader.depth = depth;
    return late && reader.defer(late, mark) === FAILED ? FAILED : target;
  }

  #replace(wire: Bag, reader: Reader): Missing | undefined {
    const { shape, linker } = this;
    const { fill } = closureReadLoop(fieldReaders(shape, linker, true), Object);
    const late = fill(wire, this.#staged, reader);
    const entries = otherKeysReader(shape, linker);
    return entries && !reader.halted ? entries(wire, this.#staged, reader, late) : late;
  }

  /** Throws `DecodeError` if a reference would take the target where it must not go. */
  guardTarget(reader: Reader): void {
    if (this.#definition) guardTarget(this.#definition, this.declared, reader, this.linker.schema);
  }

  /** Runs the last phases of reading: the checks, the assignments and the hooks. */
  apply(reader: Reader): object {
    const commit = new Commit(this.target, this.#whole, this.declared, reader);
    commit.run(this.#staged, this.#definition !== undefined && reader.log.length > 0);
    return this.target;
  }
}

function patchable(target: object, declared: Shape, schema: Catalog): StructShape {
  const base = unchecked(declared);
  const own = schema.shapeOf(target);
  const subclass = isSubclass(own?.class, base.class);
  const shape = base.kind === 'any' ? own : subclass ? schema.subclassIn(base, own!) : base;
  if (shape?.kind === 'struct' && !shape.create && !shape.dictionary) {
    if (shape.class ? target instanceof shape.class : isPlain(target)) return shape;
  }
  throw new SchemaError(
    `"into" needs a mutable object of the declared type, got ${kindOf(target)} for ${label(declared)}`,
  );
}
