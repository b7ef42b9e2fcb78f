import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import ts from 'typescript';

/**
 * A page's `ts` blocks as one module. What stands before the first `##` is in scope everywhere, and
 * each section is a block. An expression followed by `// => text` or `// throws text` is an assertion,
 * and its text may go on over further comment lines. For `console.log(value)`, it is about the value.
 */
export function moduleOf(page: string): { source: string; assertions: number } {
  const imports = [`import * as $docs from '../../spec/support/docs.js';`];
  let assertions = 0;
  const sections = readFileSync(page, 'utf8')
    .split(/^## /m)
    .map((section) => {
      const code = [...section.matchAll(/^```ts\n([^]*?)^```/gm)]
        .map(([, block]) => block)
        .join('\n');
      const statements = ts
        .createSourceFile(page, code, ts.ScriptTarget.Latest, true)
        .statements.map((statement) => {
          if (ts.isImportDeclaration(statement)) return void imports.push(statement.getText());
          const claim = /^\s*\/\/ (=>|throws) (.*(?:\n\/\/ .*)*)/.exec(code.slice(statement.end));
          if (!claim || !ts.isExpressionStatement(statement)) return statement.getText();
          assertions++;
          const expected = JSON.stringify(claim[2].split('\n// '));
          const expression = statement.expression.getText().replace(/^console\.log\(/, '(');
          return claim[1] === '=>'
            ? `$docs.shows(${expression}, ${expected});`
            : `await $docs.throws(async () => ${expression}, ${expected});`;
        });
      return statements.join('\n');
    });
  const [shared, ...scoped] = sections;
  return {
    source: [...imports, shared, ...scoped.map((code) => `{\n${code}\n}`)].join('\n'),
    assertions,
  };
}

export function shows(value: unknown, lines: string[]): void {
  const text =
    typeof value === 'string'
      ? value
      : inspect(value, { depth: 9, breakLength: Infinity, compact: 9 });
  const pattern = lines.map((line) => line.trim().replace(/[^\w\s]/g, '\\$&')).join('\\s*');
  if (!new RegExp(`^${pattern}\\s*$`).test(text))
    throw new Error(`The docs say\n${lines.join('\n')}\nbut it is\n${text}`);
}

export async function throws(call: () => Promise<unknown>, lines: string[]): Promise<void> {
  shows(
    await call().then(
      () => 'no error',
      (error: Error) => error.message,
    ),
    lines,
  );
}
