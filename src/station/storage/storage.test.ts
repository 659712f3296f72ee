import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../tests/support/cli.js';
import { openStore, storageTests } from '../testing/storage-tests.js';
import { ID_A, measuredUnit } from '../testing/units.js';
import { Keeper } from './keeper.js';
import { locate } from './location.js';
import { Spool } from './spool.js';

async function newDatabase() {
  const db = join(scratch(), 'station.db');
  const other = new Libsql(db);
  onTestFinished(() => void other.close());
  return { db, execute: async (statement: string) => void other.exec(statement) };
}

describe('SQLite', () => storageTests(newDatabase));

test('a file that is no database is bad input', async () => {
  const db = join(scratch(), 'notes.txt');
  writeFileSync(db, 'These are notes, and no database.'.repeat(50));
  await expect(openStore(db)).rejects.toMatchObject({
    exitStatus: 2,
    message: expect.stringContaining('Check --db'),
  });
});

test.each([
  'postgres://line:secret@db.invalid/units',
  'postgresql://db.invalid/units?password=secret',
  'postgres://line:1/secret@db.invalid/units',
  'postgres://line:1?secret@db.invalid/units',
  'postgres:/line:secret@db.invalid',
  'mysql://line:secret@db.invalid/units',
  'host=db.invalid password=secret',
])('no message shows the password of %s', (db) => {
  let shown: string;
  try {
    shown = locate(db).name;
  } catch (error) {
    shown = String(error);
  }
  expect(shown).toMatch(/postgres:\/\//);
  expect(shown).not.toContain('secret');
});

describe('the spool', () => {
  async function start() {
    const { db, execute } = await newDatabase();
    const [store, spool, log] = [await openStore(db), new Spool(`${db}-spool`), [] as string[]];
    const newKeeper = () => {
      const keeper = new Keeper(store, spool, (line) => log.push(line));
      onTestFinished(() => keeper.close());
      return keeper;
    };
    return { execute, store, spool, log, newKeeper, keeper: newKeeper() };
  }

  test('holds a unit while another program locks the database, and gives no verdict', async () => {
    const { execute, store, keeper } = await start();
    await execute('begin immediate');
    await expect(keeper.keep(measuredUnit('A', { hexId: ID_A }))).rejects.toMatchObject({
      status: 503,
      facts: { serial: 'A', spooled: true },
    });
    expect([keeper.spooled, keeper.trouble]).toEqual([1, expect.stringContaining('locked')]);
    await execute('commit');
    // The waiting unit was first, so the ID is its own.
    expect((await keeper.keep(measuredUnit('B', { hexId: ID_A }))).failures).toEqual(['uniqueHexId']);
    expect([keeper.spooled, keeper.trouble, await store.serials()]).toEqual([0, null, ['B', 'A']]);
  });

  test('is stored once by the next start, whether or not its commit had gone through', async () => {
    const { store, spool, newKeeper, log } = await start();
    const [committed, lost] = [measuredUnit('A'), measuredUnit('B')];
    await store.save(committed);
    for (const unit of [committed, lost]) spool.add(unit);
    writeFileSync(join(spool.folder, '0.unit.json'), '{"formatVersion": 1, "ser');
    await newKeeper().watch();
    expect(await store.serials()).toEqual(['B', 'A']);
    expect(readdirSync(spool.folder)).toEqual(['0.unit.json.damaged']);
    expect(log[0]).toMatch(/damaged cannot be read/);
  });

  test('that cannot be written is admitted', async () => {
    const { execute, spool, keeper } = await start();
    rmSync(spool.folder, { recursive: true });
    writeFileSync(spool.folder, '');
    expect((await keeper.keep(measuredUnit('A'))).verdict).toBe('pass');
    await execute('drop table bench406_hex_ids');
    await expect(keeper.keep(measuredUnit('B'))).rejects.toMatchObject({ facts: { spooled: false } });
  });
});
