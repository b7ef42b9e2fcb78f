import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { refusesToRead, refusesToWrite } from '../support/checks.js';
import { everyFormat } from '../support/every-format.js';

const serializer = k.createSerializer();

test('a local time is written back as it came, in every format', () => {
  const times = [
    '2025-03-09T00:00:00',
    '2025-03-09T14:05:07.1234567',
    '2024-02-29T14:05',
    '0001-01-01 00:00:00.000',
  ];
  const type = k.array(k.localDateTime);
  for (const format of Object.values(everyFormat)) {
    const text = k.encode(times, { type, format });
    for (const time of times) assert.match(text, time);
    assert.not.match(text, 'Z');
    assert.equal(k.decode(text, { type, format }), times);
  }
});

test('a local time has no offset, and exists', () => {
  const options = { type: k.localDateTime };
  for (const text of ['2025-03-09T14:05:07Z', '2025-03-09T14:05+01:00', '2025-03-09']) {
    refusesToRead(serializer, `"${text}"`, options, 'constraint $');
    refusesToWrite(serializer, text, options, 'constraint $');
  }
  for (const text of ['2025-02-29T00:00', '2025-03-09T24:00:00'])
    refusesToRead(serializer, `"${text}"`, options, 'invalid_value $');
  refusesToWrite(serializer, new Date(0), options, 'invalid_type $');
});

test('a day may have a time of midnight, or an offset, and is the day that is written', () => {
  const ends = [
    '',
    'Z',
    '+14:00',
    '-05:00',
    'T00:00',
    'T00:00:00',
    'T00:00:00.0000000Z',
    'T00:00:00+05:30',
  ];
  for (const end of ends) {
    assert.is(+k.decode(`"2031-04-09${end}"`, { type: k.dateOnly }), Date.UTC(2031, 3, 9), end);
    assert.is(
      +k.decode(`<d>2031-04-09${end}</d>`, { type: k.dateOnly, format: xml }),
      Date.UTC(2031, 3, 9),
    );
  }
  for (const end of ['T00:00:01', 'T00:00:00.0001', 'T22:00:00Z', '+25:00'])
    refusesToRead(serializer, `"2031-04-09${end}"`, { type: k.dateOnly }, 'invalid_value $');
});

test.run();
