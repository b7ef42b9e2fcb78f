/* References that come before their entries in `$defs`, whose objects are allocated ahead of being read. */
import * as k from 'knotwork';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToRead } from '../support/checks.js';

class Stop {
  name = '';
  next: Stop[] = [];
}
class Terminus extends Stop {}
class Ticket {
  readonly to: string;
  constructor(readonly stop: Stop) {
    this.to = `${stop.name}, then ${stop.next.map(({ name }) => name).join()}`;
  }
}
const line = k
  .createSerializer()
  .register(
    k.entity(Stop, { name: 'Stop', fields: { name: k.string, next: k.array(Stop) } }),
    k.entity(Terminus, { name: 'Terminus', fields: {} }),
    k.value(Ticket, { name: 'Ticket', fields: { stop: Stop }, create: (f) => new Ticket(f.stop) }),
  );

const ref = (id: number) => ({ $ref: String(id) });
const entry = (id: number, name: string, next: object[] = [], $type = 'Stop') => ({
  $id: String(id),
  $type,
  name,
  next,
});
const document = ($root: unknown, ...$defs: object[]) => JSON.stringify({ $root, $defs });

test('every reference gets the one object, of the class that its entry states', () => {
  const text = document(
    [ref(2), ref(1), ref(2)],
    entry(1, 'Quay', [ref(2), ref(1)]),
    entry(2, 'Moor', [ref(1)], 'Terminus'),
  );
  const [moor, quay, again] = line.decode(text, { type: k.array(Stop) });
  assert.equal([moor.constructor, quay.constructor], [Terminus, Stop]);
  assert.ok(again === moor && quay.next[0] === moor && quay.next[1] === quay);
  assert.is(moor.next[0], quay);
});

test('a factory and a check wait until the object has been read', () => {
  const defs = [entry(1, 'Quay', [ref(2)]), entry(2, 'Moor')];
  const ticket = line.decode(document({ stop: ref(1) }, ...defs), { type: Ticket });
  assert.is(ticket.to, 'Quay, then Moor');
  const type = k.check(Stop, { test: ({ name }) => name !== 'Quay' });
  refusesToRead(line, document(ref(1), ...defs), { type }, 'constraint $');
});

test('a second type of the class does not allocate what the registered one is to make', () => {
  const fields = { name: k.string };
  const create = (given: object) => Object.assign(new Stop(), given);
  const made = k.createSerializer().register(k.entity(Stop, { name: 'Stop', fields, create }));
  const filled = k.entity(Stop, { name: 'Stop', fields });
  const text = document([ref(1), ref(1)], { $id: '1', $type: 'Stop', name: 'Quay' });
  const [first, second] = made.decode(text, { type: k.tuple([filled, k.any]) });
  assert.is(first, second);
  assert.is(first.name, 'Quay');
});

test('the first call gives what later ones do, down to the order of properties', () => {
  class Sign {}
  const fields = { stop: Stop, text: k.string };
  const serializer = k
    .createSerializer()
    .register(
      k.entity(Stop, { name: 'Stop', fields: { name: k.string } }),
      k.entity(Sign, { name: 'Sign', fields, allocate: () => new Sign() }),
    );
  const text = document({ stop: ref(1), text: 'Way out' }, entry(1, 'Quay'));
  for (const call of ['first', 'second'])
    assert.equal(Object.keys(serializer.decode(text, { type: Sign })), ['stop', 'text'], call);
});

test('an entry that is invalid, or whose id is taken, is refused', () => {
  const type = k.array(Stop);
  const quay = entry(1, 'Quay');
  refusesToRead(line, document([ref(1)], { ...quay, name: 7 }), { type }, 'invalid_type $[0].name');
  refusesToRead(line, document([ref(1)], quay, quay), { type }, 'duplicate_id $');
  const rival = entry(1, 'Moor', [], 'Terminus');
  refusesToRead(line, document([ref(1), rival], quay), { type }, 'duplicate_id $[1]');
  const pair = k.tuple([Stop, Terminus]);
  refusesToRead(line, document([ref(1), ref(1)], quay), { type: pair }, 'reference_mismatch $[1]');
});

test.run();
