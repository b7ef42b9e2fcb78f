/* No state is lost without a word, and the advice of a refusal works. */
import { EventEmitter } from 'node:events';
import { Temporal } from '@js-temporal/polyfill';
import { transformSync } from 'esbuild';
import * as k from 'knotwork';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, refusesToWrite, roundTrip, thrown } from '../support/checks.js';

const plain = k.createSerializer();
const open = (value: object) => ({ type: k.entity(value.constructor, { name: 'Open' }) });
const SOURCE = 'var Made = class { label = "a"; #count = 1; count() { return this.#count; } }';
const build = (code: string) => new (new Function(`${code};return Made`)())();

test('an entity without fields refuses state that it cannot see, and nothing advises one', () => {
  const compiled = ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2020 });
  const values = [
    Temporal.PlainDate.from('2026-01-31'),
    new Intl.Locale('en'),
    new AbortController(),
    new Headers({ a: 'b' }),
    ...[SOURCE, compiled, transformSync(SOURCE, { target: 'es2020' }).code].map(build),
    build('var Made = class { label = "a"; #id = 1; static idOf(made) { return made.#id; } }'),
    new (class extends (build(SOURCE).constructor as any) {})(),
  ];
  for (const value of values) {
    assert.match(
      refusesToWrite(plain, value, open(value), 'unsupported_value $').message,
      /as, to, from/,
    );
    assert.not.match(thrown(k.EncodeError, () => k.encode(value)).message, 'k.entity');
    thrown(k.EncodeError, () => plain.clone(value, open(value)));
  }
  assert.match(thrown(k.EncodeError, () => k.encode(Promise.resolve())).message, /leave it out/);
});

test('a class that truly has no state, or only public state, still works', () => {
  class Marker {
    get kind() {
      return 'marker';
    }
  }
  class Helped {
    static #made = 0;
    n = 1;
    static count() {
      return this.#made;
    }
    #twice() {
      return this.n * 2;
    }
    twice() {
      return this.#twice();
    }
  }
  class Failure extends Error {}
  for (const value of [new Marker(), new Helped(), new Failure('a')])
    roundTrip(plain, value, open(value));
  const cached = build(SOURCE);
  const type = k.entity(cached.constructor, { name: 'Cached', fields: {}, rest: k.any });
  assert.is(k.encode(cached, { type }), '{"label":"a"}');
});

test('omit makes a forgotten property an issue', () => {
  class User extends EventEmitter {
    name = 'Ada';
    hash = 'secret';
    admin = false;
    greet = () => {};
  }
  class Guest extends User {}
  const omit = ['hash', '_events', '_eventsCount', '_maxListeners'];
  const user = (more: object) =>
    k.entity(User, { name: 'User', fields: { name: k.string }, omit, ...more } as any);
  refusesToWrite(plain, new User(), { type: user({}) }, 'unknown_key $.admin');
  const complete = user({ combined: { flags: k.flags(['admin']) } });
  assert.is(k.encode(new User(), { type: complete }), '{"name":"Ada","flags":0}');
  const hidden = user({
    fields: { name: k.string, admin: k.field(k.boolean, { views: ['admin'] }) },
  });
  assert.is(k.encode(new User(), { type: hidden }), '{"name":"Ada"}');
  const guests = k.createSerializer({ codecs: [complete, k.entity(Guest, { name: 'Guest' })] });
  assert.not.ok('hash' in guests.decode('{"name":"a","flags":0,"hash":"x"}', { type: Guest }));
});

test('a function that gives a type works wherever a type does', () => {
  class Team {}
  const teams = k.createSerializer({ codecs: [k.entity(Team, { name: 'Team' })] });
  const old = function () {
    return Team;
  };
  const type = k.object({
    a: () => Team,
    b: k.array(old),
    c: k.union(() => Team, k.string),
    d: k.field(() => k.date, {}),
  });
  roundTrip(teams, { a: new Team(), b: [new Team()], c: 'c', d: new Date(0) }, { type });
  assert.is(k.encode(new Date(5), { type: () => k.epochMillis }), '5');
});

test('an undefined type names its field, and the likely cause', () => {
  const missing: any = undefined;
  for (const type of [missing, k.array(missing), k.field(k.optional(missing), {})]) {
    const owner = k.object({ team: type }, { name: 'User' });
    badSchema(
      () => plain.describe(owner),
      /for User\.team, got undefined.*circular import.*\(\) =>/,
    );
  }
  badSchema(() => plain.describe(k.object({ name: String })), /Use k\.string/);
});

test.run();
