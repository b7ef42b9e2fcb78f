import { spawnSync } from 'node:child_process';
import * as k from 'knotwork';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { format, Invoice, invoice } from '../../examples/xml/invoice.js';

const validate = (input: string) =>
  spawnSync('xmllint', ['--nonet', '--noout', '--schema', 'examples/xml/invoice.xsd', '-'], {
    input,
    encoding: 'utf8',
  });

test('xmllint finds the invoice valid', () => {
  for (const pretty of [false, true]) {
    const { status, stderr } = validate(k.encode(invoice, { type: Invoice, format, pretty }));
    assert.is(status, 0, stderr);
  }
});

test('it would not with an exponent, which the native format writes', () => {
  assert.match(
    validate(k.encode(invoice, { type: Invoice, format: xml })).stderr,
    `'5e-7' is not a valid value`,
  );
});

test.run();
