/* Properties over random types, graphs and documents. The suite runs them briefly, and the fuzzer for long. */
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { depthOf, formats, reorder, roundTrip } from './checks.js';
import { mutate, scramble } from './mutation.js';
import { promises } from './promises.js';
import { randomData } from './random-data.js';
import { randomModel } from './random-model.js';
import { randomTree } from './random-trees.js';
import { randomXml } from './random-xml.js';
import { seeded } from './random.js';
import { assertSameGraph } from './same-graph.js';
import { ourTree, saxesAccepts, saxesTree, weAccept } from './verdicts.js';

const seed = fc.noBias(fc.noShrink(fc.nat()));

/** A document is refused, or gives a value that is valid: one that can be written again. */
function assertSafe(serializer: k.Serializer, text: string, options: object) {
  const result = serializer.safeDecode(text, options);
  if (result.ok) serializer.encode(result.value, options);
}

/** What a call returns, or the codes of its issues. */
function outcome(call: () => unknown) {
  try {
    return { value: call() };
  } catch (error) {
    if (!(error instanceof k.DecodeError || error instanceof k.EncodeError)) throw error;
    return { refused: error.issues[0].code };
  }
}

const plain = k.createSerializer();

export const properties: Record<string, fc.IProperty<any>> = {
  ...Object.fromEntries(
    Object.entries(promises).map(([name, holds]) => [name, fc.property(seed, holds)]),
  ),

  'random types and cyclic graphs round-trip, typed and self-describing': fc.property(seed, (n) => {
    const { serializer, type, value } = randomModel(n);
    for (const options of [{ type }, {}]) {
      roundTrip(serializer, value, options);
      if (depthOf(serializer.toWire(value, options)) > serializer.limits.maxNesting)
        throw new Error('Too deep');
    }
  }),

  'a clone is the same graph, and canonical text reads back as an equal one': fc.property(
    seed,
    (n) => {
      const { serializer, type, value } = randomModel(n);
      assertSameGraph(serializer.clone(value, { type }), value);
      const back = serializer.decode(serializer.encode(value, { type, canonical: true }), { type });
      if (!serializer.equals(back, value, { type })) throw new Error('Not equal');
    },
  ),

  'any JavaScript data round-trips': fc.property(
    fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withNullPrototype: true,
      withSparseArray: true,
      withTypedArray: true,
      stringUnit: 'binary',
    }),
    (value) => void roundTrip(k.createSerializer(), value),
  ),

  // Without a codec, the functions use a smaller reader and fewer checks than a serializer does.
  'the functions write and read built-in types as a serializer does': fc.property(seed, (n) => {
    const value = randomData(n);
    const random = seeded(n);
    const agree = (call: (api: any) => unknown, what: string) =>
      assertSameGraph(
        outcome(() => call(k)),
        outcome(() => call(plain)),
        what,
      );
    roundTrip(k as never, value);
    for (const options of [{}, { canonical: true }, { references: 'none' }, { maxNesting: 8 }]) {
      agree((api) => api.encode(value, options), JSON.stringify(options));
    }
    // An inline format's data is deep, and has no `$defs`.
    const inline = { ...k.jsonFormat, inline: true };
    assertSameGraph(k.fromWire(reorder(JSON.parse(k.encode(value, { format: inline })))), value);
    for (const format of formats) {
      const text = mutate(k.encode(value, { format }), random);
      agree((api) => api.decode(text, { format }), text);
    }
    for (let i = 0; i < 10; i++) {
      const wire = scramble(k.toWire(value, { maxNesting: [8, 60][i % 2] }), random);
      agree((api) => api.fromWire(wire), JSON.stringify(wire));
    }
  }),

  // Only the JSON format itself has the shortcut, and so a copy of it shows what the engine writes.
  'a tree is printed as the engine writes it, or refused alike': fc.property(seed, (n) => {
    const { serializer, value, options } = randomTree(n);
    for (const references of ['none', 'preserve'] as const) {
      const [printed, written] = [k.jsonFormat, { ...k.jsonFormat }].map((format) => {
        try {
          return serializer.encode(value, { ...options, references, format });
        } catch (error) {
          if (!(error instanceof k.EncodeError)) throw error;
          return error.message;
        }
      });
      if (printed !== written) throw new Error(`${printed}\nis not\n${written}`);
    }
  }),

  'shuffling keys changes nothing': fc.property(seed, (n) => {
    const { serializer, type, value } = randomModel(n);
    const random = seeded(n);
    const shuffle = (keys: string[]) =>
      keys.map(
        (_, i) => [...keys.splice(random(keys.length - i), 1, keys[keys.length - i - 1])][0],
      );
    for (const options of [{ type }, {}]) {
      assertSameGraph(
        serializer.fromWire(
          reorder(serializer.toWire(value, options), (keys) => shuffle([...keys])),
          options,
        ),
        value,
      );
    }
  }),

  'a mutated document gives a valid value or a DecodeError': fc.property(seed, (n) => {
    const { serializer, type, value } = randomModel(n);
    const random = seeded(n);
    for (const options of [{ type }, {}]) {
      for (const format of formats) {
        const text = serializer.encode(value, { ...options, format });
        for (let i = 0; i < 5; i++)
          assertSafe(serializer, mutate(text, random), { ...options, format });
      }
      for (let i = 0; i < 10; i++)
        assertSafe(
          serializer,
          JSON.stringify(scramble(serializer.toWire(value, options), random)),
          options,
        );
    }
  }),

  'our verdict on XML is that of saxes': fc.property(seed, (n) => {
    const random = seeded(n);
    const sample = `<?xml version="1.0"?><!--c--><r xmlns:k="urn:knotwork" a='1' k:b="&lt;"><?p d?><k:e>t&#65;<![CDATA[<]]></k:e> <e/></r>`;
    for (let i = 0; i < 50; i++) {
      const text = mutate(sample, random);
      if (weAccept(text, xml) !== saxesAccepts(text) && !saxesIsLax(text))
        throw new Error(`Verdicts differ on ${JSON.stringify(text)}`);
    }
  }),

  'what we read in XML is what saxes reads, in generated and mutated documents': fc.property(
    seed,
    (n) => {
      const random = seeded(n);
      const document = randomXml(random);
      for (let i = 0; i < 20; i++) {
        const text = i ? mutate(document, random) : document;
        const [ours, theirs] = [ourTree(text), saxesTree(text)];
        const differ =
          i && !ours && saxesIsLax(text)
            ? false
            : !ours !== !theirs || !isDeepStrictEqual(ours, theirs);
        if (differ || (!i && !ours)) throw new Error(`Readings differ on ${JSON.stringify(text)}`);
      }
    },
  ),

  'our reading of JSON is that of JSON.parse': fc.property(seed, (n) => {
    const random = seeded(n);
    for (let i = 0; i < 50; i++) {
      // The long integer sends it through our own parser.
      const text = `[12345678901234567,${mutate('{"a":[1,-0.5e+2,true,null,{}],"\\u00e9\\n":"x\\"","__proto__":[]}', random)}]`;
      const result = k.safeDecode(text, { type: k.json });
      let expected;
      try {
        expected = JSON.parse(text);
      } catch {
        if (result.ok) throw new Error(`Accepted ${text}`);
        continue;
      }
      if (result.ok) assertSameGraph(result.value, expected, text);
      else if (result.error.issues[0].code === 'syntax') throw result.error;
    }
  }),
};

/** Where we refuse what saxes lets through, against the grammar. */
function saxesIsLax(text: string): boolean {
  const result = k.safeDecode(text, { format: xml });
  const message = result.ok ? '' : result.error.message;
  const targetRunsOn =
    /name of a processing instruction/.test(message) && /<\?[^\s?]+\?[^>]/.test(text);
  const badLocalName = /got ":"/.test(message) && /:[\d.-]/.test(text);
  return targetRunsOn || badLocalName;
}
