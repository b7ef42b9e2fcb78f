import { execFileSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inputs } from '../support/crowding.js';
import { engine } from '../support/engine.js';

const REFUSED: Record<string, string> = {
  'empty arrays': 'too_large',
  numbers: 'too_large',
  'forward references': 'dangling_reference',
  'ids for Jackson': 'dangling_reference',
  elements: 'too_large',
  comments: 'too_large',
};

// Each takes a while and none depends on generated code, so the two engines share them.
const mine = Object.keys(inputs).filter((_, i) => i % 2 === +(engine.name === 'compiled'));
for (const name of mine) {
  test(`${name}: with maxObjects at a million, a heap of 1 GiB is enough`, () => {
    const args = ['--max-old-space-size=1024', '--import', 'tsx', 'spec/support/crowding.ts', name];
    const output = execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' });
    assert.is(output.trim(), REFUSED[name] ?? 'a value');
  });
}

test.run();
