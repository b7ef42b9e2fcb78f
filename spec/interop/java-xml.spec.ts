import * as k from 'knotwork';
import { plainXml, xstream } from 'knotwork/dialects';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { club, core, Team } from '../dialects/xml-models.js';
import { compile, type Program } from './jvm.js';

const jackson = ['core', 'annotations', 'databind', 'dataformat-xml'].map(
  (name) => `jackson-${name}`,
);
let program: Program;
test.before(
  () =>
    void (program = compile('spec/interop/java-xml', ['xstream', 'xpp3', ...jackson, 'stax2-api'])),
);
test.after(() => program.remove());

const Row = k.object(
  {
    sent_at: k.date,
    seen: k.date,
    price: k.decimal,
    id: k.bigint,
    note: k.nullable(k.string),
    data: k.bytes,
    sizes: k.array(k.nullable(k.number)),
    tags: k.array(k.string),
    sameTags: k.array(k.string),
    stock: k.record(k.integer),
    extra: k.any,
  },
  { name: 'row' },
);

for (const references of ['xpath', 'id'] as const) {
  test(`XStream reads and writes references by ${references}`, () => {
    const { write, reads } = checksOf(club, xstream({ references }));
    reads(program.echo(references, write(core(), Team)), Team, core());
    const [at, tags] = [1577934245005, ['<é>']];
    const row = {
      sent_at: new Date(at),
      seen: new Date(at),
      price: '19.90',
      id: 2n ** 60n + 1n,
      note: null,
      data: Uint8Array.of(0, 255),
      sizes: [1e21, -Infinity, NaN, null],
      tags,
      sameTags: tags,
      stock: { tea: 2 },
      extra: 7,
    };
    const theirs = program.echo(references, write(row, Row));
    assert.match(theirs, '<seen reference=');
    reads(theirs, Row, row);
  });
}

test(`Jackson's XML module reads and writes plain XML`, () => {
  const Van = k.object({ plate: k.string });
  const Order = k.object(
    {
      id: k.field(k.integer, { xml: { attribute: true } }),
      qty: k.nullable(k.integer),
      price: k.decimal,
      tags: k.field(k.array(k.string), { xml: { item: 'tags' } }),
      van: k.field(k.array(Van), { xml: { unwrapped: true } }),
      spare: k.nullable(Van),
      stock: k.record(k.integer),
      note: k.field(k.string, { xml: { namespace: 'urn:notes' } }),
    },
    { name: 'order' },
  );
  const order = {
    id: 7,
    qty: null,
    price: '19.90',
    tags: ['a', 'b'],
    van: [{ plate: 'K1' }, { plate: 'K2' }],
    spare: null,
    stock: { tea: 2 },
    note: 'é',
  };
  const { write, reads } = checksOf(club, plainXml());
  const theirs = program.echo('jackson', write(order, Order));
  assert.match(theirs, '<qty/>');
  reads(theirs, Order, order);
});

test.run();
