/* A library that exports what Knotwork makes. Its declarations must be able to name every type. */
import * as k from 'knotwork';
import * as dialects from 'knotwork/dialects';
import { select } from 'knotwork/format';
import { createClient, createHttp } from 'knotwork/http';
import { toJsonSchema } from 'knotwork/json-schema';
import { createMessages, decodeLines } from 'knotwork/messages';
import { createOpenApi } from 'knotwork/openapi';
import { column, rowMapper } from 'knotwork/sql';
import { toStandardSchema } from 'knotwork/standard-schema';
import { withSuperjson } from 'knotwork/superjson';
import { temporalCodecs } from 'knotwork/temporal';
import { parseXml, xml } from 'knotwork/xml';

export class User {
  name = '';
  nick?: string;
  team!: Team;
  hash = '';
  greet() {}
}
export class Team {
  users: User[] = [];
}
export const name = k.field(k.string, { name: 'full_name' });
export const hidden = k.field(k.string, { private: true });
export const user = k.entity(User, {
  name: 'User',
  fields: { name, nick: k.optional(k.string), team: () => Team },
  omit: ['hash'],
});
export const team = k.entity(Team, {
  name: 'Team',
  fields: { users: k.array(() => User) },
  omit: [],
});
export const size = k.enumeration({ Small: 'S', Large: 'L' });
export const migration = k.migration({ a: k.string }, (old) => ({ b: old.a }));
export const history = k.versions([migration]);
export const body = k.object(
  { b: k.string, at: k.optional(k.date), size, data: k.bytes, more: k.json },
  { version: history },
);
export const others = [
  k.any,
  k.record(size, k.integer),
  k.tuple(k.string, Team),
  k.union(User, k.string),
  k.service('log'),
] as const;
export const generic = <X extends k.SomeType>(item: X) =>
  k.object({ items: k.array(item), pair: k.tuple(item, item), all: k.record(item, item) });
export const serializer = k.createSerializer({ codecs: [user, team, size] });
export const { encode, decode, describe, fromWire, toWire } = serializer;
export const read = serializer.safeDecode('', { type: body });
export const { shape } = serializer.describe(body);
export const struct = shape.kind === 'struct' ? shape : undefined;
export const formats = [xml, dialects.dotnet(), dialects.jackson(), dialects.plainJson()];
export const xmlFormats = [dialects.plainXml(), dialects.jaxb(), dialects.javaBeans()];
export const selected = select(serializer.describe(body), shape, {});
export const element = parseXml('<a/>', serializer.limits);
export const [attribute] = element.attributes;
export const http = createHttp(serializer);
export const client = createClient(serializer, { baseUrl: 'https://example.com' });
export const schema = toJsonSchema(serializer, body);
export const openApi = createOpenApi(serializer);
export const mixed = (superjson: Parameters<typeof withSuperjson>[1]) =>
  withSuperjson(serializer, superjson);
export const standard = toStandardSchema(serializer, body);
export const messages = createMessages(serializer, { source: 'shop', types: { Body: body } });
export const lines = decodeLines(serializer, [''], { type: body });
export const one = column(serializer, body, { dialect: 'postgres' });
export const rows = rowMapper(serializer, body, { dialect: 'postgres' });
export const temporal = (namespace: Parameters<typeof temporalCodecs>[0]) =>
  temporalCodecs(namespace);
