import { EncodeError } from '../../errors.js';
import type { Link } from '../link.js';
import type { Reader } from '../read/reader.js';
import { TreeWriter } from '../write/tree-writer.js';

/**
 * Reads a value that `fromWire` was given ready-made, such as the Date in a database row. It is written
 * first, so that it is checked like any input, and nothing of it is shared with the result.
 */
export function readGiven(value: unknown, link: Link, reader: Reader): unknown {
  const writer = new TreeWriter(reader.limits, false);
  const wire = writer.root(value, link.write);
  return writer.issues ? reader.caught(new EncodeError(writer.issues)) : link.read(wire, reader);
}
