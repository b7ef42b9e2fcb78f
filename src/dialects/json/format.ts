import { parseJson } from '../../formats/index.js';
import type { Format, ReadContext, WriteContext } from '../../index.js';
import { JsonInput } from './input.js';

/** What a call asks of a dialect's writer. */
export interface Output extends WriteContext {
  /** Whether the text is to be parsed again, so that a number cannot have more digits than a double. */
  readonly asData: boolean;
  /** Whether keys are read in any case. */
  readonly ignoreCase: boolean | undefined;
}

/** One convention of JSON. */
export interface Dialect extends Pick<Format, 'tree' | 'narrowBackReferences'> {
  readonly ignoreCase?: boolean | undefined;
  write(wire: unknown, output: Output): string;
  read(input: JsonInput, context: ReadContext): unknown;
}

/** A dialect as a format, for text and for parsed data. */
export function jsonDialect({ write, read, ignoreCase, ...conventions }: Dialect): Format {
  return {
    mediaType: 'application/json',
    inline: true,
    ...conventions,
    write: (wire, context) => write(wire, { ...context, ignoreCase, asData: false }),
    writeData: (wire, context): unknown =>
      JSON.parse(write(wire, { ...context, ignoreCase, asData: true })),
    read: (text, context) => read(new JsonInput(parseJson(text, context.limits), text), context),
    readData: (data, context) => read(new JsonInput(data), context),
  };
}
