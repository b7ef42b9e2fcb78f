export type { ColumnSql, DriverValue } from './cell.js';
export { type Column, column } from './column.js';
export type { Dialect } from './dialect.js';
export type { ColumnOptions, RowOptions } from './options.js';
export { type RowColumn, type RowMapper, rowMapper } from './row.js';
