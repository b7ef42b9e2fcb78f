/* Derived codecs on input that is not a JSON body, and on properties that class-transformer has not decorated. */
import { Expose, Type } from 'class-transformer';
import { xml } from 'knotwork/xml';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { agree, decorate, derived, design } from './support.js';

test("XML's false is false, and JSON's string is what class-transformer makes of it", () => {
  class Grant {
    plain = true;
  }
  decorate(Grant, { admin: [Type(() => Boolean)], emitted: [Expose(), design(Boolean)] });
  for (const enableImplicitConversion of [false, true]) {
    const text = '<Grant admin="false"><plain>0</plain><emitted> false </emitted></Grant>';
    const back = derived({ Grant }, { enableImplicitConversion }).decode(text, {
      type: Grant,
      format: xml,
    });
    assert.equal({ ...back }, { plain: false, admin: false, emitted: false });
  }
  agree({ Grant }, () => new Grant(), [{ admin: 'false', plain: 'false' }]);
});

test('a database row keeps its dates', () => {
  class Visit {}
  decorate(Visit, { at: [Type(() => Date)] });
  const row = { at: new Date(5), updated: new Date(6) };
  assert.equal({ ...derived({ Visit }).fromWire(row, { type: Visit }) }, row);
});

test("enableImplicitConversion follows the type that another library's decorator has emitted", () => {
  class Filter {}
  class Query {}
  decorate(Filter, { limit: [Expose(), design(Number)] });
  decorate(Query, {
    q: [Expose()],
    page: [design(Number)],
    since: [design(Date)],
    ids: [design(Array)],
    filter: [design(Filter)],
  });
  const input = { page: '3', since: '2026-01-31', ids: ['1'], filter: { limit: '5' }, other: '1' };
  agree({ Query, Filter }, () => new Query(), [input, { page: null }], {
    enableImplicitConversion: true,
  });
});

test.run();
