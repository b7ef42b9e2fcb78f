import { isScalar } from '../../shapes/inspect.js';
import type { Shape, StructShape } from '../../shapes/shape.js';
import { presentShape } from '../links/struct/slots.js';
import { generate, passesAsIs } from './generate.js';
import { isPlainObject, TREE_CONTAINERS, TREE_LEVELS } from './trees.js';

/** Makes a value of parsed JSON, or gives `undefined` if a reader has to look at it. */
export type ReadTree = (wire: unknown) => unknown;

/**
 * Most REST bodies are plain objects and arrays of what JSON spells, with nothing shared. Their wire
 * data is their value, so one generated function can check and copy it, with no reader. It gives up at
 * a wrong value or at metadata.
 */
export function compileReadTree(root: Shape): ReadTree | undefined {
  const functions: string[] = [];
  let objects = 0;

  /** Statements that replace `v` by its copy, or return. */
  function convert(shape: Shape, level: number): string | undefined {
    const test = isScalar(shape) && passesAsIs(shape);
    if (test) return `if(!(${test}))return;`;
    if (shape.kind === 'optional' && shape.empty === null) {
      const base = convert(shape.base, level);
      return base && `if(v!==null){${base}}`;
    }
    const body =
      level < TREE_LEVELS && functions.length < TREE_CONTAINERS && container(shape, level + 1);
    if (!body) return undefined;
    const name = `f${functions.length}`;
    functions.push(`function ${name}(o){if(typeof o!=='object'||o===null)return;let v;${body}}`);
    return `if((v=${name}(v))===undefined)return;`;
  }

  function container(shape: Shape, level: number): string | undefined {
    if (shape.kind === 'struct') return isPlainObject(shape) ? object(shape, level) : undefined;
    const item =
      shape.kind === 'list' && shape.collection === 'array' && convert(shape.items[0], level);
    if (!item) return undefined;
    // Parsed data is ours, so a list that needs no change is kept.
    const [list, store] = isScalar(shape.items[0]) ? ['o', ''] : ['o.slice()', 'r[i]=v'];
    return `if(!Array.isArray(o))return;const r=${list};for(let i=0;i<r.length;i++){v=r[i];${item}${store}}return r`;
  }

  function object({ slots }: StructShape, level: number): string | undefined {
    objects++;
    const steps = slots.map((slot) => {
      const step = convert(presentShape(slot), level);
      const [key, property] = [slot.name, slot.property].map((text) => JSON.stringify(text));
      return (
        step && `v=o[${key}];${slot.optional ? 'if(v!==undefined)' : ''}{${step}r[${property}]=v}`
      );
    });
    if (steps.includes(undefined)) return undefined;
    // V8 may take to making a literal with keys in old space, where it keeps the parsed strings alive.
    return `if(Array.isArray(o)||o.$id!==undefined||o.$ref!==undefined||o.$type!==undefined||o.$root!==undefined)return;
const r={};${steps.join('')}return r`;
  }

  const whole = convert(root, 0);
  if (!whole || !objects) return undefined;
  return generate({}, `${functions.join('\n')}return v=>{${whole}return v}`);
}
