import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  badSchema,
  readings,
  refusesToRead,
  refusesToWrite,
  roundTrip,
  writesAs,
} from '../support/checks.js';
import { assertSameGraph, values } from '../support/same-graph.js';
import {
  ada,
  Currency,
  Customer,
  euros,
  Money,
  shop,
  shopCodecs,
  Status,
} from '../support/shop.js';

abstract class Animal {
  friend?: Animal;
  constructor(public name: string) {
    delete this.friend;
  }
}
class Dog extends Animal {
  tricks = 2;
}
class Puppy extends Dog {}
class Cat extends Animal {
  lives = 9;
}

const zoo = k.createSerializer({
  codecs: [
    ...shopCodecs,
    k.entity(Puppy, { name: 'Puppy', extends: Dog }),
    k.entity(Animal, {
      name: 'Animal',
      abstract: true,
      fields: { name: k.string, friend: k.optional(Animal) },
    }),
    k.entity(Dog, {
      name: 'Dog',
      aliases: ['Hound'],
      extends: Animal,
      fields: { tricks: k.integer },
    }),
    k.entity(Cat, { name: 'Cat', fields: { lives: k.integer } }),
  ],
});

test('a subclass in a base-typed field comes back as the subclass', () => {
  writesAs(zoo, new Dog('Rex'), Dog, '{"name":"Rex","tricks":2}');
  writesAs(
    zoo,
    [new Puppy('Bo'), new Cat('Tom')],
    k.array(Animal),
    '[{"$type":"Puppy","name":"Bo","tricks":2},{"$type":"Cat","name":"Tom","lives":9}]',
  );
  const [dog, cat] = [new Dog('Rex'), new Cat('Tom')];
  [dog.friend, cat.friend] = [cat, dog];
  for (const type of [Dog, Animal, k.any, k.union(Dog, Cat)]) roundTrip(zoo, dog, { type });
});

test('$type builds only what is registered and allowed there', () => {
  const dog = '"name":"Rex","tricks":2}';
  assert.instance(zoo.decode(`{"$type":"Hound",${dog}`, { type: Animal }), Dog);
  assert.instance(zoo.decode(`{"$type":"Hound",${dog}`), Dog);
  for (const tag of [
    '"Cat"',
    '"Animal"',
    '"Customer"',
    '"Function"',
    '"__proto__"',
    '7',
    'null',
    '{}',
  ]) {
    refusesToRead(zoo, `{"$type":${tag},${dog}`, { type: Dog }, 'unknown_type $');
  }
  refusesToRead(zoo, `{${dog}`, { type: Animal }, 'unknown_type $');
  refusesToRead(
    zoo,
    '{"$type":"Money","cents":1,"currency":"EUR"}',
    { type: k.record(k.any) },
    'unknown_type $',
  );
  refusesToWrite(zoo, new Cat('Tom'), { type: Dog }, 'invalid_type $');
});

test('XML may name a subclass by its element or by xsi:type', () => {
  const text =
    '<v xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><Cat><name>Tom</name><lives>9</lives></Cat><a i:type="z:Dog"><name>Rex</name><tricks>2</tricks></a></v>';
  for (const item of [Animal, k.union(Cat, Dog)]) {
    assertSameGraph(zoo.decode(text, { type: k.array(item), format: xml }), [
      new Cat('Tom'),
      new Dog('Rex'),
    ]);
  }
});

test('subclasses of value objects', () => {
  class Tip extends Money {}
  class Tag {
    constructor(readonly text: string) {}
  }
  class Label extends Tag {}
  values.add(Tip).add(Tag).add(Label);
  const serializer = k.createSerializer({
    codecs: [
      ...shopCodecs,
      k.value(Tip, {
        name: 'Tip',
        extends: Money,
        create: ({ cents, currency }) => new Tip(cents, currency),
      }),
      ...[Tag, Label].map((type) =>
        k.value(type, {
          name: type.name,
          as: k.string,
          to: (tag) => tag.text,
          from: (text) => new type(text),
        }),
      ),
    ],
  });
  writesAs(
    serializer,
    new Tip(1, Currency.of('EUR')),
    Money,
    '{"$type":"Tip","cents":1,"currency":"EUR"}',
  );
  writesAs(
    serializer,
    [new Tag('a'), new Label('')],
    k.array(Tag),
    '["a",{"$type":"Label","$value":""}]',
  );
});

