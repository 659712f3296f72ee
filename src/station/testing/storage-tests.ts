import { expect, onTestFinished, test } from 'vitest';
import { History } from '../quality/history.js';
import { summarise } from '../quality/summary.js';
import { locate } from '../storage/location.js';
import { type Search, Store } from '../storage/store.js';
import { ID_A, ID_B, type Traits, measuredUnit } from './units.js';

export interface TestDatabase {
  /** What `--db` would take. */
  db: string;
  execute(statement: string): Promise<void>;
}

export async function openStore(db: string, simulated = false) {
  const store = await Store.open(locate(db), simulated);
  onTestFinished(() => store.close());
  return Object.assign(store, {
    put: async (serial: string, traits?: Traits) => (await store.save(measuredUnit(serial, traits))).unit,
    serials: async (search: Partial<Search> = {}) =>
      (await store.list({ limit: 100, ...search })).map(({ serial }) => serial),
  });
}

/** What holds on every engine. */
export function storageTests(newDatabase: () => Promise<TestDatabase>) {
  const newStore = async () => openStore((await newDatabase()).db);

  test('a unit comes back as it was stored, also after opening again', async () => {
    const { db } = await newDatabase();
    const saved = await (
      await openStore(db)
    ).save(measuredUnit('序列-1', { hexId: ID_A, power: 36.123456789012 }));
    expect(saved.unit).toMatchObject({
      id: 1,
      verdict: 'pass',
      hexId: ID_A,
      values: { power: 36.123456789012 },
    });
    const again = await openStore(db);
    expect(await again.get(1)).toEqual(saved);
    expect(await again.get(2)).toBeNull();
  });

  test('a test that is sent twice is stored once', async () => {
    const store = await newStore();
    const measured = measuredUnit('A');
    expect(await store.save(measured)).toEqual(await store.save(measured));
    expect(await store.serials()).toEqual(['A']);
  });

  test('retests are kept, and the first verdict is the first pass or fail', async () => {
    const store = await newStore();
    for (const traits of [{ hexId: null }, { hexId: ID_A, power: 30 }, { hexId: ID_A }])
      await store.put('A', traits);
    expect(await store.list({ after: 0, limit: 9 })).toMatchObject([
      { attempt: 1, verdict: 'incomplete', cause: 'no-burst', firstVerdict: false, checksum: null },
      { attempt: 2, verdict: 'fail', failures: ['power'], firstVerdict: true, checksum: null },
      { attempt: 3, verdict: 'pass', firstVerdict: false, checksum: expect.stringMatching(/^[\dA-F]{5}$/) },
    ]);
  });

  test('a Hex ID seen on another serial fails, even if that unit failed', async () => {
    const store = await newStore();
    await store.put('A', { hexId: ID_A, power: 30 });
    const { unit, record } = await store.save(measuredUnit('B', { hexId: ID_A }));
    expect(unit).toMatchObject({ verdict: 'fail', failures: ['uniqueHexId'] });
    expect(record.verdict).toBe('fail');
    expect(record.results.at(-1)?.reason).toBe(`Hex ID ${ID_A} already belongs to serial A.`);
    expect((await store.put('A', { hexId: ID_A })).verdict).toBe('pass');
  });

  test('second-generation units must differ in their first 15 digits', async () => {
    const store = await newStore();
    await store.put('A', { hexId: `${ID_A}00000001` });
    expect((await store.put('B', { hexId: `${ID_A}00000002` })).failures).toEqual(['uniqueHexId']);
  });

  test('bursts with different Hex IDs fail', async () => {
    const [measured, other] = [measuredUnit('A'), measuredUnit('A')];
    measured.record.bursts.push(...other.record.bursts);
    expect((await (await newStore()).save(measured)).unit.failures).toEqual(['uniqueHexId']);
  });

  test('a miscoded unit does not take the ID from the unit that it is meant for', async () => {
    const store = await newStore();
    await store.put('B', { hexId: ID_A, miscoded: true });
    expect((await store.put('A', { hexId: ID_A })).verdict).toBe('pass');
    expect((await store.put('B', { hexId: ID_A, miscoded: true })).failures).toEqual([
      'hexId',
      'uniqueHexId',
    ]);
    expect((await store.put('B', { hexId: ID_B })).verdict).toBe('pass');
  });

  test.each([
    { before: 'failed', power: 30, verdict: 'pass' },
    { before: 'passed', power: 37, verdict: 'fail' },
  ])(
    'the old ID of a reprogrammed unit that had $before gives the next a $verdict',
    async ({ power, verdict }) => {
      const store = await newStore();
      await store.put('B', { hexId: ID_A, power });
      await store.put('B', { hexId: ID_B });
      expect((await store.put('A', { hexId: ID_A })).verdict).toBe(verdict);
    },
  );

  test('searches, filters and pages', async () => {
    const store = await newStore();
    await store.put('50%_!', { lot: 'x', testedAt: '2027-03-01T23:59:59.999Z' });
    await store.put("Ä'; drop table units; --", {
      station: 'line-2',
      power: 30,
      testedAt: '2027-03-02T00:00:00.000Z',
    });
    await store.put('500\\', { lot: 'x', hexId: ID_A, testedAt: '2027-03-03T00:00:00.000Z' });
    const ids = async (search: Partial<Search>) =>
      (await store.list({ limit: 9, ...search })).map(({ id }) => id);
    for (const q of ['%', '_', '!', '0%']) expect(await ids({ q })).toEqual([1]);
    for (const q of ['\\', ID_A.slice(3).toLowerCase()]) expect(await ids({ q })).toEqual([3]);
    for (const search of [{ q: "ä'; DROP" }, { station: 'line-2' }, { verdict: 'fail' as const }])
      expect(await ids(search)).toEqual([2]);
    expect(await ids({ from: '2027-03-02T00:00:00.000Z', to: '2027-03-03T00:00:00.000Z' })).toEqual([2]);
    expect(await ids({ lot: 'x' })).toEqual([3, 1]);
    expect(await ids({ before: 3, limit: 1 })).toEqual([2]);
    expect(await ids({ after: 1 })).toEqual([2, 3]);
  });

  test("the statistics count first verdicts, and follow another station's units", async () => {
    const { db } = await newDatabase();
    const [here, there] = [await openStore(db), await openStore(db)];
    const history = new History(here);
    await here.put('A', { power: 36, lot: 'x' });
    await here.put('B', { hexId: null });
    await history.catchUp();
    await there.put('B', { power: 38 });
    await there.put('C', { power: 34, miscoded: true, lot: 'x' });
    await there.put('C', { power: 37, lot: 'x' });
    await there.put('D', { power: 32 });
    await history.catchUp();
    expect(summarise(history, {})).toMatchObject({
      tests: 6,
      units: 4,
      firstPassYield: 0.5,
      incomplete: { 'no-burst': 1, 'bench-fault': 0 },
      pareto: [
        { id: 'power', count: 2 },
        { id: 'hexId', count: 1 },
      ],
      quantities: [{ id: 'power', count: 4, mean: 35, control: { ids: [1, 3, 4, 6] } }],
      lots: ['x'],
    });
    expect(summarise(history, { lot: 'x' })).toMatchObject({ tests: 3, units: 2, firstPasses: 1 });
    expect(summarise(history, { station: 'none' })).toMatchObject({ firstPassYield: null, quantities: [] });

    await here.put('E', { power: 42, limit: { min: 41, max: 43 } });
    await history.catchUp();
    expect(summarise(history, {}).quantities).toMatchObject([{ count: 1, mean: 42, otherLimits: 4 }]);
  });

  test('simulated and real units never share a database', async () => {
    const { db } = await newDatabase();
    const [real, demo] = [await openStore(db), await openStore(db, true)];
    await real.put('A');
    await expect(demo.put('B', { simulated: true })).rejects.toThrow(/holds real units/);
    await expect(openStore(db, true)).rejects.toThrow(/holds real units/);
  });

  test('a newer schema is refused, also by a station that is running', async () => {
    const { db, execute } = await newDatabase();
    const store = await openStore(db);
    await execute('update bench406_state set version = 99');
    await expect(openStore(db)).rejects.toThrow(/schema version 99.*Update bench406/);
    await expect(store.put('A')).rejects.toThrow(/schema version 99/);
  });

  test('a unit that cannot be stored whole leaves nothing, not even its claim', async () => {
    const { db, execute } = await newDatabase();
    const store = await openStore(db);
    await execute('alter table bench406_records rename to away');
    await expect(store.put('A', { hexId: ID_A })).rejects.toThrow(/cannot be used/);
    await execute('alter table away rename to bench406_records');
    expect(await store.put('B', { hexId: ID_A })).toMatchObject({ id: 1, verdict: 'pass' });
  });
}
