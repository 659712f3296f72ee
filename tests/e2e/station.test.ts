import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { registrationChecksum } from '../../src/coding/index.js';
import { scratch } from '../support/cli.js';
import { launchStation, stationForTest } from '../support/station.js';

const JSON_TYPE = { 'Content-Type': 'application/json' };

describe('a demo station', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
  let station: Awaited<ReturnType<typeof launchStation>>;
  beforeAll(async () => {
    station = await launchStation([
      '--demo',
      '--db',
      join(folder, 'line.db'),
      '--name',
      'line-1',
      '--lot',
      'L1',
    ]);
  });
  afterAll(async () => {
    const { status, stdout } = await station.stop();
    rmSync(folder, { recursive: true });
    expect([status, stdout]).toEqual([0, `{"url":"${station.url}"}\n`]);
  });

  test('answers with the stored unit, which has a record and a certificate', async () => {
    const unit = await station.test(' A-1 ');
    expect(unit).toMatchObject({
      status: 200,
      serial: 'A-1',
      verdict: 'pass',
      simulated: true,
      lot: 'L1',
      station: 'line-1',
    });
    expect(unit.checksum).toBe(registrationChecksum(unit.hexId));
    expect(await station.call(`/api/units/${unit.id}`)).toEqual(unit);
    expect(await station.call(`/api/units/${unit.id}/record`)).toMatchObject({
      verdict: 'pass',
      beacon: { serial: 'A-1' },
    });
    const pdf = await (await fetch(`${station.url}/api/units/${unit.id}/certificate.pdf`)).text();
    expect(pdf.match(/^%PDF|\/Type \/Page\b/g)).toEqual(['%PDF', '/Type /Page']);
    expect(await station.test('A-1')).toMatchObject({ verdict: 'pass', hexId: unit.hexId, attempt: 2 });
  });

  test('shows each kind of outcome, for requests that come all at once', async () => {
    const outcomes = {
      'B-07': { verdict: 'fail', failures: ['power'], plots: [{ title: 'Power envelope' }] },
      'spur-1': { verdict: 'fail', failures: ['spuriousMargin'] },
      'MISCODED-1': { verdict: 'fail', failures: ['hexId'] },
      'SILENT-1': { verdict: 'incomplete', cause: 'no-burst', hexId: null },
      'OVERLOAD-1': { verdict: 'incomplete', cause: 'bench-fault', failures: [] },
      'B-2': { verdict: 'pass' },
    };
    expect(await Promise.all(Object.keys(outcomes).map(station.test))).toMatchObject(Object.values(outcomes));
    expect(await station.test('COPY-B-2')).toMatchObject({ verdict: 'fail', failures: ['uniqueHexId'] });
  });

  test('pages through its units in either direction', async () => {
    for (const serial of ['SILENT-P1', 'SILENT-P2', 'SILENT-P3']) await station.test(serial);
    const pages = async (path: string | null): Promise<string[][]> => {
      if (path === null) return [];
      const { units, next } = await station.call(path);
      return [units.map(({ serial }: { serial: string }) => serial.slice(-2)), ...(await pages(next))];
    };
    expect(await pages('/api/units?q=silent-p&limit=2')).toEqual([['P3', 'P2'], ['P1']]);
    expect(await pages('/api/units?q=silent-p&limit=2&after=0')).toEqual([['P1', 'P2'], ['P3']]);
    const today = (await station.call('/api/units?limit=1')).units[0].testedAt.slice(0, 10);
    expect(await pages(`/api/units?serial=SILENT-P3&from=${today}&to=${today}`)).toEqual([['P3']]);
    expect(await pages('/api/units?to=2020-01-01T00:00:00%2B02:00')).toEqual([[]]);
  });

  test('keeps a serial as text in the export and in file names', async () => {
    const serial = '=HYPERLINK("../x"),序';
    const { id, values } = await station.test(serial);
    const csv = await (await fetch(`${station.url}/api/units.csv?q=hyperlink`)).text();
    expect(parse(csv, { columns: true, bom: true })).toMatchObject([
      { serial: `'${serial}`, verdict: 'pass', simulated: 'true', power: String(values.power) },
    ]);
    const { headers } = await fetch(`${station.url}/api/units/${id}/certificate.pdf`);
    expect(headers.get('content-disposition')).toBe(`inline; filename="_HYPERLINK_x_-test-${id}.pdf"`);
    expect(readdirSync(join(folder, 'line.db-spool'))).toEqual([]);
  });

  test('refuses bad requests in JSON, and tests nothing for them', async () => {
    const { storedId } = await station.call('/api/status');
    const post = (body: string, headers: Record<string, string> = JSON_TYPE) =>
      station.call('/api/units', { method: 'POST', headers, body });
    const good = '{"serial": "X"}';
    const refusals: [number, Promise<unknown>[]][] = [
      [400, ['', '{', 'null', '[]', '"X"', '{}'].map((body) => post(body))],
      [400, ['', ' ', 7, null, ['X'], 'X\0', 'X\nY', 'X\u202e', '\ud800', 'X'.repeat(129)].map(station.test)],
      [
        400,
        ['limit=0', 'limit=1e3', 'after=99999999999', 'from=2027-02-30', 'verdict=ok', 'lott=1', 'q=%00'].map(
          (query) => station.call(`/api/units?${query}`),
        ),
      ],
      [
        403,
        ['http://site.invalid', 'null', 'http://127.0.0.1:1'].map((Origin) =>
          post(good, { ...JSON_TYPE, Origin }),
        ),
      ],
      [404, ['/api/units/999999', '/api/units/:id', '/..%2fstation.js'].map((path) => station.call(path))],
      [405, [station.call('/api/units', { method: 'DELETE' })]],
      [413, [station.test('X'.repeat(100_000))]],
      [415, [post(good, { 'Content-Type': 'text/plain' })]],
    ];
    for (const [status, answers] of refusals)
      expect(await Promise.all(answers)).toEqual(answers.map(() => ({ status, error: expect.any(String) })));
    expect(await station.call('/api/status')).toMatchObject({ storedId, pending: 0 });
  });

  test("does not answer under another site's name, and allows its pages nothing from outside", async () => {
    const status = await new Promise((resolve) =>
      get(`${station.url}/api/units`, { headers: { Host: 'site.invalid' } }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
    expect(status).toBe(403);
    const { headers } = await fetch(station.url);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  });
});

test('kill -9 loses no unit that was answered for; a token guards every address', async () => {
  const args = ['--demo', '--db', join(scratch(), 'line.db')];
  const first = await stationForTest(args);
  const answered: { id: number; serial: string; verdict: string }[] = [];
  await Promise.allSettled(
    ['K1', 'K2', 'K7', 'K4', 'K5', 'K6'].map(async (each) => {
      const { id, serial, verdict } = await first.test(each);
      if (answered.push({ id, serial, verdict }) === 3) first.child.kill('SIGKILL');
    }),
  );
  expect(answered.length).toBeGreaterThanOrEqual(3);
  await first.done;

  const token = 'correct-horse-battery';
  const second = await stationForTest(args, { BENCH406_TOKEN: token });
  for (const path of ['/', '/api/units', `/api/units?token=${token}`])
    expect((await second.call(path)).status).toBe(401);
  const { units } = await second.call('/api/units?after=0', {
    headers: { Authorization: `Bearer ${token}` },
  });
  expect(units.slice(0, answered.length)).toMatchObject(answered);
  expect(units.filter(({ attempt }: { attempt: number }) => attempt > 1)).toEqual([]);
  expect(JSON.stringify(await second.stop())).not.toContain(token);
});
