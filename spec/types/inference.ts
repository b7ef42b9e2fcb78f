/* Checked by tsc, never run. A line under @ts-expect-error must fail to compile. */
import * as k from 'knotwork';
import { Currency, Customer, Money, Order, OrderStatus, shop, Status } from '../support/shop.js';

type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <Expected>() =>
  <Actual>(value: Actual, ...proof: Equal<Actual, Expected> extends true ? [] : [never]) => [
    value,
    proof,
  ];
const read = <X extends k.SomeType>(type: X) => shop.decode('', { type });

is<unknown>()(k.decode(''));
is<Customer>()(read(Customer));
is<Currency>()(read(Currency));
is<Order[]>()(read(k.array(Order)));
is<Map<Currency, Set<Date>>>()(read(k.map(Currency, k.set(k.date))));
is<[string, bigint | null]>()(read(k.tuple(k.string, k.nullable(k.bigint))));
is<[string, number]>()(read(k.tuple([k.string, k.number])));
is<'a' | 1>()(read(k.literal('a', 1)));
is<string | Money>()(read(k.union(k.string, Money)));
is<Customer | Order>()(read(k.union([Customer, Order], { discriminator: 'kind' })));
is<OrderStatus>()(read(Status));
is<'S' | 'L'>()(read(k.enumeration({ Small: 'S', Large: 'L' })));
is<Record<string, number>>()(read(k.record(k.integer)));
is<Partial<Record<OrderStatus, number>>>()(read(k.record(Status, k.integer)));
is<{ a: string; c: number; b?: Date | undefined }>()(
  read(k.object({ a: k.string, b: k.optional(k.date), c: k.field(k.integer, { default: 1 }) })),
);
is<URL>()(read(k.convert(k.string, { to: (url: URL) => url.href, from: (href) => new URL(href) })));
is<Promise<Customer>>()(shop.decodeAsync('', { type: Customer }));
is<Order>()(shop.fromWire({}, { type: Order }));
const result = shop.safeDecode('', { type: Money });
if (result.ok) is<Money>()(result.value);
else is<k.DecodeError>()(result.error);
// @ts-expect-error the check itself can fail
is<string>()(read(k.number));

shop.encode(new Map());
shop.encode(['a'] as readonly string[], { type: k.array(k.string) });
// @ts-expect-error a value of another type
shop.encode(new Customer('Ada'), { type: Order });

class Person {
  name = '';
  nickname?: string;
  boss: Person | null = null;
  tags: readonly string[] = [];
  extra: unknown;
  mood: 'up' | 'down' = 'up';
  protected secret = '';
}
const name = 'Person';
k.entity(Person, {
  name,
  fields: {
    name: k.field(k.string, { name: 'full_name' }),
    nickname: k.optional(k.string),
    boss: k.nullable(Person),
    tags: k.array(k.string),
    extra: k.date,
    mood: k.any,
    secret: k.field(k.string, { private: true }),
    initial: k.field(k.string, { get: (person: Person) => person.name[0], readOnly: true }),
  },
  afterDecode: (person) => is<Person>()(person),
});
// @ts-expect-error a misspelt field
k.entity(Person, { name, fields: { nmae: k.string } });
// @ts-expect-error a misspelt field with options
k.entity(Person, { name, fields: { nmae: k.field(k.string, { name: 'n' }) } });
// @ts-expect-error a wrong codec
k.entity(Person, { name, fields: { name: k.integer } });
// @ts-expect-error a wrong codec in a field
k.entity(Person, { name, fields: { name: k.field(k.integer, {}) } });
// @ts-expect-error a wider codec
k.entity(Person, { name, fields: { mood: k.string } });
// @ts-expect-error a wrong class
k.entity(Order, { name, fields: { customer: Money } });
// @ts-expect-error a wrong item
k.entity(Customer, { name, fields: { orders: k.array(Customer) } });
// @ts-expect-error null is not covered
k.entity(Person, { name, fields: { boss: Person } });
// @ts-expect-error undefined is not covered
k.entity(Person, { name, fields: { nickname: k.string } });
// @ts-expect-error undefined is not admitted
k.entity(Person, { name, fields: { name: k.optional(k.string) } });
// @ts-expect-error a default of another type
k.field(k.string, { default: 1 });

k.value(Money, {
  name,
  fields: { cents: k.integer, currency: Currency },
  create: (fields) => (is<Currency>()(fields.currency), new Money(fields.cents, fields.currency)),
});
k.value(Money, {
  name,
  fields: { cents: k.integer },
  // @ts-expect-error the factory wants a field that is not declared
  create: ({ cents, currency }) => new Money(cents, currency),
});
// @ts-expect-error a value needs a factory
k.value(Money, { name, fields: { cents: k.integer } });
k.value(Currency, {
  name,
  as: k.integer,
  // @ts-expect-error `to` must give what `as` describes
  to: (currency) => currency.code,
  from: () => Currency.of('EUR'),
});
// @ts-expect-error an unknown member
k.enumeration(OrderStatus, { display: { Lost: 'lost' } });
// @ts-expect-error an unknown fallback
k.enumeration(OrderStatus, { fallback: 'Lost' });
// @ts-expect-error a key that is not a property
k.reference(Customer, { key: 'id', as: k.integer, lookup: 'customers' });
// @ts-expect-error a key of another type
k.reference(Customer, { key: 'name', as: k.integer, lookup: 'customers' });

class Planet {
  static readonly Earth = new Planet(1);
  static readonly count = 1;
  private constructor(readonly mass: number) {}
}
is<Planet>()(read(k.enumeration(Planet, { display: { Earth: 'home' } })));
// @ts-expect-error a static that is no member
k.enumeration(Planet, { fallback: 'count' });

shop.encode({ tags: ['a'] as readonly string[] }, { type: k.object({ tags: k.array(k.string) }) });
// @ts-expect-error an object of another type to decode into
shop.decode('', { type: Customer, into: { a: 1 } });
// @ts-expect-error a bound that strings do not have
k.check(k.string, { min: 3 });
// @ts-expect-error a pattern for a number
k.check(k.integer, { pattern: /1/ });
// @ts-expect-error a misspelt part of a combined field
k.entity(Person, { name, combined: { both: k.joined(['name', 'nope'], ' ') } });

is<Customer[]>()(read(k.array(() => Customer)));
is<Date>()(read(() => k.date));
is<Date>()(read(Date));
k.entity(Person, { name, fields: { boss: k.nullable(() => Person) } });
k.value<Currency, k.Codec<string>>(Currency, { name, as: k.string, to: String, from: Currency.of });
// @ts-expect-error `as` needs both functions
k.entity(Person, { name, as: k.string, to: String });
class Pet extends Person {
  legs = 4;
  walk() {}
}
k.entity(Pet, { name, extends: Person, fields: { legs: k.integer }, omit: [] });
k.entity(Pet, { name, omit: ['legs'] });
// @ts-expect-error a forgotten property
k.entity(Pet, { name, extends: Person, fields: {}, omit: [] });
