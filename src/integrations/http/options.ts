import type { DecodeOptions, EncodeError, EncodeOptions, Format, SomeType } from '../../index.js';

/** How a service reads and answers. */
export interface HttpOptions {
  /** What it reads and writes, the preferred one first. JSON alone by default. */
  readonly formats?: readonly Format[];
  /** The bytes of a body, compressed and not. 1 MiB by default, and never above `limits.maxSize`. */
  readonly bodyLimit?: number;
  /** The bytes of an answer to a request that has `?expand=`. Above them it is a 400. 8 MiB by default. */
  readonly expandLimit?: number;
  /** What to tell a client about an error that your factory or hook threw. By default, "Invalid value". */
  readonly explain?: (cause: unknown) => string | undefined;
  /** Is given the error behind a 500. By default it is logged. */
  readonly onEncodeError?: (error: EncodeError) => void;
}

/** Options of `read`. */
export interface ReadOptions<X extends SomeType = SomeType>
  extends Omit<DecodeOptions<X>, 'format' | 'encoding'>, Pick<HttpOptions, 'bodyLimit'> {
  /**
   * By default a request that accepts none of the formats is refused here, before it has any effect.
   * `false` is for a route that answers with something else.
   */
  readonly checkAccept?: boolean;
}

/** Options of `query`. */
export type QueryOptions<X extends SomeType = SomeType> = Pick<
  DecodeOptions<X>,
  'type' | 'view' | 'context'
>;

/** Options of `expand`. */
export interface ExpandOptions extends Pick<EncodeOptions, 'view'> {
  /** The type of the answer. */
  readonly type: SomeType;
  /** The paths that a client may ask for. Each relation on the way to one is allowed too. */
  readonly allow: readonly string[];
  /** The most steps that a path may have. */
  readonly maxDepth?: number;
}

/** Options of `respond`. */
export interface RespondOptions<X extends SomeType = SomeType> extends Omit<
  EncodeOptions<X>,
  'format'
> {
  /** 200 by default. With 204, 205 or 304 the value is not written. */
  readonly status?: number;
  /** Sent with the value, and not with a problem. */
  readonly headers?: HeadersInit;
}
