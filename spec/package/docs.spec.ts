import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { moduleOf } from '../support/docs.js';

const pages = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true }).map((file) => `docs/${file}`),
].filter((file) => file.endsWith('.md'));
const folder = resolve(`.tmp/docs-${process.pid}`);
const fileOf = (page: string) => join(folder, `${page.replaceAll('/', '-')}.ts`);

test.before(() => {
  mkdirSync(folder, { recursive: true });
  for (const page of pages) writeFileSync(fileOf(page), moduleOf(page).source);
});
test.after(() => rmSync(folder, { recursive: true }));

for (const page of pages.filter((each) => readFileSync(each, 'utf8').includes('```ts\n'))) {
  test(`the examples of ${page} do what they say`, async () => {
    const claims = readFileSync(page, 'utf8').match(/\/\/ (=>|throws) /g) ?? [];
    assert.ok(claims.length, 'The page claims nothing');
    assert.is(moduleOf(page).assertions, claims.length);
    await import(fileOf(page));
  });
}

test('the examples compile', () => {
  const compilerOptions = { noUnusedLocals: false, noUnusedParameters: false };
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: '../../tsconfig.json', compilerOptions, include: ['.'] }),
  );
  try {
    execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', folder], {
      encoding: 'utf8',
    });
  } catch (error: any) {
    assert.unreachable(error.stdout);
  }
});

test('code that needs decorators is quoted from an example, which has tests of its own', () => {
  const tokens = (code: string) => code.replace(/\s+/g, '');
  const sources = readdirSync('examples/nest').map((file) =>
    tokens(readFileSync(`examples/nest/${file}`, 'utf8')),
  );
  const quotes = pages.flatMap((page) => [
    ...readFileSync(page, 'utf8').matchAll(/^```typescript\n([^]*?)^```/gm),
  ]);
  assert.ok(quotes.length);
  for (const [, code] of quotes)
    assert.ok(
      sources.some((source) => source.includes(tokens(code))),
      code,
    );
});

test('links lead somewhere', () => {
  for (const page of pages) {
    for (const [link, path, anchor] of readFileSync(page, 'utf8')
      .replace(/^```[^]*?^```|`.*?`/gm, '')
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(target), `${page}: ${link}`);
      if (!anchor) continue;
      const headings = [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      assert.ok(headings.includes(anchor), `${page}: ${link}`);
    }
  }
});

test.run();
