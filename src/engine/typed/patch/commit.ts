import { Refusal, SchemaError } from '../../../errors.js';
import { label } from '../../../shapes/inspect.js';
import { isObject, setOwn } from '../../../shapes/keys.js';
import { findProperty } from '../../../shapes/prototypes.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import { forbid } from '../../links/entries/members.js';
import { storer } from '../../links/struct/slots.js';
import { Place, ROOT } from '../../place.js';
import { runChecks, runHooks } from '../../read/callbacks.js';
import type { Reader } from '../../read/reader.js';
import { alike } from '../alike.js';
import { isData, Snapshot } from './snapshot.js';

/**
 * One assignment. A `property` is undone by putting it back, and an `accessor` by setting what its
 * getter gave. A `setter` has no getter, and can be undone only if all that it changes can be seen.
 */
interface Change {
  readonly kind: 'property' | 'accessor' | 'setter';
  readonly name: string;
  readonly value: unknown;
  readonly get: (owner: object) => unknown;
  readonly set: (owner: object, value: unknown) => void;
}

/** What an object throws if its state is in `#private` fields or a WeakMap, which a copy lacks. */
const HIDDEN_STATE = /private|receiver|undefined/i;

/** Changes the target of a PATCH wholly, or not at all. */
export class Commit {
  constructor(
    readonly target: object,
    readonly shape: StructShape,
    readonly declared: Shape,
    readonly reader: Reader,
  ) {}

  /** `cyclic` says that the staged values lead back to the target, and so are finished only when it is. */
  run(staged: Bag, cyclic: boolean): void {
    const { reader, shape, target } = this;
    const changes = this.#plan(staged);
    const finishStaged = (): void => (runChecks(reader), runHooks(reader));
    reader.assertClean();
    if (!cyclic) finishStaged();

    const refusable = this.declared.kind === 'check' || shape.afterDecode !== undefined;
    const callsLater = cyclic && reader.checks.length + reader.hooks.length > 0;
    const setters = changes.filter(({ kind }) => kind === 'setter');
    const risky = setters.length > (refusable || callsLater ? 0 : 1);
    if (risky || this.declared.kind === 'check') this.#rehearse(changes, risky, cyclic);

    const undo = this.#prepareUndo(changes, callsLater);
    const tried: Change[] = [];
    try {
      for (const change of changes) {
        tried.push(change);
        this.#attempt(new Place(ROOT, change.name), () => change.set(target, change.value));
      }
      this.#attempt(ROOT, () => this.#check(target));
      if (cyclic) finishStaged();
      this.#attempt(ROOT, () => shape.afterDecode?.(target, reader.options.context));
    } catch (error) {
      undo(tried);
      throw error;
    }
  }