test("a union by the user's own discriminator", () => {
  const serializer = k.createSerializer({
    codecs: [
      k.entity(Dog, {
        name: 'Dog',
        constants: { kind: 'dog' },
        fields: { name: k.string, tricks: k.integer },
      }),
      k.entity(Cat, {
        name: 'Cat',
        constants: { kind: 'cat' },
        fields: { name: k.string, lives: k.integer },
      }),
    ],
  });
  const type = k.array(k.union([Dog, Cat], { discriminator: 'kind' }));
  const cat = new Cat('Tom');
  writesAs(
    serializer,
    [cat, cat],
    type,
    '[{"$id":"1","kind":"cat","name":"Tom","lives":9},{"$ref":"1"}]',
  );
  for (const text of ['[{"kind":"cow"},{}]', '<v><a kind="cow"/><a><b/></a></v>']) {
    const error = refusesToRead(
      serializer,
      text,
      { type },
      'invalid_value $[0].kind',
      'invalid_value $[1].kind',
    );
    assert.match(error.message, '"dog", "cat", got "cow"');
  }
});

test('plain objects are told apart by a literal or an enum field', () => {
  const byLiteral = k.union(
    k.object({ ok: k.literal(true), value: k.integer }),
    k.object({ ok: k.literal(false), value: k.string }),
  );
  writesAs(
    shop,
    [
      { ok: true, value: 1 },
      { ok: false, value: '1' },
    ],
    k.array(byLiteral),
    '[{"ok":true,"value":1},{"ok":false,"value":"1"}]',
  );
  const byEnum = k.union(
    [
      k.object({ status: Status.only('Pending') }),
      k.object({ status: Status.only('Shipped'), on: k.dateOnly }),
    ],
    { discriminator: 'status' },
  );
  writesAs(
    shop,
    [{ status: 1, on: new Date(0) }],
    k.array(byEnum),
    '[{"status":"shipped","on":"1970-01-01"}]',
  );
});

test('a union whose members cannot be told apart is a SchemaError', () => {
  const pairs: k.SomeType[][] = [
    [k.object({ a: k.string }), k.object({ b: k.string })],
    [k.object({ t: k.literal(1, 2) }), k.object({ t: k.literal(2) })],
    [k.object({ t: k.literal(1) }), k.record(k.string)],
    [k.array(k.string), k.array(k.integer)],
    [k.integer, k.number],
    [k.string, k.uuid],
    [k.string, Status],
    [k.integer, Status],
    [k.date, k.epochMillis],
    [k.enumeration({ A: 'a' }, { ignoreCase: true }), k.literal('A')],
    [k.enumeration({ A: 'a' }, { fallback: 'A' }), k.literal('b')],
    [k.string, k.any],
    [k.string, k.convert(k.integer, { to: Number, from: String })],
  ];
  for (const pair of pairs) badSchema(() => shop.describe(k.union(pair)), /A union cannot/);
  badSchema(() => zoo.describe(k.union([Dog, Cat], { discriminator: 'kind' })), /a field "kind"/);
});

test('a generic container is a function from codec to codec', () => {
  class Page<T> {
    constructor(
      readonly items: T[],
      readonly total: number,
    ) {}
  }
  const pageOf = <T>(item: k.Type<T>) =>
    k.entity(Page<T>, {
      name: 'Page',
      fields: { items: k.array(item), total: k.integer },
      create: (f) => new Page(f.items, f.total),
    });
  const value = [new Page([euros(1)], 9), new Page([ada()], 1)];
  roundTrip(shop, value, { type: k.tuple(pageOf(Money), pageOf(Customer)) });
  const text = '[{"$id":"1","items":["a"],"total":1},{"$ref":"1"}]';
  refusesToRead(
    shop,
    text,
    { type: k.tuple(pageOf(k.string), pageOf(Money)) },
    'reference_mismatch $[1]',
  );
});

