import type { Shape } from '../../shapes/shape.js';

/** Set once the host has refused, so that a Content-Security-Policy reports one violation at most. */
let forbidden = false;

/**
 * Evaluates generated code, with `bindings` in scope. Returns nothing where the host forbids it.
 * Names of users' fields and types enter `body` only through `JSON.stringify`.
 */
export function generate<T>(bindings: Record<string, unknown>, body: string): T | undefined {
  if (forbidden) return undefined;
  let factory;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the one place that does
    factory = new Function(...Object.keys(bindings), `'use strict';${body}`);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    forbidden = true;
    return undefined;
  }
  return (factory as (...values: unknown[]) => T)(...Object.values(bindings));
}

/** A test of `v` that, when true, means that it is the same as a value and on the wire. */
export function passesAsIs(shape: Shape): string | undefined {
  if (shape.kind === 'optional' && shape.empty === null) {
    const base = passesAsIs(shape.base);
    return base ? `(v===null||${base})` : 'v===null';
  }
  if (shape.kind !== 'scalar' || shape.type === 'bigint') return undefined;
  if (shape.type === 'string' || shape.type === 'boolean') return `typeof v==='${shape.type}'`;
  return `Number.${shape.type === 'integer' ? 'isSafeInteger' : 'isFinite'}(v)&&(v!==0||1/v>0)`;
}
