import { valueOf } from './deferred.js';
import type { Callback, Reader } from './reader.js';

/** Runs the checks that had to wait for the finished graph, and throws `DecodeError` if any fails. */
export function runChecks(reader: Reader): void {
  for (const check of reader.checks) if (!reader.halted) call(check, reader);
  reader.assertClean();
}

/** Runs the hooks. Each may count on a valid graph, so the first to throw is the last. */
export function runHooks(reader: Reader): void {
  for (const hook of reader.hooks) if (!reader.issues) call(hook, reader);
  reader.assertClean();
}

function call({ place, value, run }: Callback, reader: Reader): void {
  reader.resume(place);
  try {
    run(valueOf(value), reader.options.context);
  } catch (error) {
    reader.caught(error);
  }
}
