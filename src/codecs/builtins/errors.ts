import { define, getOwn } from '../../shapes/keys.js';
import type { Bag, ClassOf, Shape, Slot } from '../../shapes/shape.js';
import { ANY, plainSlot, STRING, struct } from './shapes.js';

/** The standard errors, and `DOMException` where the host has it. */
export function errorShapes(): Shape[] {
  const kinds = [Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
  const shapes = [
    ...kinds.map((type) => error(type)),
    error(AggregateError, hidden('errors', ANY)),
  ];
  return typeof DOMException === 'function' ? [...shapes, domException()] : shapes;
}

/** An error of some class, with no stack of its own. */
export function blankError(type: ClassOf<unknown>): Error {
  const blank = Reflect.construct(Error, [], type) as Error;
  delete blank.stack;
  return blank;
}

function error(type: ClassOf<Error>, ...own: Slot[]): Shape {
  const slots = [hidden('message', STRING), hidden('stack', STRING), hidden('cause', ANY), ...own];
  return struct({ name: type.name, class: type, allocate: () => blankError(type) }, slots);
}

/** One of the properties that an error has but does not enumerate. */
function hidden(property: string, shape: Shape): Slot {
  return {
    ...plainSlot(property, property, shape, true),
    // Some engines keep the stack on the prototype, behind an accessor.
    get: (owner) => (property === 'stack' ? (owner as Error).stack : getOwn(owner, property)),
    set: (owner, value) => define(owner, property, value, false),
  };
}

/** Only its constructor can set its name and message. A browser gives it no stack, so none is written. */
function domException(): Shape {
  const fixed = (property: string): Slot => ({
    ...plainSlot(property, property, STRING),
    get: (owner) => (owner as Bag)[property],
    set() {},
  });
  function allocate({ message, name }: Bag = {}): object {
    const text = (value: unknown): string => (typeof value === 'string' ? value : '');
    const made = new DOMException(text(message), text(name));
    delete made.stack;
    return made;
  }
  const slots = [fixed('name'), fixed('message'), hidden('cause', ANY)];
  // Some hosts keep its state in own properties, and some under symbols.
  const declared = new Set(['name', 'message', 'cause', 'code', 'stack', 'retryable']);
  return struct(
    { name: 'DOMException', class: DOMException, allocate, declared, hostSymbols: true },
    slots,
  );
}
