import type { Limits } from '../../limits.js';
import { admits, isScalar, relationOf } from '../../shapes/inspect.js';
import { ANY } from '../../shapes/select.js';
import type { Shape, StructShape } from '../../shapes/shape.js';
import type { Link, Linker } from '../link.js';
import { lossGuard } from '../links/struct/loss.js';
import { fieldWriters } from '../links/struct/write-fields.js';
import { finish } from '../write/finish.js';
import { TreeWriter } from '../write/tree-writer.js';
import { generate, passesAsIs } from './generate.js';
import { isPlainObject, TREE_CONTAINERS, TREE_LEVELS } from './trees.js';

/** Gives the compact JSON of a value. If it has to be written the usual way, it gives nothing or throws. */
export type PrintTree = (value: unknown, limits: Limits) => string | undefined;

/**
 * Prints a tree straight to text, with no wire data in between. It reports no issue: the usual way
 * finds that again, with its path.
 *
 * Where shared objects stay shared, it takes plain data alone, and gives up at the first object that it
 * meets twice. If it `repeats` them, it also takes classes and relations, and asks the links for the rest.
 */
export function compilePrintTree(
  shape: Shape,
  linker: Linker,
  repeats: boolean,
): PrintTree | undefined {
  const source = new PrinterSource(linker, repeats);
  const code = source.value(shape, (more) => JSON.stringify(more), []);
  if (!code || !source.hasFields) return undefined;
  const print = generate<(value: unknown, most: number, writer?: TreeWriter) => string | undefined>(
    source.bindings,
    `return(v,most,c)=>{${repeats ? '' : 'const seen=new Set;'}let head='',t='';${code}
if(head.length+t.length<=most)return head+t}`,
  );
  if (!print) return undefined;
  if (!repeats) return (value, { maxSize }) => print(value, maxSize);
  return (value, limits) => {
    const writer = new TreeWriter(limits, false);
    // What the links write lies below printed containers, which are counted as if there were the most.
    writer.level = writer.deepest = TREE_LEVELS;
    const text = print(value, limits.maxSize, writer);
    return writer.issues || writer.negativeZero || writer.isNearCeiling ? undefined : text;
  };
}

/** Statements that add `v` to the text `t`, or nothing if its type cannot be printed. */
type Code = string | undefined;

/** Gives an expression for the text that has to precede a value, followed by `more`. */
type Lead = (more: string) => string;

// eslint-disable-next-line no-control-regex -- JSON escapes them
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/;

/** Makes the code of one printer. `around` names the variables of the containers that `v` must not be. */
class PrinterSource {
  readonly bindings: Record<string, unknown> = { ESCAPED, spell };
  /** Without any, `JSON.stringify` is as quick. */
  hasFields = false;
  #containers = 0;
  #level = 0;

  constructor(
    readonly linker: Linker,
    readonly repeats: boolean,
  ) {}

  value(shape: Shape, lead: Lead, around: string[]): Code {
    const linked = (within: string[]): string =>
      `t+=${lead('')}+spell(${this.#bind(this.linker.link(shape))},v,c,${within.length ? `[${within.join()}]` : ''});`;
    if (shape.kind === 'check' && shape.on === 'read') return this.value(shape.base, lead, around);
    // Only the link refuses a value that is not null, and yet is written as null.
    if (shape.kind === 'optional' && shape.empty === null && !admits(shape.base, null)) {
      const base = this.value(shape.base, lead, around);
      return base && `if(v===null)t+=${lead('null')};else{${base}}`;
    }
    const inPlace = this.#inPlace(shape, lead, around);
    if (inPlace) {
      const [test, code] = inPlace;
      return code && `if(${test}){${code}}else ${this.repeats ? linked(around) : 'return;'}`;
    }
    const isLeaf = isScalar(shape) || relationOf(shape)?.expanded === false;
    const hasIdentity = shape.kind === 'convert' && shape.identity;
    return this.repeats && isLeaf ? linked(hasIdentity ? around : []) : undefined;
  }

