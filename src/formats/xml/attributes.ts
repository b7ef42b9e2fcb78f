import { quote } from '../../errors.js';
import { type Binding, Scope } from './namespaces.js';
import type { XmlSource } from './source.js';

/** A name whose prefix has been resolved. No namespace is the empty string. */
export interface XmlName {
  readonly namespace: string;
  readonly name: string;
}

/** An attribute other than a namespace declaration. */
export interface XmlAttribute extends XmlName {
  readonly value: string;
}

/** An attribute as it was scanned. Its namespace is known once the whole tag has been. */
export interface Attribute extends XmlAttribute {
  readonly prefix: string;
  readonly offset: number;
  namespace: string;
}

export function isDeclaration({ prefix, name }: Attribute): boolean {
  return prefix ? prefix === 'xmlns' : name === 'xmlns';
}

/** The scope of an element that has these declarations. */
export function declare(source: XmlSource, declarations: Attribute[], outer: Scope): Scope {
  const prefixes = new Set<string>();
  const bindings = declarations.map((declaration): Binding => {
    const prefix = declaration.prefix && declaration.name;
    if (prefixes.has(prefix)) repeated(source, declaration);
    prefixes.add(prefix);
    return source.bind(prefix, declaration.value, declaration.offset);
  });
  return new Scope(bindings, outer);
}

/** Gives the attributes of the tag at `offset` their namespaces, and refuses one that is repeated. */
export function qualify(source: XmlSource, all: Attribute[], scope: Scope, offset: number): void {
  const seen = all.length > 1 ? new Map<string, Attribute>() : undefined;
  for (const attribute of all) {
    const { prefix, name } = attribute;
    const namespace = prefix ? bindingOf(source, scope, prefix, offset).namespace : undefined;
    if (namespace) attribute.namespace = namespace.uri;
    if (!seen) return;
    const key = namespace ? `${namespace.number} ${name}` : name;
    const earlier = seen.get(key);
    if (earlier?.prefix === prefix) repeated(source, attribute);
    if (earlier) source.fail('An attribute is repeated under two prefixes', offset);
    seen.set(key, attribute);
  }
}

export function bindingOf(
  source: XmlSource,
  scope: Scope,
  prefix: string,
  offset: number,
): Binding {
  return scope.find(prefix) ?? source.fail(`The prefix ${quote(prefix)} is not declared`, offset);
}

function repeated(source: XmlSource, { prefix, name, offset }: Attribute): never {
  const spelt = prefix ? `${prefix}:${name}` : name;
  return source.fail(`The attribute ${quote(spelt)} is repeated`, offset);
}
