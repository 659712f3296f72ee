import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type Browser, type BrowserContextOptions, type Page, expect as patient } from '@playwright/test';
import Libsql from 'libsql';
import { afterAll, beforeAll, onTestFinished, test } from 'vitest';
import { connectSimulator } from '../../../instruments/simulator/remote.js';
import { simulatedBenchFile } from '../../../src/bench/simulated-bench.js';
import { startRack } from '../../../src/bench/testing/simulated.js';
import { registrationChecksum } from '../../../src/coding/index.js';
import { openStore } from '../../../src/station/testing/storage-tests.js';
import { ID_A } from '../../../src/station/testing/units.js';
import { launchChromium } from '../../support/chromium.js';
import { ROOT, scratch } from '../../support/cli.js';
import { stationForTest } from '../../support/station.js';

const expect = patient.configure({ timeout: 60_000 });
const MARKUP = '<img src=x onerror=alert(1)>"';

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

/** A page that must raise no error, break no policy and ask nothing of any other address. */
async function open(url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ timezoneId: 'UTC', ...options });
  const complaints: string[] = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()));
  page.on(
    'console',
    (line) => /Content.Security.Policy|attribute/.test(line.text()) && complaints.push(line.text()),
  );
  page.on(
    'request',
    (request) => new URL(request.url()).origin !== new URL(url).origin && complaints.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** As a barcode reader does. */
async function scan(page: Page, serial: string) {
  await page.keyboard.type(serial);
  await page.keyboard.press('Enter');
}

const banner = (page: Page) => page.getByRole('status');

test('the operator scans, is told to press self-test, and reads the verdict, on a bench in real time', async () => {
  const rack = await startRack({ active: false, time: 'real' });
  onTestFinished(() => rack.close());
  const bench = join(rack.folder, 'by-hand.yaml');
  writeFileSync(bench, simulatedBenchFile({ ...rack.resources, control: undefined }));
  const station = await stationForTest([
    ...['--bench', bench, '--beacon', join(rack.folder, 'beacon.yaml'), '--db', join(rack.folder, 'line.db')],
    ...['--work-order', join(ROOT, 'fixtures/examples/work-order.csv')],
  ]);
  const page = await open(station.url);
  async function pressSelfTest(serial: string, serialNumber: number) {
    await expect(banner(page)).toContainText(`Press self-test${serial}`);
    const hands = await connectSimulator(rack.resources.control);
    await hands.nextUnit({
      message: { protocol: 'standard-epirb-serial', countryCode: 227, tac: 123, serialNumber, homing: true },
    });
    await hands.operator.perform({ type: 'self-test' });
    await hands.close();
  }

  await scan(page, 'EX-9999');
  await expect(banner(page)).toContainText(/Not tested.*not in the work order/);
  await scan(page, 'EX-0002');
  await expect(banner(page)).toContainText('Press self-testEX-0002');
  await page.keyboard.press('Escape');
  await expect(banner(page)).toContainText('Cancelled');

  // A new scan takes the place of one that still waits.
  await scan(page, 'EX-0003');
  await expect(banner(page)).toContainText('Press self-testEX-0003');
  await scan(page, 'ex-0001');
  await pressSelfTest('EX-0001', 1);
  await expect(banner(page)).toHaveText('PassEX-0001');
  await expect(page.locator('.facts')).toContainText(`${ID_A}Checksum${registrationChecksum(ID_A)}`);
  await expect(page.getByLabel('Serial number')).toBeFocused();
  // Capitals some 25 mm high on a screen of 96 dots an inch.
  expect((await banner(page).getByRole('heading').boundingBox())!.height).toBeGreaterThan(120);

  const link = await page.getByRole('link', { name: 'Certificate' }).getAttribute('href');
  const pdf = await (await page.request.get(station.url + link)).body();
  const text = execFileSync('pdftotext', ['-', '-'], { input: pdf }).toString();
  for (const words of ['EX-0001', '2027-03', ID_A, registrationChecksum(ID_A), 'Unique Hex ID', 'SIMULATED'])
    expect(text).toContain(words);

  // A factory system starts the next, and the page follows.
  const answer = station.test('EX-0105');
  await pressSelfTest('EX-0105', 1106);
  await expect(banner(page)).toContainText('FailEX-0105');
  await expect(page.locator('.failures')).toContainText(
    'serialNumber is declared as 1105, but the message has 1106',
  );
  expect((await answer).id).toBe(2);
});

test('each outcome has its own look; a verdict waits for the database; serials stay text', async () => {
  const [db, token] = [join(scratch(), 'line.db'), 'correct-horse-battery'];
  const station = await stationForTest(['--demo', '--db', db, '--name', MARKUP], { BENCH406_TOKEN: token });
  const page = await open(station.url, { httpCredentials: { username: '', password: token } });
  await expect(page.locator('header')).toContainText(MARKUP);
  await expect(page.getByText('SIMULATED', { exact: true })).toBeVisible();

  const looks = new Set<string>();
  for (const [serial, words] of [
    [MARKUP, 'Pass'],
    ['SILENT-1', 'No signal'],
    ['OVERLOAD-1', 'Bench fault'],
    ['WEAK-1', 'Fail'],
  ]) {
    // The reader's keys find the field wherever the focus has gone.
    await banner(page).click();
    await scan(page, serial);
    await expect(banner(page)).toContainText(words + serial);
    looks.add(await banner(page).locator('svg').innerHTML());
  }
  expect(looks.size).toBe(4);
  await expect(page.locator('.failures')).toContainText(/Output power34\.\d+ dBm35 to 39 dBm/);
  await expect(page.getByRole('img', { name: 'Power envelope' })).toBeVisible();

  const other = new Libsql(db);
  other.exec('alter table bench406_records rename to away');
  await scan(page, 'HELD-1');
  await expect(banner(page)).toContainText('No verdict yetHELD-1');
  await expect(page.getByRole('alert')).toContainText(/Database away.*1 measured unit waits/);
  other.exec('alter table away rename to bench406_records');
  other.close();
  await expect(page.locator('#recent li').first()).toHaveText('HELD-1✓ Pass');
  await expect(page.getByRole('alert')).toBeEmpty();
  await expect(banner(page)).toContainText('No verdict yet');

  await station.stop();
  await expect(page.getByRole('alert')).toContainText('The station does not answer');
});

test('the engineer filters, reads yield, Pareto, Cpk and drift, searches and exports', async () => {
  const db = join(scratch(), 'line.db');
  const store = await openStore(db, true);
  const march = { simulated: true, lot: 'steady', testedAt: '2027-03-01T12:00:00.000Z' };
  const april = { simulated: true, lot: MARKUP, station: 'line-2', testedAt: '2027-04-01T23:59:59.000Z' };
  for (let n = 0; n < 30; n++) await store.put(`S-${n}`, { ...march, power: n % 2 ? 37.1 : 36.9 });
  for (let n = 0; n < 20; n++) await store.put(`D-${n}`, { ...april, power: 36.85 - 0.1 * n });
  await store.put('D-19', { ...april, power: 35.5, hexId: ID_A });
  const page = await open(`${(await stationForTest(['--demo', '--db', db])).url}/quality`);
  const [tiles, process, rows] = ['#tiles', '#process', '#units tbody tr'].map((selector) =>
    page.locator(selector),
  );

  await expect(tiles).toContainText('98.0 %49 of 50 units');
  await expect(page.locator('#pareto tbody')).toHaveText('power1100 %');
  await expect(process).toContainText('drift down');
  await expect(rows).toHaveCount(25);
  await page.getByRole('button', { name: 'Show older tests' }).click();
  await expect(rows).toHaveCount(50);

  await page.getByLabel('Lot').selectOption('steady');
  // 2 dB to either limit, over 3 times 0.2 dB / 1.128.
  await expect(process).toContainText('Cpk3.76');
  await expect(process).not.toContainText('drift');
  await expect(process.getByRole('img', { name: /Histogram|Control chart/ })).toHaveCount(2);
  await page.getByLabel('Lot').selectOption('');
  await page.getByLabel('Station').selectOption('line-2');
  await expect(tiles).toContainText('19 of 20 units');
  await page.getByLabel('Station').selectOption('');
  await page.getByLabel('To', { exact: true }).fill('2027-03-31');
  await expect(tiles).toContainText('30 of 30 units');
  await page.getByLabel('To', { exact: true }).fill('2027-04-01');
  await page.getByLabel('From').fill('2027-04-01');
  await expect(tiles).toContainText('19 of 20 units');

  await page.getByLabel('Search').fill(ID_A.toLowerCase());
  await expect(rows).toHaveCount(1);
  await page.getByLabel('Search').fill('d-19');
  await expect(rows).toContainText([/Pass/, /Fail/]);
  await expect(rows.first()).toContainText(MARKUP);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8').match(/^\d+,D-19,\w+/gm)).toEqual([
    '50,D-19,fail',
    '51,D-19,pass',
  ]);
  await rows.last().getByRole('button').click();
  await expect(page.getByRole('dialog')).toContainText('FailD-19');
});

test("another site's page cannot start a test", async () => {
  const station = await stationForTest(['--demo', '--db', join(scratch(), 'line.db')]);
  const site = createServer((_, response) => response.end('Another site'));
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => void site.close()));
  await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}`);
  await page.evaluate(async (url) => {
    const request = {
      method: 'POST',
      body: '{"serial": "X"}',
      headers: { 'Content-Type': 'application/json' },
    };
    await Promise.allSettled([fetch(url, request), fetch(url, { ...request, mode: 'no-cors' })]);
  }, `${station.url}/api/units`);
  expect(await station.call('/api/status')).toMatchObject({ pending: 0, storedId: null });
});
