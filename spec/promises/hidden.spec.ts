/* What a view, readOnly or writeOnly withholds is neither written nor set by another road. */
import * as k from 'knotwork';
import { toJsonSchema } from 'knotwork/json-schema';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, readings, refusesToWrite } from '../support/checks.js';

class User {
  name = 'Ada';
  admin = false;
  active = true;
}
class Guest extends User {}
const flags = k.flags(['admin', 'active']);
const withGuests = (options: object) =>
  k.createSerializer({
    codecs: [
      k.entity(User, { name: 'User', fields: { name: k.string }, ...options }),
      k.entity(Guest, { name: 'Guest' }),
    ],
  });

test('the properties of a withheld combined field are not among the open ones', () => {
  for (const [options, written] of [
    [{ views: ['admin'] }, ''],
    [{ readOnly: true }, ',"flags":2'],
  ] as const) {
    const users = withGuests({ combined: { flags: k.field(flags, options) } });
    assert.is(users.encode(new Guest()), `{"$type":"Guest","name":"Ada"${written}}`);
    assert.equal(
      { ...users.decode('{"$type":"Guest","name":"x","admin":true}', { type: User }) },
      { name: 'x' },
    );
  }
});

test('a combined field neither writes nor sets a withheld property', () => {
  const hidden = withGuests({
    fields: { admin: k.field(k.boolean, { views: ['admin'] }) },
    combined: { flags },
  });
  badSchema(
    () => hidden.encode(new User(), { type: User }),
    /withholds "admin", but its combined field "flags"/,
  );
  const fixed = withGuests({
    fields: { admin: k.field(k.boolean, { readOnly: true }) },
    combined: { flags },
  });
  assert.equal({ ...fixed.decode('{"flags":3}', { type: User }) }, { active: true });
});

test('open properties are refused beside a withheld combined field that does not name its own', () => {
  const opaque = k.convert(k.boolean, {
    to: (user: { admin: boolean }) => user.admin,
    from: (admin) => ({ admin }),
  });
  const users = withGuests({ combined: { role: k.field(opaque, { views: ['admin'] }) } });
  assert.is(users.encode(new User(), { type: User }), '{"name":"Ada"}');
  badSchema(() => users.encode(new Guest()), /nothing says which of them "role" withholds/);
});

test("a hidden field's keys, and the property behind its accessor, are not among the open ones", () => {
  class Worker {
    _pay = 5;
    get pay() {
      return this._pay;
    }
    set pay(pay) {
      this._pay = pay;
    }
    home = { city: 'Oslo' };
  }
  const views = ['admin'];
  const fields = {
    pay: k.field(k.integer, { views, name: 'salary' }),
    home: k.field(k.object({ city: k.string }), { views, spread: 'home_' }),
  };
  const type = k.entity(Worker, { name: 'Worker', fields, rest: k.any });
  assert.is(k.encode(new Worker(), { type }), '{}');
  assert.equal(
    { ...k.decode('{"_pay":9,"salary":9,"home_city":"x","other":1}', { type }) },
    { other: 1 },
  );
});

class Staff extends User {
  level = 3;
}
const staff = k.createSerializer({
  codecs: [
    k.entity(User, { name: 'User', fields: { name: k.string, admin: k.boolean } }),
    k.entity(Staff, { name: 'Staff', fields: { level: k.integer } }),
  ],
});
const Rename = k.entity(User, { name: 'Rename', fields: { name: k.string } });

test('a narrow codec for a base class limits a registered subclass', () => {
  for (const type of [Rename, k.union(Rename, k.string)]) {
    assert.is(staff.encode(new Staff(), { type }), '{"$type":"Staff","name":"Ada"}');
    for (const [, back] of readings(staff, new Staff(), { type })) assert.instance(back, Staff);
    const sent = staff.decode('{"$type":"Staff","name":"x","admin":true,"level":9}', { type });
    assert.equal({ ...(sent as object) }, { name: 'x' });
  }
  const into = new Staff();
  staff.decode('{"name":"x","admin":true,"level":9}', { type: Rename, into });
  assert.equal({ ...into }, { ...new Staff(), name: 'x' });
  assert.not.match(JSON.stringify(toJsonSchema(staff, Rename)), /admin|level/);
  const one = new Staff();
  refusesToWrite(staff, [one, one], { type: k.tuple(User, Rename) }, 'reference_mismatch $[1]');
});

test('a subclass that extends a codec is not limited by it', () => {
  const own = k.createSerializer({
    codecs: [k.entity(Staff, { name: 'Staff', extends: Rename, fields: { level: k.integer } })],
  });
  assert.is(own.encode(new Staff(), { type: Rename }), '{"$type":"Staff","name":"Ada","level":3}');
});

test('with views given, any other is a mistake, in a call or in a field', () => {
  const strict = k.createSerializer({ views: ['admin', 'create'] });
  const withId = (view: string) => k.object({ id: k.field(k.integer, { readOnly: [view] }) });
  assert.not.ok(strict.safeDecode('{"id":1}', { type: withId('create'), view: 'create' }).ok);
  badSchema(
    () => strict.decode('{"id":1}', { type: withId('create'), view: 'craete' }),
    /no view "craete".*"admin", "create"/,
  );
  badSchema(
    () => strict.decode('{"id":1}', { type: withId('craete'), view: 'create' }),
    /no view "craete"/,
  );
  badSchema(
    () => strict.describe(k.object({ a: k.field(k.string, { views: ['root'] }) })),
    /no view "root"/,
  );
  badSchema(() => k.createSerializer({ views: 'admin' as any }), /array/);
});

test.run();
