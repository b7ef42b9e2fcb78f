import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** Each circle of imports in a folder, as the files on it. */
function circles(folder: string, counts: (statement: string) => boolean): string[] {
  const importsOf = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/^(?:import|export) [^;]*? from '(\.[^']*)\.js';/gm)]
      .filter(([statement]) => counts(statement))
      .map(([, path]) => join(dirname(file), `${path}.ts`))
      .filter((path) => path.startsWith(folder));
  const found: string[] = [];
  const done = new Set<string>();
  function visit(path: string[]) {
    const file = path.at(-1)!;
    if (path.indexOf(file) < path.length - 1)
      found.push(path.slice(path.indexOf(file)).join(' → '));
    if (done.has(file)) return;
    done.add(file);
    for (const next of importsOf(file)) visit([...path, next]);
  }
  for (const file of readdirSync(folder, { recursive: true }) as string[])
    if (file.endsWith('.ts')) visit([join(folder, file)]);
  return found;
}

test('no code imports itself by way of other code', () => {
  assert.equal(
    circles('src', (statement) => !/^\w+ type /.test(statement)),
    [],
  );
});

test("nor do the engine's types", () => {
  assert.equal(
    circles('src/engine', () => true),
    [],
  );
});

test.run();
