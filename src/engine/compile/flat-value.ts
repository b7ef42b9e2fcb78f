import type { StructShape } from '../../shapes/shape.js';
import { verifyBuilt } from '../links/classes.js';
import type { FieldReader } from '../links/struct/read-fields.js';
import type { Build } from '../read/reader.js';
import { generate, passesAsIs } from './generate.js';

/**
 * The read loop of a type whose `create` takes only plain scalars, as money does. They are passed in
 * a literal, which the host need not even allocate. Data that fails a test goes to `general`.
 */
export function compileFlatValue(
  shape: StructShape,
  fields: readonly FieldReader[],
  general: Build,
): Build | undefined {
  const tests = fields.map((field) => field.simple && passesAsIs(field.shape));
  if (!fields.length || !tests.every(Boolean)) return undefined;
  const reads = fields.map(
    ({ slot }, i) => `(v=v${i}=w[${JSON.stringify(slot.name)}],${tests[i]})`,
  );
  const record = fields.map(({ slot }, i) => `${JSON.stringify(slot.property)}:v${i}`);
  return generate(
    { create: shape.create, type: shape.class, shape, verifyBuilt, general },
    `return(w,c,n)=>{let v,${fields.map((_, i) => `v${i}`).join()};
try{if(${reads.join('&&')}){v=create({${record.join()}});return v instanceof type?v:verifyBuilt(v,shape,c)}}catch(e){return c.caught(e)}
return general(w,c,n)}`,
  );
}