  /** The assignments, with those that cannot be undone last. */
  #plan(staged: Bag): Change[] {
    const { shape, target, reader } = this;
    const changes = Object.keys(staged).map((property): Change => {
      const slot = shape.slots.find(
        (each) =>
          each.property === property && each.role !== 'combined' && each.role !== 'constant',
      );
      const name = slot?.name ?? property;
      const found = property === '__proto__' ? undefined : findProperty(target, property);
      if (!slot && shape.class && typeof found?.value === 'function')
        forbid(property, shape, reader.resume(new Place(ROOT, name)));
      const calls = slot?.set ?? found?.set;
      const readable = slot?.get ?? (found && (found.get ?? 'value' in found));
      return {
        kind: !calls ? 'property' : readable ? 'accessor' : 'setter',
        name,
        value: staged[property],
        get: slot?.get ?? ((owner) => (owner as Bag)[property]),
        set: slot ? storer(slot, shape, false) : (owner, value) => setOwn(owner, property, value),
      };
    });
    return changes.sort((a, b) => +(a.kind === 'setter') - +(b.kind === 'setter'));
  }

  /**
   * Tries the changes on a copy, so that a refusal comes before the target is touched. If they are
   * `risky`, this also proves that the setters keep to what a snapshot can put back. Accessors are left
   * out, as they may reach other objects, and then the copy cannot speak for the check.
   */
  #rehearse(changes: readonly Change[], risky: boolean, cyclic: boolean): void {
    const { target, shape } = this;
    const tried = changes.filter(({ kind }) => kind !== 'accessor');
    const faithful = tried.length === changes.length && !cyclic;
    if (!risky && !faithful) return;
    const unsafe = (): SchemaError =>
      new SchemaError(
        `A PATCH of ${label(shape)}.${changes.at(-1)!.name} could not be undone, since it has no getter and sets what cannot be seen. Give the field "get", or check the object before it is changed.`,
      );
    // An accessor of the object's own may be bound to it, and would change it through the copy.
    const own = Object.getOwnPropertyDescriptors(target);
    if (tried.some(({ kind, name }) => kind === 'setter' && own[name]?.set)) throw unsafe();

    const snapshot = risky ? new Snapshot().add(target, false) : new Snapshot().addShallow(target);
    const draft = snapshot.copy(target) as object;
    for (const { kind, name, value, set } of tried) {
      this.#attempt(new Place(ROOT, name), () => {
        try {
          set(
            draft,
            kind === 'setter' && isObject(value) && isData(value)
              ? new Snapshot().add(value, false).copy(value)
              : value,
          );
        } catch (error) {
          const hidden = error instanceof TypeError && HIDDEN_STATE.test(error.message);
          throw kind === 'setter' && hidden ? unsafe() : error;
        }
      });
    }
    if (!faithful) return;
    this.#attempt(ROOT, () => {
      try {
        this.#check(draft);
      } catch (error) {
        // A check that needs private state, or the object's identity, has to wait for the real one.
        if (error instanceof Refusal && !leadsBack(target)) throw error;
      }
    });
  }

  /** Records what the changes, and the user's code that runs after them, may touch. */
  #prepareUndo(changes: readonly Change[], callsLater: boolean): (tried: Change[]) => void {
    const { target, shape } = this;
    const snapshot = new Snapshot();
    const calls =
      callsLater || shape.afterDecode || changes.some(({ kind }) => kind !== 'property');
    if (calls) snapshot.add(target, false);
    else snapshot.addShallow(target);
    const before = new Map<Change, unknown>();
    for (const change of changes.filter(({ kind }) => kind === 'accessor')) {
      this.#attempt(new Place(ROOT, change.name), () => before.set(change, change.get(target)));
      snapshot.add(before.get(change), true);
    }

    return (tried) => {
      const accessors = tried.filter((change) => before.has(change)).reverse();
      for (const change of accessors) {
        const old = before.get(change);
        try {
          // A setter that refills a collection in place must not be given that very collection.
          const refilled = isObject(old) && isData(old) && change.get(target) === old;
          change.set(target, refilled ? snapshot.copy(old) : old);
        } catch {
          // The snapshot may still put it right, which is checked below.
        }
      }
      snapshot.restore();
      const stuck = accessors.find((change) => !alike(change.get(target), before.get(change)));
      if (!stuck) return;
      throw new SchemaError(
        `A refused PATCH of ${label(shape)}.${stuck.name} could not be undone. Its setter must take what its getter gives.`,
      );
    };
  }

  #check(value: object): void {
    for (let each = this.declared; each.kind === 'check'; each = each.base) each.assert(value);
  }

  /** Runs the user's code, and throws `DecodeError` if that throws. */
  #attempt(place: Place, call: () => unknown): void {
    try {
      call();
    } catch (error) {
      this.reader.resume(place).caught(error);
    }
    this.reader.assertClean();
  }
}

/** Whether an object holds itself, through properties and collections. */
function leadsBack(root: object): boolean {
  const met = new Set([root]);
  for (const each of met) {
    if (ArrayBuffer.isView(each)) continue;
    const members: unknown[] =
      each instanceof Set || each instanceof Map ? [...each.entries()].flat() : [];
    const properties = Object.values(Object.getOwnPropertyDescriptors(each));
    for (const part of [
      ...members,
      ...properties.map(({ value }): unknown => value),
    ] as unknown[]) {
      if (part === root) return true;
      if (isObject(part)) met.add(part);
    }
  }
  return false;
}
