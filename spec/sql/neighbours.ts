/* Where a driver or a query could change a value that we have stored rightly. */
import * as k from 'knotwork';
import { rowMapper } from 'knotwork/sql';
import * as assert from 'uvu/assert';
import { thrown } from '../support/checks.js';
import {
  createTable,
  type Database,
  keeps,
  placeholder,
  type Register,
  store,
  tableFor,
} from './database.js';
import { domain } from './domain.js';

export function neighbourScenarios(test: Register, open: () => Database): void {
  test('ORDER BY sorts by the column, and not by the text that selectList gives', async () => {
    const db = open();
    const name = 'n'.repeat(60);
    const type = k.object({ id: k.bigint, [name]: k.bigint, data: k.json });
    const rows = rowMapper(domain, type, { dialect: db.dialect });
    await createTable(
      db,
      [],
      rows.columns.map(({ definition }) => definition),
    );
    const ids = [2n, 9n, 10n, 2n ** 62n + 1n];
    const places = rows.columns.map(({ cast }, index) => cast(placeholder(db, index + 1)));
    for (const id of ids)
      await db.query(
        `INSERT INTO t VALUES (${places})`,
        Object.values(rows.toRow({ id, [name]: -id, data: [] } as never)),
      );
    for (const order of ['id', `${name} DESC`]) {
      const found = await db.query(`SELECT ${rows.selectList} FROM t ORDER BY ${order}`);
      assert.equal(
        found.map((row) => rows.fromRow(row)),
        ids.map((id) => ({ id, [name]: -id, data: [] })),
      );
    }
  });

  test('microseconds come back, or are an error', async () => {
    const db = open();
    if (db.dialect === 'sqlite')
      return void (await keeps(db, k.localDateTime, {}, '2026-01-01T00:30:00.123456'));
    const [zoned, local] =
      db.dialect === 'postgres' ? ['timestamptz', 'timestamp'] : [undefined, 'datetime'];
    const cases = [
      [k.localDateTime, local, ''],
      [k.string, local, ''],
      [k.string, zoned, 'Z'],
    ] as const;
    for (const [type, sqlType, zone] of cases.filter(([, name]) => name)) {
      const storage = { sqlType: `${sqlType}(6)`, driverZone: 'local' } as const;
      const mapped = await tableFor(db, type, storage);
      const value = `2026-01-01T00:30:00.123456${zone}`;
      const { plain, selected } = await store(db, mapped, value);
      assert.is(mapped.fromDriver(selected), value);
      assert.match(thrown(k.DecodeError, () => mapped.fromDriver(plain)).message, 'microseconds');
      await keeps(
        db,
        type,
        { ...storage, sqlType: `${sqlType}(3)` },
        `2026-01-01T00:30:00.123${zone}`,
      );
    }
  });
}
