import type { Drawing } from '#package/cli/draw.js';

/** Offsets in the payload's text, whose lines end in LF as they do in a text area. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An issue and its place in the text. The line and column are counted from 1. */
export interface PlacedIssue extends Span {
  readonly code: string;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  /** False if the place is only the nearest one that could be found. */
  readonly exact: boolean;
}

/** What is drawn of a graph. `ids` has the number of each node in the whole graph, where the root is 0. */
export interface Picture extends Omit<Drawing, 'sources'> {
  readonly ids: readonly number[];
}

/** What was found in a payload. It has a picture if it could be read. */
export interface Report {
  readonly detected: string;
  readonly verdict: string;
  readonly cautions: readonly string[];
  readonly issues: readonly PlacedIssue[];
  readonly picture?: Picture;
}

/** A scalar of an object, or its reference to the object whose number is `to`. */
export interface Field {
  readonly label: string;
  readonly text: string;
  readonly to?: number;
  readonly closesCycle?: boolean;
}

/** An object's first fields, and how many were left out. */
export interface Details {
  readonly fields: readonly Field[];
  readonly more: number;
}

/** The payload in another format, or why it cannot be written in it. */
export interface Conversion {
  readonly text: string;
  readonly cautions: readonly string[];
  readonly errors: readonly string[];
}

/** What the page can ask of the worker. The last three are about the payload that was inspected last. */
export interface Calls {
  formats(): readonly string[];
  textOf(bytes: Uint8Array): string;
  inspect(content: string | Uint8Array, from: string | undefined): Report;
  picture(start: number): Picture;
  details(id: number): Details;
  convert(to: string, pretty: boolean): Conversion;
}

/** A call, as it is posted to the worker. */
export interface Request {
  readonly name: keyof Calls;
  readonly args: unknown[];
}

/** The worker's answer. Answers come in the order of the calls. */
export type Reply = { readonly result: unknown } | { readonly error: string };
