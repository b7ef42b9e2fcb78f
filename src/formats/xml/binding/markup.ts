/* Markup that a field holds as a string. It declares every namespace that it uses, so it can stand alone. */
import type { Limits } from '../../../limits.js';
import { escapeAttribute } from '../characters.js';
import { type Binding, type Scope, XSI } from '../namespaces.js';
import { Scanner } from '../scanner.js';
import { XmlSource } from '../source.js';

const NO_DEFAULT = ' xmlns=""';

/** Text or an attribute that is one prefixed name, as a SOAP fault's code or a schema's type is. */
const QUALIFIED_VALUE = /["'>]\s*([\p{L}_][\p{L}\p{N}_.-]*):[\p{L}_][\p{L}\p{N}_.-]*\s*(?=["'<])/gu;

function declaration({ prefix, namespace }: Binding): string {
  return ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(namespace.uri)}"`;
}

function byPrefix(one: Binding, other: Binding): number {
  return one.prefix < other.prefix ? -1 : 1;
}

/** An element that has been passed: where its name ends, and the declarations that it relies on. */
interface Passed {
  readonly afterName: number;
  readonly used: ReadonlySet<Binding>;
}

function pass(scanner: Scanner): Passed {
  const { offset, prefix, name, scope, source } = scanner;
  const used = new Set<Binding>();
  function use(prefix: string): void {
    const binding = prefix !== 'xml' && scanner.scope.find(prefix);
    if (binding) used.add(binding);
  }
  function visit(): void {
    use(scanner.prefix);
    for (const { prefix, namespace, name, value } of scanner.attributes) {
      if (prefix) use(prefix);
      if (namespace === XSI && name === 'type')
        use(value.slice(0, Math.max(0, value.indexOf(':'))).trim());
    }
  }
  visit();
  scanner.skip(visit);
  for (const [, inValue] of source.text.slice(offset, scanner.at).matchAll(QUALIFIED_VALUE)) {
    const binding = inValue !== 'xml' && scope.find(inValue);
    if (binding) used.add(binding);
  }
  return { afterName: offset + 1 + name.length + (prefix ? prefix.length + 1 : 0), used };
}

/** The markup of the element whose start tag has just been passed, inside one whose scope is `outer`. */
export function readElement(scanner: Scanner, outer: Scope): string {
  const { source, offset } = scanner;
  const { afterName, used } = pass(scanner);
  const carried = [...used]
    .filter((binding) => binding.namespace.uri && outer.find(binding.prefix) === binding)
    .sort(byPrefix)
    .map(declaration)
    .join('');
  source.charge(carried.length, offset);
  const rest = afterName + (source.text.startsWith(NO_DEFAULT, afterName) ? NO_DEFAULT.length : 0);
  return source.text.slice(offset, afterName) + carried + source.text.slice(rest, scanner.at);
}

/** The markup inside the element whose start tag has just been passed. Its text must not have been read. */
export function readInner(scanner: Scanner): string {
  const { scope } = scanner;
  return rewrite(scanner, () => readElement(scanner, scope));
}

/** The source of an element's content, with what `child` gives in place of each child. */
function rewrite(scanner: Scanner, child: () => string): string {
  const { text } = scanner.source;
  let markup = '';
  for (let from = scanner.at; ; from = scanner.at) {
    scanner.atChild();
    markup += text.slice(from, scanner.at);
    if (!scanner.next()) return markup;
    markup += child();
  }
}

/** Where markup is about to be written. */
export interface Surroundings {
  readonly limits: Limits;
  /** The URI that a prefix has there, if it has one. */
  uriOf(prefix: string): string | undefined;
  /** Is called at the start tag of each outermost element. */
  admit?(scanner: Scanner): void;
}

/**
 * Checks markup, or throws `DecodeError`, and fits it to its surroundings: it loses the declarations
 * that reading would give it again, and its names keep out of the default namespace there.
 */
export function embed(markup: string, around: Surroundings): string {
  const source = new XmlSource(`<_>${markup}</_>`, around.limits);
  const scanner = new Scanner(source).root(false);
  const fitted = rewrite(scanner, () => {
    const { offset, scope } = scanner;
    around.admit?.(scanner);
    const { afterName, used } = pass(scanner);
    let rest = afterName;
    for (const binding of scope === source.scope ? [] : [...scope.declared].sort(byPrefix)) {
      const spelt = declaration(binding);
      const needless = used.has(binding) && around.uriOf(binding.prefix) === binding.namespace.uri;
      if (needless && source.text.startsWith(spelt, rest)) rest += spelt.length;
    }
    const reset = used.has(source.scope.unprefixed) && around.uriOf('') ? NO_DEFAULT : '';
    return source.text.slice(offset, afterName) + reset + source.text.slice(rest, scanner.at);
  });
  scanner.finish();
  return fitted;
}

/** Whether the element that `admit` is called for is the whole of its markup. */
export function isAll(scanner: Scanner): boolean {
  const fork = scanner.fork();
  fork.skip();
  return scanner.offset === '<_>'.length && fork.at === scanner.source.text.length - '</_>'.length;
}
