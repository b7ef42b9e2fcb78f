import { type FieldWriter, writeField, type WriteLoop } from '../links/struct/write-fields.js';
import { generate, passesAsIs } from './generate.js';

/** The write loop, unrolled so that each property access sees one kind of object. */
export function compileWriteLoop(
  fields: readonly FieldWriter[],
  name: string | undefined,
  prototype: unknown,
  identity: boolean,
): WriteLoop | undefined {
  const keys = fields
    .flatMap(({ slot }) => slot.parts ?? slot)
    .map(
      (field) =>
        `,${field.name === '__proto__' ? '["__proto__"]' : JSON.stringify(field.name)}:undefined`,
    )
    .join('');
  const steps = fields.map(({ slot, shape, simple, omits }, i) => {
    if (!simple) return `writeField(fields[${i}],o,w,c);`;
    const [property, key] = [slot.property, slot.name].map((text) => JSON.stringify(text));
    const test = passesAsIs(shape);
    const inline = test
      ? `if(${test}){w[${key}]=v;if(typeof v==='string')c.size+=v.length}else `
      : '';
    return `try{v=o[${property}];${inline}${omits ? 'if(v!==undefined)' : ''}{c.at(${property});w[${key}]=f${i}.write(v,c)}}
catch(e){c.at(${property});c.caught(e)}`;
  });
  // After any property load the host knows the object's layout, and so its prototype at no cost.
  return generate(
    { fields, writeField, name, prototype },
    `${fields.map((_, i) => `const f${i}=fields[${i}].link;`).join('')}
return{entry:(own,general)=>(o,c,t)=>typeof o==='object'&&o!==null&&(o.constructor,Object.getPrototypeOf(o)===prototype)?own(o,c,t):general(o,c,t),
blank:t=>t?{$id:undefined,$type:name${keys}}:{${identity ? `$id:undefined${keys}` : keys.slice(1)}},
fill(o,w,c){let v;${steps.join('\n')}}}`,
  );
}
