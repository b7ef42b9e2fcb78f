import { hasFormat, innermost, itemAt } from './inspect.js';
import { getOwn, isBag, isId, isObject, setOwn } from './keys.js';
import { ANY, select } from './select.js';
import type { Bag, Description, Shape, StructShape } from './shape.js';

/** Whether a number that stands where `declared` is expected is a decimal. */
export function takesDecimal(declared: Shape, number: unknown): boolean {
  const form = innermost(declared);
  return hasFormat((form.kind === 'union' && form.byWire(number)) || declared, 'decimal');
}

/** A container or a value, the same with its numbers as the text had them, and its declared type. */
type Task = [wire: unknown, spelt: unknown, declared: Shape];

/**
 * Puts the digits in place of each number of parsed JSON that the type takes for a decimal. `spelt` is
 * the same data with a string for every number that a double would change.
 */
export function restoreDecimals(document: unknown, spelt: unknown, types: Description): unknown {
  const work: Task[] = [];
  const visited = new Set<unknown>();
  const references: [id: string, declared: Shape][] = [];

  function restore(owner: object, twin: unknown, key: string | number, declared: Shape): void {
    const wire = (owner as Bag)[key];
    const digits = (twin as Bag)[key];
    if (isObject(wire)) work.push([wire, digits, declared]);
    else if (typeof wire === 'number' && takesDecimal(declared, wire))
      setOwn(owner, key, String(digits));
  }

  function visit([wire, twin, declared]: Task): void {
    if (innermost(declared).kind === 'json' || visited.has(wire)) return;
    const { $id, $ref, $value, $values } = wire as Bag;
    if (isId($ref)) return void references.push([String($ref), declared]);
    if ($id !== undefined) visited.add(wire);
    const shape = select(types, declared, wire);
    if ($value !== undefined)
      return restore(wire as Bag, twin, '$value', shape.kind === 'convert' ? shape.base : shape);
    const items = $values ?? wire;
    if (Array.isArray(items)) {
      const twins = $values ? (twin as Bag).$values : twin;
      for (let i = 0; i < items.length; i++)
        restore(items, twins, i, (shape.kind === 'list' && itemAt(shape, i)) || ANY);
      return;
    }
    for (const key of Object.keys(wire as Bag)) {
      const type = shape.kind === 'struct' ? typeOfKey(shape, key) : ANY;
      if (type && key !== '$id' && key !== '$type') restore(wire as Bag, twin, key, type);
    }
  }

  const enveloped = isBag(document) && '$root' in document;
  const [holder, twin] = enveloped ? [document, spelt] : [{ $root: document }, { $root: spelt }];
  restore(holder, twin, '$root', types.shape);
  let definitions: Map<string, [Bag, unknown]> | undefined;
  // What stands in `$defs` or in an ignored field has the type of a place that refers to it.
  for (let next = 0; work.length || next < references.length;) {
    if (work.length) visit(work.pop()!);
    else {
      const [id, declared] = references[next++];
      const found = (definitions ??= definitionsIn(document, spelt)).get(id);
      const untyped = innermost(declared).kind === 'any' && found?.[0].$type === undefined;
      if (found && !untyped) work.push([...found, declared]);
    }
  }
  return enveloped ? document : holder.$root;
}

const keyTypes = new WeakMap<StructShape, Map<string, Shape>>();

function typeOfKey(shape: StructShape, key: string): Shape | undefined {
  let table = keyTypes.get(shape);
  if (!table) {
    const entries = shape.fields.flatMap((field) =>
      [field.name, ...field.aliases].map((name) => [name, field.shape] as const),
    );
    keyTypes.set(shape, (table = new Map(entries)));
  }
  return table.get(key) ?? shape.rest;
}

function definitionsIn(document: unknown, spelt: unknown): Map<string, [Bag, unknown]> {
  const found = new Map<string, [Bag, unknown]>();
  const work = [[document, spelt] as [Bag, Bag]];
  for (let next; (next = work.pop());) {
    const [wire, twin] = next;
    if (isId(getOwn(wire, '$id'))) found.set(String(wire.$id), next);
    for (const [key, child] of Object.entries(wire))
      if (isObject(child)) work.push([child as Bag, twin[key] as Bag]);
  }
  return found;
}
