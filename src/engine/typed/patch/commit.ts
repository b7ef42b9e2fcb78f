import { DecodeError, Refusal, SchemaError } from '../../../errors.js';
import { label } from '../../../shapes/inspect.js';
import { isObject } from '../../../shapes/keys.js';
import type { Bag, Shape, StructShape } from '../../../shapes/shape.js';
import { getSlot } from '../../links/struct/slots.js';
import { Place, ROOT } from '../../place.js';
import { runChecks, runHooks } from '../../read/callbacks.js';
import type { Reader } from '../../read/reader.js';
import { alike } from '../alike.js';
import { type Change, planChanges } from './change.js';
import { scopeOf } from './partial.js';
import { isData, Snapshot } from './snapshot.js';

/** What an object throws if its state is in `#private` fields or a WeakMap, which a copy lacks. */
const HIDDEN_STATE = /private|receiver|undefined/i;

/** How many instances deep a set-only field is followed: the target, and two more. */
const REACH = 3;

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
    const changes = planChanges(staged, target, shape, reader);
    const finishStaged = (): void => (runChecks(reader), runHooks(reader));
    reader.assertClean();
    if (!cyclic) finishStaged();

    const checked = this.declared.kind === 'check';
    const hooked =
      !!shape.afterDecode || (cyclic && reader.checks.length + reader.hooks.length > 0);
    const setters = changes.filter(({ kind }) => kind === 'setter').length;
    // A set-only field is risky if something may still refuse after it has been set.
    const risky = setters > (checked || hooked ? 0 : 1);
    const calls = hooked || changes.some(({ kind }) => kind !== 'property');
    const snapshot = new Snapshot(this.#services());
    if (calls) snapshot.add(target, risky ? REACH : 1);
    else snapshot.addShallow(target);

    // Accessors may reach other objects, so they are not tried, and then a copy cannot speak for the check.
    const decisive = !cyclic && changes.every(({ kind }) => kind !== 'accessor');
    if (risky || (checked && decisive)) {
      const draft = this.#rehearse(snapshot, changes, hooked || !decisive);
      if (decisive) this.#attempt(ROOT, () => this.#checkDraft(draft));
    }

    const undo = this.#prepareUndo(snapshot, changes);
    const tried: Change[] = [];
    try {
      for (const change of changes) {
        tried.push(change);
        this.#attempt(new Place(ROOT, change.name), () => change.set(target, change.value));
      }
      this.#attempt(ROOT, () => this.#check(target));
      if (cyclic) finishStaged();
      this.#attempt(ROOT, () => {
        const result = shape.afterDecode?.(target, reader.options.context, scopeOf(shape));
        if (result instanceof DecodeError) throw result;
      });
    } catch (error) {
      undo(tried);
      throw error;
    }
  }

  #services(): Set<unknown> {
    const { shape, target } = this;
    const slots = shape.slots.filter(({ role }) => role === 'service');
    return new Set(slots.map((slot) => getSlot(target, slot, shape)));
  }

  /**
   * Tries the changes on a copy, so that a refusal comes before the target is touched. If they
   * `mayBeUndone`, this also proves that each setter keeps to what a snapshot can put back.
   */
  #rehearse(snapshot: Snapshot, changes: readonly Change[], mayBeUndone: boolean): object {
    const draft = snapshot.copy(this.target) as object;
    for (const { kind, property, name, value, set } of changes) {
      const place = new Place(ROOT, name);
      if (kind === 'property') this.#attempt(place, () => set(draft, value));
      if (kind !== 'setter') continue;
      const unsafe = new SchemaError(
        `A PATCH of ${label(this.shape)}.${name} could not be undone, since it has no getter and sets what cannot be seen. Give the field "get", or check the object before it is changed.`,
      );
      // An accessor of the object's own may be bound to it, and would change it through the copy.
      if (Object.getOwnPropertyDescriptor(draft, property)?.set) throw unsafe;
      const before = new Snapshot(snapshot.apart).add(draft, REACH);
      let written = false;
      const watched = new Proxy(draft, {
        defineProperty(...args): boolean {
          written = true;
          return Reflect.defineProperty(...args);
        },
      });
      this.#attempt(place, () => {
        try {
          set(watched, new Snapshot().add(value, 0).copy(value));
        } catch (error) {
          throw error instanceof TypeError && HIDDEN_STATE.test(error.message) ? unsafe : error;
        }
      });
      if (mayBeUndone && !written && !before.changed().length) throw unsafe;
    }
    return draft;
  }

  #checkDraft(draft: object): void {
    try {
      this.#check(draft);
    } catch (error) {
      // A check that needs private state, or the object's identity, has to wait for the real one.
      if (error instanceof Refusal && !leadsBack(this.target)) throw error;
    }
  }

  /** Records what the accessors give, and returns the function that puts everything back. */
  #prepareUndo(snapshot: Snapshot, changes: readonly Change[]): (tried: Change[]) => void {
    const { target, shape } = this;
    const before = new Map<Change, unknown>();
    for (const change of changes.filter(({ kind }) => kind === 'accessor')) {
      this.#attempt(new Place(ROOT, change.name), () => before.set(change, change.get(target)));
      snapshot.add(before.get(change), 1);
    }

    return (tried) => {
      const accessors = tried.filter((change) => before.has(change)).reverse();
      for (const change of accessors) {
        const old = before.get(change);
        try {
          // A setter that refills a collection in place must not be given that very collection.
          const refilled = isObject(old) && change.get(target) === old;
          change.set(
            target,
            refilled ? snapshot.copy(old, (each) => each === old && isData(each)) : old,
          );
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
