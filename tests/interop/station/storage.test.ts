import { once } from 'node:events';
import { type AddressInfo, type Socket, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Keeper } from '../../../src/station/storage/keeper.js';
import { Spool } from '../../../src/station/storage/spool.js';
import { openStore, storageTests } from '../../../src/station/testing/storage-tests.js';
import { measuredUnit } from '../../../src/station/testing/units.js';
import { bench406, scratch } from '../../support/cli.js';
import { stationForTest } from '../../support/station.js';
import { PASSWORD, startPostgres } from './postgres-server.js';

let postgres: Awaited<ReturnType<typeof startPostgres>>;
beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.remove());

describe('PostgreSQL', () => storageTests(() => postgres.newDatabase()));

test('of eight stations that start together and see one Hex ID at once, one passes', async () => {
  const { db } = await postgres.newDatabase();
  const stores = await Promise.all(Array.from({ length: 8 }, () => openStore(db)));
  for (let round = 0; round < 10; round++) {
    const hexId = `1C6C3D800${round}FFBFF`;
    const units = await Promise.all(stores.map((store, index) => store.put(`${round}-${index}`, { hexId })));
    expect(units.map(({ failures }) => failures.join()).sort()).toEqual([
      '',
      ...Array(7).fill('uniqueHexId'),
    ]);
  }
  const retests = await Promise.all(stores.map((store) => store.put('same', { hexId: null })));
  expect(retests.map(({ attempt }) => attempt).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test.each([
  ['PostgreSQL', async () => (await postgres.newDatabase()).db],
  ['one SQLite file', async () => join(scratch(), 'line.db')],
])('two station processes on %s never pass one Hex ID twice', async (_, newDatabase) => {
  const db = await newDatabase();
  const [one, two] = await Promise.all(
    [1, 2].map(() => stationForTest(['--demo', '--db', db, '--spool', scratch()])),
  );
  for (const serial of ['A1', 'A2', 'A3', 'A4']) {
    const units = await Promise.all([one.test(serial), two.test(`COPY-${serial}`)]);
    expect(units.map(({ verdict }) => verdict).sort()).toEqual(['fail', 'pass']);
  }
  expect(await one.call('/api/quality')).toMatchObject({ tests: 8, firstPassYield: 0.5 });
});

test('a crash of the server, then kill -9 of the station, loses nothing and shows no password', async () => {
  const args = ['--demo', '--db', (await postgres.newDatabase()).db, '--spool', scratch()];
  const first = await stationForTest(args);
  expect((await first.test('A1')).verdict).toBe('pass');
  await postgres.crash();
  const held = await first.test('A2');
  expect(held).toEqual({
    status: 503,
    serial: 'A2',
    spooled: true,
    error: expect.stringContaining('no verdict yet'),
  });
  const status = await first.call('/api/status');
  expect(status.database).toEqual({ spooled: 1, error: expect.stringContaining('cannot be used') });
  expect((await first.call('/api/units')).status).toBe(503);

  await postgres.start();
  await expect
    .poll(async () => (await first.call('/api/status')).database, { timeout: 60_000 })
    .toEqual({ spooled: 0, error: null });
  await postgres.crash();
  expect((await first.test('COPY-A2')).spooled).toBe(true);
  const killed = await first.stop('SIGKILL');
  const refused = await bench406(['station', '--port', '0', ...args]);
  await postgres.start();
  expect(refused.status).toBe(3);
  expect(JSON.stringify([held, status, killed, refused])).not.toContain(PASSWORD);

  const second = await stationForTest(args);
  expect((await second.call('/api/units?after=0')).units).toMatchObject([
    { serial: 'A1', verdict: 'pass' },
    { serial: 'A2', verdict: 'pass' },
    { serial: 'COPY-A2', failures: ['uniqueHexId'] },
  ]);
});

test('a link that goes silent at the commit holds the unit, and it is stored once', async () => {
  const { db } = await postgres.newDatabase();
  let cutAtCommit = false;
  const sockets: Socket[] = [];
  const relay = createServer((station) => {
    const server = connect(postgres.port, '127.0.0.1');
    sockets.push(...[station, server].map((socket) => socket.on('error', () => {})));
    station.pipe(server).pipe(station);
    station.on('data', (bytes) => cutAtCommit && bytes.includes('commit') && server.unpipe(station));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  const store = await openStore(
    db.replace(`:${postgres.port}/`, `:${(relay.address() as AddressInfo).port}/`),
  );
  const keeper = new Keeper(store, new Spool(scratch()), () => {});

  cutAtCommit = true;
  await expect(keeper.keep(measuredUnit('A'))).rejects.toMatchObject({ facts: { spooled: true } });
  cutAtCommit = false;
  await keeper.keep(measuredUnit('B'));
  expect([await store.serials(), keeper.spooled]).toEqual([['B', 'A'], 0]);
});
