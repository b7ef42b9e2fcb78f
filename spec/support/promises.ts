/* What must hold however features are combined. No verdict here asks the engine what is right. */
import { inspect, isDeepStrictEqual } from 'node:util';
import * as k from 'knotwork';
import { dotnet, jackson, jaxb } from 'knotwork/dialects';
import { xml } from 'knotwork/xml';
import { scramble } from './mutation.js';
import { context, FORGED, randomFeatures, SECRET } from './random-features.js';
import { randomSharing } from './random-sharing.js';
import { seeded } from './random.js';
import { assertSameGraph } from './same-graph.js';

/** How often each promise was put to the test, so that a suite can see that it was. */
export const exercised = { written: 0, read: 0, refusedPatches: 0, patches: 0, references: 0 };

const show = (value: unknown) =>
  inspect(value, { depth: 20, showHidden: true, maxArrayLength: null });

/** Every object that a value leads to, in a fixed order. */
function objectsIn(root: unknown): unknown[] {
  const found = new Set([root]);
  for (const each of found as Set<object>) {
    const parts = each instanceof Map ? [...each].flat() : Object.values(each);
    for (const part of parts) if (typeof part === 'object' && part) found.add(part);
  }
  return [...found];
}

/** A document in JSON, in XML and in the JSON dialects. */
function spellings(wire: unknown): [string, k.Format][] {
  const text = JSON.stringify(wire);
  const context = { ...k.createSerializer().describe(k.any), limits: k.createSerializer().limits };
  const asXml = xml.write(wire, { ...context, pretty: false, irregular: false });
  return [
    [text, k.jsonFormat],
    [asXml, xml],
    [text, dotnet()],
    [text, jackson()],
  ];
}

export const promises: Record<string, (seed: number) => void> = {
  'a secret never appears in output'(seed) {
    const { serializer, Account, narrow, account } = randomFeatures(seed);
    const value = account();
    for (const format of [k.jsonFormat, xml, dotnet(), jackson(), jaxb()]) {
      for (const type of [Account, k.any, narrow, k.union(Account, k.string)] as k.SomeType[]) {
        let text;
        try {
          text = serializer.encode(value, { type, format, view: 'user' });
        } catch (error) {
          // A dialect has no spelling for some values.
          if (error instanceof k.EncodeError && format !== k.jsonFormat && format !== xml) continue;
          throw error;
        }
        exercised.written++;
        if (text.includes(SECRET) || (type === narrow && text.includes('plain')))
          throw new Error(text);
      }
    }
  },

  'input never sets what is withheld'(seed) {
    const { serializer, Account, narrow, account, document, guarded } = randomFeatures(seed);
    const random = seeded(seed);
    for (let i = 0; i < 6; i++) {
      const [patch, type] = [i % 2 === 1, i < 4 ? Account : narrow];
      const sent = document(2, !patch);
      for (const [text, format] of [
        ...spellings(sent),
        [JSON.stringify(scramble(structuredClone(sent), random))] as const,
      ]) {
        const into = patch ? account() : undefined;
        const result = serializer.safeDecode(text, { type, format, into, context, view: 'user' });
        if (!result.ok) continue;
        exercised.read++;
        if (type === narrow && /sent|FORGED/.test(show(Object.assign(result.value, { name: '' }))))
          throw new Error(text);
        for (const each of objectsIn(result.value).filter((each) => each instanceof Account)) {
          const forged = guarded(each).find((key) => show(each[key]).includes(FORGED));
          if (forged) throw new Error(`${text} has set ${forged}`);
        }
      }
    }
  },

  'a refused PATCH leaves its target as it was'(seed) {
    const { serializer, Account, checked, account, document } = randomFeatures(seed);
    for (let i = 0; i < 6; i++) {
      for (const [text, format] of spellings(document(2, false))) {
        const into = account();
        const [before, objects] = [show(into), objectsIn(into)];
        const type = i % 2 ? Account : checked;
        const { ok } = serializer.safeDecode(text, { type, format, into, context, view: 'user' });
        exercised[ok ? 'patches' : 'refusedPatches']++;
        if (ok) continue;
        const replaced = objectsIn(into).some((object, index) => object !== objects[index]);
        if (replaced || show(into) !== before)
          throw new Error(`${text} changed ${before} to ${show(into)}`);
      }
    }
  },

  'a copy in place of a reference is accepted too, and gives the same value'(seed) {
    const { first, second, data } = randomSharing(seed);
    for (let i = 0; i < 10; i++) {
      const copy = data();
      const definition = Array.isArray(copy)
        ? { $id: '1', $values: copy }
        : { $id: '1', ...(copy as object) };
      const type = k.object({ [i % 2 ? 'a' : 'z']: first, m: second });
      const read = (m: unknown) =>
        k.safeDecode(JSON.stringify({ a: definition, m, z: definition }), { type });
      const [shared, copied] = [read({ $ref: '1' }), read(copy)] as any[];
      if (!shared.ok) continue;
      exercised.references++;
      if (copied.ok && isDeepStrictEqual(copied.value.m, shared.value.m)) continue;
      throw new Error(
        `${JSON.stringify(copy)}: ${show(shared.value.m)}, but ${show(copied.value?.m ?? copied.error.message)}`,
      );
    }
  },

  'whatever encodes also clones and compares'(seed) {
    const { serializer, Account, account } = randomFeatures(seed);
    const value = account();
    for (const options of [{ type: Account }, {}]) {
      const clone = serializer.clone(value, options);
      assertSameGraph(clone, value);
      if (!serializer.equals(clone, value, options)) throw new Error('A clone is not equal');
      clone.name = 'Other';
      if (serializer.equals(clone, value, options)) throw new Error('A changed clone is equal');
    }
  },
};
