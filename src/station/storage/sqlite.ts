import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { type Dialect, SqliteDialect, type SqliteStatement } from 'kysely';
import Libsql from 'libsql';
import { codeOf } from '../../errors.js';

/** The driver blocks while it waits for a lock, so it gives up soon and leaves the unit to the spool. */
const BUSY_TIMEOUT_MS = 3000;
const WAL_TRIES = 50;

/** Kysely's `begin` takes no lock, and a reader that then wants to write is refused without a wait. */
const CONTROL = new Map([
  ['begin', 'begin immediate'],
  ['commit', 'commit'],
  ['rollback', 'rollback'],
]);

async function open(path: string): Promise<Libsql.Database> {
  mkdirSync(dirname(path), { recursive: true });
  const database = new Libsql(path);
  database.exec(
    `pragma busy_timeout = ${BUSY_TIMEOUT_MS}; pragma synchronous = full; pragma foreign_keys = on`,
  );
  // Changing the journal mode does not wait for another station that is doing the same.
  for (let tries = 1; ; tries++) {
    try {
      database.exec('pragma journal_mode = wal');
      return database;
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_BUSY' || tries === WAL_TRIES) throw error;
      await delay(20);
    }
  }
}

/** A prepared statement that libsql could not run stays open, and would block every later commit. */
function control(database: Libsql.Database, statement: string): SqliteStatement {
  return {
    reader: false,
    all: () => [],
    iterate: () => [].values(),
    run() {
      database.exec(statement);
      return { changes: 0, lastInsertRowid: 0 };
    },
  };
}

export function sqliteDialect(path: string): Dialect {
  return new SqliteDialect({
    async database() {
      const database = await open(path);
      return {
        get inTransaction() {
          return database.inTransaction;
        },
        close: () => void database.close(),
        prepare(text) {
          const statement = CONTROL.get(text);
          return statement ? control(database, statement) : database.prepare(text);
        },
      };
    },
  });
}
