export type { ColumnSql, DriverValue } from './cell.js';
export { type Column, column } from './column.js';
export type { Dialect } from './dialect.js';
export type { ColumnOptions, FieldStorage, ReadOptions, RowOptions, Storage } from './options.js';
export { type RowColumn, type RowMapper, rowMapper } from './row.js';
