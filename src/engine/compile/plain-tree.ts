import type { Limits } from '../../limits.js';
import { isScalar } from '../../shapes/inspect.js';
import type { Shape, Slot, StructShape } from '../../shapes/shape.js';
import { presentShape } from '../links/struct/slots.js';
import { generate, passesAsIs } from './generate.js';

/** Copies data from value to wire or back, or gives `undefined` if the engine has to look at it. */
export type CopyTree = (data: unknown) => unknown;

/** Deeper types are left to the engine, and with them those that contain themselves. */
export const TREE_LEVELS = 8;

/**
 * Most REST bodies are plain objects and arrays of what JSON spells, with nothing shared. Their wire
 * data is their value, so one generated function can check and copy it, with no writer or reader. It
 * gives up at anything else: a wrong value, metadata, an object that is met twice, or a limit.
 */
export function compilePlainTree(
  root: Shape,
  direction: 'write' | 'read',
  { maxSize }: Limits,
): CopyTree | undefined {
  const writing = direction === 'write';
  const functions: string[] = [];
  let objects = 0;

  /** Statements that replace `v` by its copy, or return. */
  function convert(shape: Shape, level: number): string | undefined {
    const test = isScalar(shape) && passesAsIs(shape);
    if (test)
      return `if(!(${test}))return;${writing ? `if(typeof v==='string')size+=v.length;` : ''}`;
    if (shape.kind === 'optional' && shape.empty === null) {
      const base = convert(shape.base, level);
      return base && `if(v!==null){${base}}`;
    }
    const body = level < TREE_LEVELS && functions.length < 100 && container(shape, level + 1);
    if (!body) return undefined;
    const once = writing ? `if((size+=2)>${maxSize}||seen.size===seen.add(o).size)return;` : '';
    const name = `f${functions.length}`;
    functions.push(
      `function ${name}(o){if(typeof o!=='object'||o===null)return;${once}let v;${body}}`,
    );
    return `if((v=${name}(v))===undefined)return;`;
  }

  function container(shape: Shape, level: number): string | undefined {
    if (shape.kind === 'struct') return isPlainObject(shape) ? object(shape, level) : undefined;
    const item =
      shape.kind === 'list' && shape.collection === 'array' && convert(shape.items[0], level);
    if (!item) return undefined;
    // Parsed data is ours, so a list that needs no change is kept.
    const list = !writing && isScalar(shape.items[0]) ? 'o' : 'o.slice()';
    const grow = writing ? `if(++size>${maxSize})return;` : '';
    return `if(!Array.isArray(o)||(o.length,Object.getPrototypeOf(o))!==Array.prototype)return;
const r=${list};for(let i=0;i<r.length;i++){v=r[i];${item}${grow}r[i]=v}return r`;
  }

  function object({ slots }: StructShape, level: number): string | undefined {
    objects++;
    // Keys up to the first optional one go into a literal, and the rest are added in order. Not so on
    // reading: V8 may take to making a literal in old space, where it keeps the parsed strings alive.
    const required = [...slots, { optional: true }].findIndex(({ optional }) => optional);
    const fixed = writing ? required : 0;
    const keys = slots.map(({ name, property }) =>
      (writing ? [property, name] : [name, property]).map((key) => JSON.stringify(key)),
    );
    const steps = slots.map((slot, i) => {
      const step = convert(presentShape(slot), level);
      const [from, to] = keys[i];
      if (!step || i < fixed) return step && `v=o[${from}];${step}const v${i}=v;`;
      return `v=o[${from}];${slot.optional ? 'if(v!==undefined)' : ''}{${step}r[${to}]=v}`;
    });
    if (steps.includes(undefined)) return undefined;
    const literal = keys.slice(0, fixed).map(([, to], i) => `${to}:v${i}`);
    const other = writing
      ? '(o.constructor,Object.getPrototypeOf(o))!==Object.prototype'
      : 'Array.isArray(o)||o.$id!==undefined||o.$ref!==undefined||o.$type!==undefined||o.$root!==undefined';
    return `if(${other})return;${steps.slice(0, fixed).join('')}const r={${literal.join()}};${steps.slice(fixed).join('')}return r`;
  }

  const whole = convert(root, 0);
  if (!whole || !objects) return undefined;
  // A getter may encode something else meanwhile, so the state of a call is put back after it.
  const call = writing
    ? 'v=>{const a=seen,b=size;seen=new Set;size=0;try{return copy(v)}catch{}finally{seen=a;size=b}}'
    : 'copy';
  return generate(
    {},
    `let seen,size;${functions.join('\n')}function copy(v){${whole}return v}return ${call}`,
  );
}

function isPlainObject(shape: StructShape): boolean {
  const special = shape.class ?? shape.rest ?? shape.versions ?? shape.primaryKey;
  return !special && shape.unknownKeys !== 'refuse' && shape.slots.every(isOrdinary);
}

function isOrdinary(slot: Slot): boolean {
  const { role, name, property, aliases, readOnly, writeOnly } = slot;
  const inherited = name in Object.prototype || property in Object.prototype;
  const special = slot.get ?? slot.set ?? slot.default;
  return (
    role === 'property' && !inherited && !special && !aliases.length && !readOnly && !writeOnly
  );
}
