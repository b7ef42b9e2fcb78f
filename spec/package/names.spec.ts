import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

test("every interface that a public type leads to can be named in a user's declarations", () => {
  const entries = Object.values<any>(JSON.parse(readFileSync('package.json', 'utf8')).exports)
    .filter((entry) => entry.import)
    .map((entry) => entry.import.types.replace('./dist/esm', 'src').replace('.d.ts', '.ts'));
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = entries.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)
      .map(resolve),
  );
  const isOurs = (node: ts.Node) => !node.getSourceFile().fileName.includes('node_modules');

  const reached = new Set(exported);
  const named = new Set<ts.Symbol>();
  function visit(node: ts.Node) {
    const internal = ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
    if (internal || ts.isBlock(node) || ts.isCallExpression(node)) return;
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isExpressionWithTypeArguments(node) && node.expression;
    const symbol = name && checker.getSymbolAtLocation(name);
    if (symbol) reached.add(resolve(symbol));
    // What an interface extends is not spelt out where the interface is used.
    if (symbol && ts.isTypeReferenceNode(node)) named.add(resolve(symbol));
    node.forEachChild(visit);
  }
  for (const symbol of reached) symbol.declarations?.filter(isOurs).forEach(visit);

  const missing = [...named].filter(
    (symbol) =>
      !exported.includes(symbol) &&
      symbol.declarations?.some((each) => isOurs(each) && ts.isInterfaceDeclaration(each)),
  );
  assert.ok(named.size > 100);
  assert.equal(
    missing.map(
      ({ name, declarations }) =>
        `${name} in ${declarations![0].getSourceFile().fileName.split('src/')[1]}`,
    ),
    [],
  );
});

test.run();
