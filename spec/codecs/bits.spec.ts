import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { checksOf } from '../dialects/dotnet-jackson-checks.js';
import { badSchema, refusesToRead, refusesToWrite, writesAs } from '../support/checks.js';
import { jsonFormats } from '../support/every-format.js';

enum Right {
  None = 0,
  Read = 1,
  Write = 2,
  Edit = 3,
  Admin = 8,
}
const serializer = k.createSerializer();
const Rights = k.enumeration(Right);
const [asNumber, asText] = [k.bitmask(Rights, 'value'), k.bitmask(Rights, 'value', { as: 'text' })];
const some = new Set([Right.Read, Right.Admin]);

test('a mask by value is a number or text, and both are read', () => {
  writesAs(serializer, some, asNumber, '9');
  writesAs(serializer, some, asText, '"Read, Admin"');
  writesAs(serializer, new Set(), asNumber, '0');
  writesAs(serializer, new Set(), asText, '"None"');
  writesAs(
    serializer,
    new Set(),
    k.bitmask(k.enumeration({ A: 1, B: 4 }), 'value', { as: 'text' }),
    '"0"',
  );
  for (const type of [asNumber, asText]) {
    for (const format of Object.values(jsonFormats)) {
      const { reads } = checksOf(serializer, format);
      for (const text of ['9', '"Read, Admin"', '"read,admin"', '"9"']) reads(text, type, some);
      reads('"Edit, Read"', type, new Set([Right.Read, Right.Write]));
    }
    assert.equal(k.decode('<r>Read Admin</r>', { type, format: xml }), some);
    assert.equal(serializer.clone(some, { type }), some);
  }
});

test('what is no flag is refused', () => {
  for (const text of ['4', '-1', '"Read, Owner"', '"Read,"'])
    refusesToRead(serializer, text, { type: asNumber }, 'invalid_value $');
  for (const member of [Right.None, Right.Edit])
    refusesToWrite(serializer, new Set([member]), { type: asText }, 'invalid_value $');
  badSchema(() => k.bitmask(k.enumeration({ A: 1, B: 6 }), 'value'), /power of two/);
  badSchema(() => k.bitmask(k.enumeration({ A: 'a' }), 'value'), /power of two/);
});

test('values that are plainly bits are not taken by ordinal unless that is asked for', () => {
  for (const source of [
    Right,
    { None: 0, Read: 1, Write: 2, Admin: 4 },
    { A: 2, B: 4 },
    { A: 1, B: 2, C: 8 },
  ])
    badSchema(() => k.bitmask(k.enumeration(source)), /'value'.*'ordinal'/);
  writesAs(serializer, new Set([Right.Read]), k.bitmask(Rights, 'ordinal'), '2');
  writesAs(serializer, new Set([4]), k.bitmask(k.enumeration({ A: 1, B: 2, C: 4 })), '4');
  writesAs(
    serializer,
    new Set([4]),
    k.bitmask(k.enumeration({ A: 0, B: 1, C: 2, D: 3, E: 4 })),
    '16',
  );
  writesAs(serializer, new Set([20]), k.bitmask(k.enumeration({ A: 10, B: 20 })), '2');
});

test.run();
