import { FORMAT_NAMES } from '#package/cli/formats.js';
import type { Calls, Reply, Request } from '../protocol.js';
import { inspect } from './inspect.js';
import type { Payload } from './payload.js';
import { textOf } from './text.js';

let current: Payload | undefined;

function payload(): Payload {
  if (!current) throw new Error('There is no valid payload.');
  return current;
}

const calls: Calls = {
  formats: () => FORMAT_NAMES,
  textOf,
  inspect(content, from) {
    current = undefined;
    const inspection = inspect(content, from);
    current = inspection.payload;
    return inspection.report;
  },
  picture: (start) => payload().picture(start),
  details: (id) => payload().details(id),
  convert: (to, pretty) => payload().convert(to, pretty),
};

function answer({ name, args }: Request): Reply {
  try {
    return { result: Reflect.apply(calls[name], calls, args) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => postMessage(answer(data)));
