import { gunzipSync, gzipSync } from 'node:zlib';
import { Kysely, type SqlBool, sql } from 'kysely';
import { Bench406Error, BenchError, InputError, codeOf, messageOf } from '../../errors.js';
import type { Criteria, MeasuredUnit, Unit } from '../unit.js';
import { settleHexId } from './hex-ids.js';
import type { Location } from './location.js';
import { type UnitRow, criteriaRow, searchable, unitOf, unitRow } from './rows.js';
import { type Database, SCHEMA_VERSION, type Tables, migrate, newerSchema } from './schema.js';

export interface Filter {
  lot?: string;
  station?: string;
  /** ISO 8601 in UTC; `to` is excluded. */
  from?: string;
  to?: string;
}

export interface Search extends Filter {
  serial?: string;
  verdict?: Unit['verdict'];
  /** Part of a serial or a Hex ID. */
  q?: string;
  /** Ids. With `after` the oldest come first, else the newest. */
  before?: number;
  after?: number;
  limit: number;
}

export type StoredUnit = { unit: Unit } & Pick<MeasuredUnit, 'record' | 'plots'>;

const FIGURES = [
  'id',
  'first_verdict',
  'verdict',
  'cause',
  'lot',
  'station',
  'tested_at',
  'failures',
  'measured',
  'criteria_id',
] as const;
export type Figures = Pick<UnitRow, (typeof FIGURES)[number]>;

/** The units of all stations. Every failure of the database is thrown as a BenchError. */
export class Store {
  private constructor(
    private readonly db: Database,
    private readonly name: string,
  ) {}

  static async open({ engine, address, name }: Location, simulated: boolean): Promise<Store> {
    const dialect =
      engine === 'sqlite'
        ? (await import('./sqlite.js')).sqliteDialect(address)
        : (await import('./postgres.js')).postgresDialect(address);
    const store = new Store(new Kysely<Tables>({ dialect }), name);
    try {
      await store.use((db) => migrate(db, engine));
      store.requireSameKind(await store.state(), simulated);
      return store;
    } catch (error) {
      await store.close().catch(() => undefined);
      if (!(error instanceof BenchError)) throw error;
      // A file that cannot be opened is a wrong name; a server may just be down.
      throw new (engine === 'sqlite' ? InputError : BenchError)(`${error.message} Check --db.`);
    }
  }

  state(): Promise<Tables['bench406_state']> {
    return this.use((db) => db.selectFrom('bench406_state').selectAll().executeTakeFirstOrThrow());
  }

  /** Resolves once the unit is durable. A unit that is stored already is given back as it was. */
  save(measured: MeasuredUnit): Promise<StoredUnit> {
    return this.use((database) =>
      database.transaction().execute(async (db) => {
        // Writing this row makes stations take turns: ids rise in the order of commits, and no check goes stale.
        const state = await db
          .updateTable('bench406_state')
          .set((row) => ({ last_id: row.ref('last_id') }))
          .returningAll()
          .executeTakeFirstOrThrow();
        if (state.version > SCHEMA_VERSION) throw newerSchema(state.version);
        this.requireSameKind(state, measured.record.simulated);
        return (await find(db, 'test_key', measured.key)) ?? insert(db, state.last_id + 1, measured);
      }),
    );
  }

  get(id: number): Promise<StoredUnit | null> {
    return this.use((db) => find(db, 'id', id));
  }

  list({ q, from, to, before, after, limit, serial, verdict, lot, station }: Search): Promise<Unit[]> {
    return this.use(async (db) => {
      let query = db.selectFrom('bench406_units').selectAll();
      const comparisons = [
        ['serial', '=', serial],
        ['verdict', '=', verdict],
        ['lot', '=', lot],
        ['station', '=', station],
        ['tested_at', '>=', from],
        ['tested_at', '<', to],
        ['id', '<', before],
        ['id', '>', after],
      ] as const;
      for (const [column, operator, value] of comparisons)
        if (value !== undefined) query = query.where(column, operator, value);
      if (q !== undefined) query = query.where(sql<SqlBool>`search_text like ${containing(q)} escape '!'`);
      const rows = await query
        .orderBy('id', after === undefined ? 'desc' : 'asc')
        .limit(limit)
        .execute();
      return rows.map(unitOf);
    });
  }

  /** What the statistics need of the units after an id, oldest first. */
  figures(after: number, limit: number): Promise<Figures[]> {
    return this.use((db) =>
      db
        .selectFrom('bench406_units')
        .select(FIGURES)
        .where('id', '>', after)
        .orderBy('id')
        .limit(limit)
        .execute(),
    );
  }

  async criteria(id: string): Promise<Criteria> {
    const { content } = await this.use((db) =>
      db.selectFrom('bench406_criteria').select('content').where('id', '=', id).executeTakeFirstOrThrow(),
    );
    return JSON.parse(content) as Criteria;
  }

  close(): Promise<void> {
    return this.db.destroy();
  }

  private requireSameKind(state: Tables['bench406_state'], simulated: boolean): void {
    if (state.last_id === 0 || state.simulated === Number(simulated)) return;
    const [held, own] = simulated ? ['real', 'simulated'] : ['simulated', 'real'];
    throw new InputError(
      `The database ${this.name} holds ${held} units, and these are ${own}. Name another with --db.`,
    );
  }

  private async use<T>(work: (db: Database) => Promise<T>): Promise<T> {
    try {
      return await work(this.db);
    } catch (error) {
      if (error instanceof Bench406Error) throw error;
      throw new BenchError(
        `The database ${this.name} cannot be used: ${messageOf(error) || codeOf(error)}.`,
        { cause: error },
      );
    }
  }
}

function containing(text: string): string {
  return `%${searchable(text).replace(/[!%_]/g, '!$&')}%`;
}

async function find(
  db: Database,
  column: 'id' | 'test_key',
  value: number | string,
): Promise<StoredUnit | null> {
  const row = await db
    .selectFrom('bench406_units')
    .innerJoin('bench406_records', 'unit_id', 'id')
    .selectAll()
    .where(column, '=', value)
    .executeTakeFirst();
  if (!row) return null;
  return {
    unit: unitOf(row),
    ...(JSON.parse(gunzipSync(row.content).toString()) as Omit<StoredUnit, 'unit'>),
  };
}

async function insert(db: Database, id: number, measured: MeasuredUnit): Promise<StoredUnit> {
  const { serial, plots } = measured;
  const record = await settleHexId(db, serial, measured.record);
  const settled = { ...measured, record };
  const earlier = await db
    .selectFrom('bench406_units')
    .select('verdict')
    .where('serial', '=', serial)
    .execute();
  const row = unitRow(
    id,
    settled,
    earlier.map(({ verdict }) => verdict),
  );
  await db
    .insertInto('bench406_criteria')
    .values(criteriaRow(settled))
    .onConflict((conflict) => conflict.column('id').doNothing())
    .execute();
  await db.insertInto('bench406_units').values(row).execute();
  await db
    .insertInto('bench406_records')
    .values({ unit_id: id, content: gzipSync(JSON.stringify({ record, plots })) })
    .execute();
  await db.updateTable('bench406_state').set({ last_id: id, simulated: row.simulated }).execute();
  return { unit: unitOf(row), record, plots };
}
