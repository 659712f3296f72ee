import { type Kysely, sql } from 'kysely';
import { InputError } from '../../errors.js';
import type { Verdict } from '../../standards/result.js';
import type { Cause } from '../unit.js';

export type Engine = 'sqlite' | 'postgres';
/** SQLite has no booleans. */
type Flag = 0 | 1;

export interface Tables {
  /** One row. */
  bench406_state: { version: number; last_id: number; simulated: Flag };
  /** One row a test, never changed. */
  bench406_units: {
    id: number;
    test_key: string;
    serial: string;
    attempt: number;
    first_verdict: Flag;
    verdict: Verdict;
    cause: Cause | null;
    reason: string | null;
    hex_id: string | null;
    lot: string | null;
    station: string;
    /** ISO 8601 in UTC, which sorts as text. */
    tested_at: string;
    simulated: Flag;
    /** Serial and Hex ID in lower case: the engines disagree on the case of letters beyond ASCII. */
    search_text: string;
    /** JSON, as is `measured`. */
    failures: string;
    measured: string;
    criteria_id: string;
  };
  /** The record and the plots, as gzipped JSON. */
  bench406_records: { unit_id: number; content: Uint8Array };
  bench406_criteria: { id: string; content: string };
  /** Which serial each 15 Hex ID belongs to. */
  bench406_hex_ids: { hex_id: string; serial: string; passed: Flag };
}

export type Database = Kysely<Tables>;

/** Step n leads from version n to n + 1. A step that has been released is never changed. */
const MIGRATIONS: ((engine: Engine) => string[])[] = [
  (engine) => [
    'create table bench406_criteria (id text primary key, content text not null)',
    `create table bench406_units (
      id integer primary key,
      test_key text not null unique,
      serial text not null,
      attempt integer not null,
      first_verdict integer not null,
      verdict text not null,
      cause text,
      reason text,
      hex_id text,
      lot text,
      station text not null,
      tested_at text not null,
      simulated integer not null,
      search_text text not null,
      failures text not null,
      measured text not null,
      criteria_id text not null references bench406_criteria (id),
      unique (serial, attempt))`,
    `create table bench406_records (
      unit_id integer primary key references bench406_units (id),
      content ${engine === 'sqlite' ? 'blob' : 'bytea'} not null)`,
    'create table bench406_hex_ids (hex_id text primary key, serial text not null, passed integer not null)',
    'create index bench406_hex_ids_serial on bench406_hex_ids (serial)',
  ],
];

export const SCHEMA_VERSION = MIGRATIONS.length;

export function newerSchema(version: number): InputError {
  return new InputError(
    `The database has schema version ${version}, and this bench406 knows only ${SCHEMA_VERSION}. Update bench406 on this station.`,
  );
}

/**
 * Brings the schema up to date in one transaction. Kysely's own migrator neither locks nor rolls back on
 * SQLite, so two stations that start together could both run a step.
 */
export async function migrate(database: Database, engine: Engine): Promise<void> {
  await database.transaction().execute(async (db) => {
    // An SQLite transaction holds the write lock from its start.
    if (engine === 'postgres') await sql`select pg_advisory_xact_lock(406406)`.execute(db);
    await sql`create table if not exists bench406_state (
      version integer not null, last_id integer not null, simulated integer not null)`.execute(db);
    const state = await db.selectFrom('bench406_state').select('version').executeTakeFirst();
    if (!state)
      await db.insertInto('bench406_state').values({ version: 0, last_id: 0, simulated: 0 }).execute();
    const version = state?.version ?? 0;
    if (version > SCHEMA_VERSION) throw newerSchema(version);
    for (const statement of MIGRATIONS.slice(version).flatMap((step) => step(engine)))
      await sql.raw(statement).execute(db);
    await db.updateTable('bench406_state').set({ version: SCHEMA_VERSION }).execute();
  });
}
