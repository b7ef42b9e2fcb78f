import {
  type FieldReader,
  fieldThrew,
  readField,
  type ReadLoop,
  waitForField,
} from '../links/struct/read-fields.js';
import { Missing } from '../walk.js';
import { generate, passesAsIs } from './generate.js';

/** The read loop, unrolled so that each property access sees one kind of object. */
export function compileReadLoop(
  fields: readonly FieldReader[],
  Blank: new () => object,
): ReadLoop | undefined {
  const steps = fields.map(({ slot, shape, simple, absent }, i) => {
    const general = `p=readField(fields[${i}],w,o,c,p);`;
    const stop = 'if(p!==undefined&&c.halted)return p;';
    if (!simple) return general + stop;
    const key = JSON.stringify(slot.name);
    const store = `o[${JSON.stringify(slot.property)}]=v`;
    const test = passesAsIs(shape);
    return `try{v=w[${key}];${test ? `if(${test})${store};else ` : ''}
if(v!==undefined){c.at(${key});v=f${i}.read(v,c);if(v instanceof Missing)p=waitForField(fields[${i}],v,o,c,p);else ${store}}
${absent === 'skip' ? '' : `else ${general}`}}catch(e){p=fieldThrew(fields[${i}],e,c,d)}${stop}`;
  });
  return generate(
    { fields, Blank, Missing, readField, waitForField, fieldThrew },
    `${fields.map((_, i) => `const f${i}=fields[${i}].link;`).join('')}
return{entry:(build,general,shape,blank)=>(w,c,t)=>typeof w!=='object'||w===null||Array.isArray(w)||(!shape.identity&&!c.source.parsed)?general(w,c,t):
w.$ref!==undefined?c.reference(w,shape,blank):w.$type===undefined&&w.$id===undefined&&c.depth<c.ceiling?build(w,c):general(w,c,t),
blank:()=>new Blank,fill(w,o,c){const d=c.depth;let p,v;${steps.join('\n')}return p}}`,
  );
}
