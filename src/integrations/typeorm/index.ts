export { type TypeormColumn, typeormColumn } from './column.js';
export { typeormRelations } from './relations.js';
export { typeormOperator } from './operator.js';
