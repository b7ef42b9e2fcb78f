import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/*
 * The page has a `##` section for each entry point. Under a `###` heading, the first column of a
 * table names exports. A `####` heading names exported types, and its table has their properties.
 */
const page = readFileSync('docs/reference.md', 'utf8');

const entries = Object.entries<any>(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter(([, entry]) => entry.import)
  .map(([path, entry]): { name: string; file: string } => ({
    name: `knotwork${path.slice(1)}`,
    file: entry.import.types.replace('./dist/esm', 'src').replace('.d.ts', '.ts'),
  }));
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
);
const checker = program.getTypeChecker();

/** The exports of a source file, by name. */
function exportsOf(file: string): Map<string, ts.Symbol> {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  return new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, symbol]));
}

/** A type's properties, with those that it inherits from our types and not from the host's. */
function propertiesOf(type: ts.Symbol): string[] {
  const isOurs = (node: ts.Node): boolean =>
    !node.getSourceFile().fileName.includes('node_modules');
  return checker
    .getPropertiesOfType(checker.getDeclaredTypeOfSymbol(type))
    .filter((property) => property.declarations?.some(isOurs))
    .map(({ name }) => name);
}

/** The name at the start of each code span. */
function namesIn(text: string): string[] {
  return [...text.matchAll(/`(\w+)[^`]*`/g)].map(([, name]) => name);
}

/** The parts of an entry point's section: the types in each heading, and the names in its rows. */
function partsOf(entry: string): { types: string[]; rows: string[] }[] {
  const section = page.split(/^## /m).find((each) => each.startsWith(`\`${entry}\`\n`)) ?? '';
  return section.split(/^(?=###)/m).map((part) => ({
    types: namesIn(/^#### .*/.exec(part)?.[0] ?? ''),
    rows: (part.match(/^\|[^|]*/gm) ?? []).flatMap(namesIn),
  }));
}

function assertListed(listed: string[], actual: string[], what: string): void {
  const missing = actual.filter((name) => !listed.includes(name));
  const unknown = listed.filter((name) => !actual.includes(name));
  assert.not(missing.length, `docs/reference.md lacks ${what}: ${missing.join(', ')}`);
  assert.not(unknown.length, `docs/reference.md has unknown ${what}: ${unknown.join(', ')}`);
}

test('the reference has a section for each entry point', () => {
  const sections = [...page.matchAll(/^## `(.*)`$/gm)].map(([, name]) => name);
  assertListed(
    sections,
    entries.map(({ name }) => name),
    'entry points',
  );
});

test('the reference links to each reference page in its index', () => {
  const links = [...page.matchAll(/^- \[.*?\]\(reference\/(.*?)\)/gm)].map(([, file]) => file);
  assertListed(links, readdirSync('docs/reference'), 'pages');
});

for (const { name, file } of entries) {
  const exported = exportsOf(file);
  const parts = partsOf(name);

  test(`the reference has the exports and options of ${name}`, () => {
    const listed = parts.flatMap(({ types, rows }) => (types.length ? types : rows));
    assertListed(listed, [...exported.keys()], `exports of ${name}`);

    const tables = parts.filter(({ types }) => types.length);
    for (const { types, rows } of tables) {
      const properties = types.flatMap((type) => propertiesOf(exported.get(type)!));
      assertListed(rows, properties, `properties of ${types.join(' and ')}`);
    }
    for (const type of listed.filter((each) => each.endsWith('Options')))
      assert.ok(
        tables.some(({ types }) => types.includes(type)),
        `docs/reference.md lacks a table for ${type}`,
      );
  });
}

test.run();
