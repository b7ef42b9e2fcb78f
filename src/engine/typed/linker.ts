import type { Limits } from '../../limits.js';
import type { Catalog } from '../../shapes/catalog.js';
import type { Shape } from '../../shapes/shape.js';
import type { Source } from '../source.js';
import { type Link, Linker, type ReadOptions } from '../link.js';
import { linkConvert } from '../links/convert.js';
import { guard } from './guard.js';
import { takeIssues } from './nested.js';
import { assertReadable, noteRevisit } from './readable.js';
import { finishNow, startReading } from './reading.js';
import { engineSpecimens } from './specimens.js';

/**
 * Links declared types. They bring work that self-describing data never needs: an object may be
 * reached under two types, and users' factories, checks, hooks and lookups must run in order.
 */
export class TypedLinker<S extends Catalog = Catalog> extends Linker<S> {
  override readonly revisited = noteRevisit;
  override readonly nested = takeIssues;
  override readonly verify = assertReadable;

  /** See specimens.ts. Those of a shape go when it does, as its link does. */
  readonly specimens = new WeakMap<object, unknown[]>([[this, engineSpecimens(this)]]);

  constructor(
    schema: S,
    limits: Limits,
    /** Whether field loops are generated code, where the host allows. */
    readonly compile: boolean,
    /** Replaces the links of some shapes. */
    readonly override?: (shape: Shape) => Link | undefined,
  ) {
    super(schema, limits);
  }

  protected override build(shape: Shape): Link {
    const replaced = this.override?.(shape);
    if (replaced) return replaced;
    // Where it is declared, a built-in conversion is written without a tag, as a user's is.
    if (shape.kind === 'convert' && shape.builtIn) return linkConvert(shape, this);
    return guard(shape, super.build(shape), this);
  }

  override read(source: Source, shape: Shape, options: ReadOptions): unknown {
    return finishNow(startReading(this, source, shape, options));
  }
}