test('wire names, aliases and a naming strategy', () => {
  const serializer = k.createSerializer({ naming: 'snake_case' });
  const type = k.object({
    userID2Name: k.string,
    parseHTMLText: k.string,
    mail: k.field(k.string, { name: 'eMail', aliases: ['email'] }),
    more: k.record(k.string),
  });
  const value = { userID2Name: 'a', parseHTMLText: 'b', mail: 'c', more: { keptAsIs: 'd' } };
  writesAs(
    serializer,
    value,
    type,
    '{"user_id2_name":"a","parse_html_text":"b","eMail":"c","more":{"keptAsIs":"d"}}',
  );
  const mail = k.object(
    { mail: k.field(k.integer, { aliases: ['email'] }) },
    { naming: (name) => name.toUpperCase() },
  );
  assert.equal(k.decode('<v><email>1</email></v>', { type: mail, format: xml }), { mail: 1 });
  refusesToRead(serializer, '{"MAIL":1,"email":2}', { type: mail }, 'duplicate_entry $.MAIL');
  badSchema(() => serializer.describe(k.object({ aB: k.string, a_b: k.string })), /Two fields/);
});

test('defaults fill absent keys, and never replace a value', () => {
  const type = k.object({
    n: k.field(k.optional(k.integer), { default: 3 }),
    list: k.field(k.array(k.string), { default: () => [] }),
  });
  const [one, two] = k.decode('[{},{}]', { type: k.array(type) });
  assert.equal(one, { n: 3, list: [] });
  assert.is.not(one.list, two.list);
  assert.equal(k.decode('<v/>', { type, format: xml }), one);
  roundTrip(shop, { n: undefined, list: ['a'] }, { type });
  badSchema(() => k.field(k.array(k.string), { default: [] as any }), /function/);
});

test('custom accessors', () => {
  const store = new WeakMap<object, string>();
  class Bean {}
  const type = k.entity(Bean, {
    name: 'Bean',
    fields: {
      title: k.field(k.string, {
        get: (bean: Bean) => store.get(bean)!,
        set: (bean: Bean, title) => store.set(bean, title),
      }),
    },
  });
  const bean = new Bean();
  store.set(bean, 'x');
  for (const [, back] of readings(shop, bean, { type }))
    assert.equal([store.get(back), Object.keys(back)], ['x', []]);
});

test('afterDecode runs once per object, when the whole graph is filled', () => {
  const log: string[] = [];
  const serializer = k.createSerializer({
    codecs: [
      k.entity(Animal, {
        name: 'Animal',
        fields: { friend: k.optional(Animal), name: k.string },
        afterDecode: (animal, context: { tag: string }) =>
          log.push(`${context.tag} ${animal.friend!.name}`),
      }),
      k.entity(Dog, {
        name: 'Dog',
        fields: { tricks: k.integer },
        afterDecode: (dog) => assert.ok(dog.tricks, 'untrained'),
      }),
    ],
  });
  const text =
    '{"$id":"1","friend":{"$type":"Dog","friend":{"$ref":"1"},"name":"B","tricks":1},"name":"A"}';
  const options = { type: Animal, context: { tag: 'met' } };
  serializer.decode(text, options);
  assert.equal(log, ['met A', 'met B']);
  refusesToRead(
    serializer,
    text.replace('"tricks":1', '"tricks":0'),
    options,
    'invalid_value $.friend',
  );
});

test('the only class of a union needs no $type to be read', () => {
  const type = k.union(Cat, k.array(Cat));
  assertSameGraph(zoo.decode('{"name":"Tom","lives":9}', { type }), new Cat('Tom'));
  roundTrip(zoo, [[new Cat('Tom')], new Cat('Tom'), []], { type: k.array(type) });
  refusesToRead(zoo, '{"name":"Tom","lives":9}', { type: k.union(Cat, Dog) }, 'invalid_type $');
});

test.run();
