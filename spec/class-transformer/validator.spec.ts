import { Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as k from 'knotwork';
import { createHttp } from 'knotwork/http';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { badSchema, refusesToRead, thrown } from '../support/checks.js';
import { decorate, derived } from './support.js';

const validator = { storage: cv.getMetadataStorage() };

class Address {
  declare zip: string;
}
class User {
  declare email: string;
  declare nick?: string;
  declare age: number;
  declare tags?: string[];
  declare homes?: Address[];
  declare friend?: User;
  declare reason?: string;
  role = 'user';
}
decorate(Address, {
  zip: [cv.Length(5, 5, { message: '$target.$property is "$value", not $constraint1 long' })],
});
decorate(User, {
  email: [
    cv.IsEmail(),
    Transform(({ value }) => (typeof value === 'string' ? value.trim() : value)),
  ],
  nick: [cv.IsOptional(), cv.MinLength(2), cv.IsIn(['ab', 'x'], { groups: ['strict'] })],
  age: [cv.IsInt(), cv.Min(0)],
  tags: [cv.IsOptional(), cv.ArrayMaxSize(2), cv.IsString({ each: true })],
  homes: [cv.ValidateNested({ each: true }), Type(() => Address)],
  friend: [cv.IsOptional(), cv.ValidateNested(), Type(() => User)],
  reason: [cv.ValidateIf((user) => user.age > 100), cv.IsDefined()],
});
const users = (options = {}) =>
  derived(
    { User, Address },
    { validator: { ...validator, ...options }, types: [[User, { homes: k.array(Address) }]] },
  );
const valid = { email: ' a@example.com ', age: 3 };

function theirs(errors: cv.ValidationError[], path = '$'): string[] {
  return errors.flatMap(({ property, constraints = {}, children }) => {
    const here = /^\d/.test(property) ? `${path}[${property}]` : `${path}.${property}`;
    return [
      ...Object.values(constraints).map((text) => `${text} at ${here}`),
      ...theirs(children ?? [], here),
    ];
  });
}

test('the issues are those of class-validator, with paths', () => {
  const inputs = [
    valid,
    {},
    { email: 'a', age: -1.5, nick: 'x' },
    { ...valid, nick: null, tags: ['a', 1, 'c'] },
    { ...valid, age: 101, nick: 'abc' },
    { email: 1, age: 1, homes: [{ zip: '12345' }, { zip: '1' }], friend: { ...valid, age: null } },
    { ...valid, homes: null },
  ];
  let refused = 0;
  for (const options of [
    {},
    { groups: ['strict'] },
    { strictGroups: true },
    { skipMissingProperties: true },
  ]) {
    // A group switches off the walk of class-validator, and not ours.
    for (const input of inputs.filter((each) => !('groups' in options && 'friend' in each))) {
      const expected = theirs(
        cv.validateSync(plainToInstance(User, input), { ...options, forbidUnknownValues: false }),
      );
      const result = users(options).safeDecode(JSON.stringify(input), { type: User });
      const messages = result.ok ? [] : result.error.issues.map(({ message }) => message);
      assert.equal(messages.sort(), expected.sort(), JSON.stringify([options, input]));
      refused += +!result.ok;
    }
  }
  assert.ok(refused > 15);
});

test('without the option, nothing is enforced', () => {
  assert.is(
    derived({ User, Address }, { undecorated: [Address] }).fromWire({ age: -1 }, { type: User })
      .age,
    -1,
  );
  badSchema(() => derived({ Address }), /no decorator of Address/);
});

test('a cycle is validated once', () => {
  const text = (age: number) =>
    JSON.stringify({ $id: '1', ...valid, friend: { ...valid, age, friend: { $ref: '1' } } });
  const user = users().decode(text(1), { type: User });
  assert.is(user.friend!.friend, user);
  refusesToRead(users(), text(-1), { type: User }, 'constraint $.friend.age');
});

test('undeclared properties are dropped or refused, if asked', () => {
  const sent = JSON.stringify({ ...valid, role: 'admin', extra: null });
  assert.is(users().decode(sent, { type: User }).role, 'admin');
  const user = users({ whitelist: true }).decode(sent, { type: User });
  assert.equal([user.role, 'extra' in user], ['user', false]);
  const strict = users({ forbidNonWhitelisted: true });
  refusesToRead(strict, sent, { type: User }, 'read_only $.role', 'unknown_key $.extra');
  refusesToRead(
    strict,
    sent,
    { type: User, into: user },
    'read_only $.role',
    'unknown_key $.extra',
  );
  assert.match(strict.encode(user, { type: User }), '"role":"user"');
});

test('a PATCH is validated, wholly or not at all, and so is a derived type', () => {
  const serializer = users();
  const into = Object.assign(new User(), { age: 3 });
  refusesToRead(serializer, '{"nick":"ab","age":-1}', { type: User, into }, 'constraint $.age');
  assert.equal({ ...into }, { role: 'user', age: 3 });
  refusesToRead(
    serializer,
    '{"email":{"$type":"undefined"}}',
    { type: User, into },
    'constraint $.email',
  );
  assert.is(serializer.decode('{"age":4}', { type: User, into }).age, 4);

  assert.is(
    serializer.decode('{"email":" a@example.com"}', { type: k.partial(User) }).email,
    'a@example.com',
  );
  refusesToRead(serializer, '{"age":-1}', { type: k.partial(User) }, 'constraint $.age');
  refusesToRead(serializer, '{}', { type: k.pick(User, ['email']) }, 'constraint $.email');
});

test('a path has the key on the wire, a view hides rules, and a client reads the message', async () => {
  class Login {
    declare userName: string;
    declare code: string;
  }
  decorate(Login, {
    userName: [Expose({ name: 'user' }), cv.MinLength(2)],
    code: [Expose({ groups: ['second'] }), cv.IsNotEmpty()],
  });
  const serializer = derived({ Login }, { validator });
  refusesToRead(serializer, '{"user":"ab"}', { type: Login, view: 'second' }, 'constraint $.code');
  const body = '<Login><user>a</user></Login>';
  const request = new Request('http://localhost/', {
    method: 'POST',
    body,
    headers: { 'content-type': 'text/xml' },
  });
  const { problem } = await createHttp(serializer, { formats: [xml] })
    .read(request, { type: Login })
    .catch((error) => error);
  assert.is(problem.detail, 'userName must be longer than or equal to 2 characters at $.user');
});

test('a PATCH says nothing of a hidden property, and meets the conditions that it brings about', () => {
  class Staff {
    declare name: string;
    salary = 0;
  }
  decorate(Staff, {
    name: [cv.IsString()],
    salary: [Expose({ groups: ['admin'] }), cv.Max(5, { message: '$value' })],
  });
  const serializer = derived({ Staff }, { validator });
  const into = Object.assign(new Staff(), { salary: 123 });
  assert.is(serializer.decode('{"name":"a"}', { type: Staff, into }).name, 'a');
  assert.is(serializer.clone(into).salary, 123);
  refusesToRead(users(), '{"age":101}', { type: User, into: new User() }, 'constraint $.reason');
});

test('rules that cannot run are never skipped', () => {
  class Late {
    declare name: string;
    declare inner: object;
  }
  decorate(Late, {
    name: [
      cv.ValidateBy(
        { name: 'free', validator: { validate: async () => true } },
        { groups: ['db'] },
      ),
    ],
    inner: [cv.ValidateNested()],
  });
  badSchema(
    () => derived({ Late }, { validator }).fromWire({}, { type: Late }),
    /Late.name has an asynchronous/,
  );
  const offline = derived({ Late }, { validator: { ...validator, strictGroups: true } });
  assert.match(
    thrown(k.DecodeError, () => offline.fromWire({ inner: {} }, { type: Late })).message,
    'nested property inner',
  );
  badSchema(() => derived({ Late }, { validator: { storage: {} } }), /getMetadataStorage/);
  badSchema(
    () => derived({ Late }, { validator: { ...validator, whiteList: true } as never }),
    /no option "whiteList"/,
  );
});

test.run();