  /** A test of `v`, and the code for the values that pass it. */
  #inPlace(shape: Shape, lead: Lead, around: string[]): [string, Code] | undefined {
    const isExactly = ({ prototype }: { prototype: unknown }): string =>
      `typeof v==='object'&&v!==null&&(v.constructor,Object.getPrototypeOf(v))===${this.#bind(prototype)}`;
    switch (shape.kind) {
      case 'scalar': {
        const test = passesAsIs(shape);
        const quoted = `ESCAPED.test(v)?${lead('')}+JSON.stringify(v):${lead('"')}+v+'"'`;
        return test
          ? [test, `t+=${shape.type === 'string' ? quoted : `${lead('')}+v`}`]
          : undefined;
      }
      case 'union': {
        if (!this.repeats || !shape.relation?.expanded) return;
        const test = `${this.#bind(this.linker.link(shape))}.copies(v)`;
        return [test, this.value(shape.relation.target, lead, [])];
      }
      case 'list': {
        if (shape.collection !== 'array') return;
        const items = (o: string, open: string[]): Code =>
          this.#items(shape.items[0], o, lead, open);
        return [`Array.isArray(v)&&${isExactly(Array)}`, this.#container(around, items)];
      }
      case 'struct': {
        if (!hasFixedKeys(shape) || !(this.repeats || isPlainObject(shape))) return;
        const fields = (o: string, open: string[]): Code => this.#fields(shape, o, lead, open);
        const code = this.#container(shape.copied ? [] : around, fields);
        return [isExactly(shape.class ?? Object), code];
      }
    }
  }

  /** Keeps `v` in a variable of its own while its contents are printed, unless it needs a reference. */
  #container(around: string[], contents: (o: string, around: string[]) => Code): Code {
    if (this.#level === TREE_LEVELS || this.#containers === TREE_CONTAINERS) return undefined;
    const o = `o${this.#containers++}`;
    this.#level++;
    const code = contents(o, [...around, o]);
    this.#level--;
    const isMet = this.repeats
      ? around.map((each) => `v===${each}`)
      : ['seen.size===seen.add(v).size'];
    return code && `${isMet.map((test) => `if(${test})return;`).join('')}const ${o}=v;${code}`;
  }

  #items(shape: Shape, o: string, lead: Lead, around: string[]): Code {
    const comma: Lead = (more) => `(i?${JSON.stringify(`,${more}`)}:${JSON.stringify(more)})`;
    const item = this.value(shape, comma, around);
    // Reading a character joins the pieces, which can then be collected while they are young.
    return (
      item &&
      `t+=${lead('[')};for(let i=0;i<${o}.length;i++){v=${o}[i];if(v===undefined&&!(i in ${o}))return;${item}
if(t.length>8192){t.charCodeAt(0);head+=t;t='';if(head.length>most)return}}t+=']';`
    );
  }

  #fields(shape: StructShape, o: string, lead: Lead, around: string[]): Code {
    const fields = fieldWriters(shape, this.linker);
    this.hasFields = true;
    // If the first field may be left out, only the data can say which one has no comma before it.
    const comma = (fields[0]?.omits ?? true) ? `comma${o}` : undefined;
    const steps = fields.map(({ slot, shape: type, get, omits }, i) => {
      const before: Lead = (more) => {
        const text = `${JSON.stringify(slot.name)}:${more}`;
        if (comma) return `${comma}+${JSON.stringify(text)}`;
        return i ? JSON.stringify(`,${text}`) : lead(`{${text}`);
      };
      const load = get ? `${this.#bind(get)}(${o})` : `${o}[${JSON.stringify(slot.property)}]`;
      const value = this.value(type, before, around);
      return (
        value &&
        `v=${load};${omits ? 'if(v!==undefined)' : ''}{${value}${comma ? `${comma}=','` : ''}}`
      );
    });
    if (steps.includes(undefined)) return undefined;
    const guard = lossGuard(shape);
    const start = comma ? `t+=${lead('{')};let ${comma}='';` : '';
    return `${guard ? `${this.#bind(guard)}(${o},c);` : ''}${start}${steps.join('\n')}t+='}';`;
  }

  #bind(value: unknown): string {
    const name = `b${Object.keys(this.bindings).length}`;
    this.bindings[name] = value;
    return name;
  }
}

/** Whether a struct is written as its fields alone, in their order. JavaScript lists integer keys first. */
function hasFixedKeys({ rest, abstract, slots }: StructShape): boolean {
  return !rest && !abstract && slots.every(({ parts, name }) => !parts && !/^\d/.test(name));
}

/** The text of what a link writes. It refuses a value that leads back to a container `around` it. */
function spell(link: Link, value: unknown, writer: TreeWriter, around?: unknown[]): string {
  // To find a cycle, the writer needs only the objects, and not how they were written.
  around?.forEach((container) => writer.seen.add(container, [], ANY));
  const wire = link.write(value, writer);
  around?.forEach(() => writer.seen.removeLast());
  if (typeof wire === 'string' && !ESCAPED.test(wire)) return `"${wire}"`;
  if (typeof wire === 'number') return String(wire);
  if (writer.issues) return '';
  return JSON.stringify(writer.amendments ? finish(wire, writer, true).wire : wire);
}
