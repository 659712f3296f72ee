import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kysely } from 'kysely';
import { Random } from '../instruments/simulator/random.js';
import { quantile } from '../src/dsp/statistics.js';
import { startStation } from '../src/station/station.js';
import { searchable } from '../src/station/storage/rows.js';
import type { Tables } from '../src/station/storage/schema.js';
import { sqliteDialect } from '../src/station/storage/sqlite.js';
import { findChromium, launchChromium } from '../tests/support/chromium.js';

const [TESTED, STORED, BATCH] = [100, 100_000, 1000];
const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
const db = join(folder, 'station.db');
const start = () =>
  startStation({ demo: true, db, plan: 'production', timeoutS: 60, host: '127.0.0.1', port: 0 }, () => {});

async function timed(work: () => Promise<unknown>) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(startCpu);
  return { ms: performance.now() - startMs, cpuMs: (user + system) / 1000 };
}

async function report(name: string, target: string, work: () => Promise<unknown>) {
  const { ms, cpuMs } = await timed(work);
  console.log(`${name}: ${ms.toFixed(0)} ms, CPU ${cpuMs.toFixed(0)} ms${target && ` (target: ${target})`}`);
}

async function call(url: string, options?: RequestInit) {
  const response = await fetch(url, options);
  const body = await response.text();
  if (!response.ok) throw new Error(body);
}

/** The whole request is timed. It also holds arming, the simulator's synthesis and the transfer, so it is an upper bound. */
async function testUnits(url: string, from: number) {
  const times = [];
  for (let unit = from; unit < from + TESTED; unit++) {
    const body = JSON.stringify({ serial: `EX-${unit}` });
    times.push(
      await timed(() =>
        call(`${url}/api/units`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body }),
      ),
    );
  }
  const [ms, cpuMs] = [times.map((time) => time.ms), times.map((time) => time.cpuMs)];
  const figure = (values: number[], share: number) => `${quantile(values, share).toFixed(0)} ms`;
  console.log(
    `Scan to stored verdict, ${TESTED} units: median ${figure(ms, 0.5)} (CPU ${figure(cpuMs, 0.5)}), ` +
      `first ${figure(ms.slice(0, 1), 0)}, slowest of the rest ${figure(ms.slice(1), 1)} (target: under 300 ms from the end of the transfer)`,
  );
}

/** Copies of the tested units with scattered values, in 50 lots from 4 stations. They have no records. */
async function multiply() {
  const database = new Kysely<Tables>({ dialect: sqliteDialect(db) });
  const models = await database.selectFrom('bench406_units').selectAll().execute();
  const random = new Random(1, 'station');
  const copy = (id: number) => {
    const model = models[id % models.length];
    const values = Object.entries(JSON.parse(model.measured) as Record<string, number>);
    const measured = JSON.stringify(
      Object.fromEntries(values.map(([key, value]) => [key, value * (1 + random.within(1e-7))])),
    );
    const [serial, lot, station] = [`EX-${id}`, `lot-${Math.floor(id / 2000)}`, `line-${id % 4}`];
    return {
      ...model,
      id,
      test_key: serial,
      serial,
      lot,
      station,
      measured,
      search_text: searchable(`${serial}\n${model.hex_id}`),
    };
  };
  for (let first = models.length + 1; first <= STORED; first += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, STORED - first + 1) }, (_, index) =>
      copy(first + index),
    );
    await database.insertInto('bench406_units').values(rows).execute();
  }
  await database.updateTable('bench406_state').set({ last_id: STORED }).execute();
  await database.destroy();
}

const empty = await start();
await testUnits(empty.url, 1);
await empty.close();
await multiply();

console.log(`With ${STORED} units in SQLite:`);
const { url, close } = await start();
await report('Reading them, once after each start', '', () => call(`${url}/api/quality`));
for (const path of ['quality', 'quality?lot=lot-7&station=line-1', 'units?q=no-such-serial'])
  await report(`GET /api/${path}`, 'under 1 s', () => call(`${url}/api/${path}`));
if (findChromium()) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(url);
  await report('The quality page in Chromium, until its charts and list are drawn', 'under 1 s', async () => {
    await page.goto(`${url}/quality`);
    await Promise.all([page.waitForSelector('#process figure'), page.waitForSelector('#units table')]);
  });
  await browser.close();
} else console.log('The quality page in a browser: not timed, since Chromium was not found.');
await report('CSV export', '', () => call(`${url}/api/units.csv`));
await testUnits(url, STORED + 1);
await close();
rmSync(folder, { recursive: true });
