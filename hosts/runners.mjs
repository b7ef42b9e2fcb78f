/* The tests under Jest and Vitest. `load` imports the package, which may happen while timers are fake. */
import { Buffer } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { TextEncoder } from 'node:util';
import { scenario } from './scenario.mjs';

export function runnerTests({ test, expect, afterEach }, runner, load) {
  afterEach(() => runner.useRealTimers());

  for (const [loaded, used] of [
    ['real', 'real'],
    ['real', 'fake'],
    ['fake', 'fake'],
    ['fake', 'real'],
  ]) {
    test(`loaded under ${loaded} timers, and used under ${used} ones`, async () => {
      const use = (timers) => (timers === 'fake' ? runner.useFakeTimers() : runner.useRealTimers());
      runner.resetModules();
      use(loaded);
      const [k, { xml }, { jackson }] = await load();
      const early = new Date(5);
      use(used);
      expect(scenario(k, xml, jackson)).toMatch('passed');
      expect(k.encode(early, { type: k.date })).toBe('"1970-01-01T00:00:00.005Z"');
      expect(k.decode(k.encode(early)).getTime()).toBe(5);
    });
  }

  test("bytes and errors that Node has made are the test's own", async () => {
    const [k] = await load();
    for (const bytes of [new TextEncoder().encode('"a"'), Buffer.from('"a"')]) {
      expect(k.encode(bytes, { type: k.bytes })).toBe('"ImEi"');
      expect([...k.decode(k.encode(bytes))]).toEqual([34, 97, 34]);
      expect(k.decode(bytes)).toBe('a');
    }
    expect(k.encode(new TextEncoder().encode('a').buffer)).toBe(
      '{"$type":"ArrayBuffer","$value":"YQ=="}',
    );
    expect.assertions(8);
    try {
      readFileSync('no such file');
    } catch (error) {
      expect(k.decode(k.encode(error)).code).toBe('ENOENT');
    }
  });
}
