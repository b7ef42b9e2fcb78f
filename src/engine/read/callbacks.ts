import { DecodeError } from '../../errors.js';
import { valueOf } from './deferred.js';
import type { Callback, Reader } from './reader.js';

/** Runs the checks that had to wait for the finished graph, and throws `DecodeError` if any fails. */
export function runChecks(reader: Reader): void {
  for (const check of reader.checks) if (!reader.halted) call(check, reader);
  reader.assertClean();
}

/** Runs the hooks. Each may count on a valid graph, so the first to throw is the last. */
export function runHooks(reader: Reader): void {
  for (const hook of reader.hooks) if (reader.halted || !call(hook, reader)) break;
  reader.assertClean();
}

/** Returns false if the callback threw. */
function call({ place, value, run }: Callback, reader: Reader): boolean {
  reader.resume(place);
  try {
    const result = run(valueOf(value), reader.options.context);
    if (result instanceof DecodeError) reader.caught(result);
    return true;
  } catch (error) {
    reader.caught(error);
    return false;
  }
}
