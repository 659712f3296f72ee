import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeBits } from '../src/coding/index.js';
import { BenchError } from '../src/errors.js';
import type { RunRecord } from '../src/record/record.js';
import { scratch } from '../tests/support/cli.js';
import { writeReport } from './index.js';
import { PAGE } from './layout/theme.js';
import { renderReport } from './report.js';
import { printed } from './testing/printed.js';
import {
  burst,
  measured,
  oddRecord,
  PNG,
  procedure,
  record,
  START_S,
  TRACES,
  unmeasured,
} from './testing/records.js';

const POWER = { min: 35, max: 39 };

function report(more: Partial<RunRecord>, folder = '.') {
  return printed(() => renderReport(record(more), folder));
}

describe('the cover', () => {
  it('says by how much each failure fails, and groups what was not measured by its reason', async () => {
    const results = [
      measured('power', 34.2, POWER, 0.15),
      unmeasured('meanSlope', 'Too few.'),
      unmeasured('repetitionMin', 'Too few.'),
    ];
    const { lines } = await report({ verdict: 'fail', results });
    const cover = lines.filter(({ page }) => page === lines[0].page).map(({ text }) => text);
    expect(cover).toEqual(
      expect.arrayContaining([
        '✗ FAIL',
        '34.20 dBm is 0.80 dB below the lower limit of 35 dBm',
        'Not measured (2)',
      ]),
    );
    expect(cover.filter((text) => text === 'Too few.')).toHaveLength(1);
  });

  it('claims a type approval only with a clause matrix', async () => {
    const clause = {
      clause: '2.3.2',
      title: 'Power',
      status: 'measured',
      verdict: 'pass',
      results: ['power'],
      reason: null,
    } as const;
    expect((await report({ plan: 'type-approval' })).text).toContain('It is not a type approval.');
    const { text } = await report({ clauses: [{ ...clause, results: ['power'] }] });
    expect(text).toContain('Type-approval test report');
    expect(text).toContain('1 clause: 1 measured');
  });

  it('marks a calibration that had run out', async () => {
    expect((await report({ finishedAt: '2026-12-01T00:00:00Z' })).text).toContain('2026-11-30, overdue');
  });
});

it('shows an unknown contribution as unknown, and the decision rule', async () => {
  const budget = [
    { source: 'level', standard: 0.1 },
    { source: 'path loss', standard: null },
  ];
  const judging = { ...record().judging, decisionRule: 'guard-band' as const };
  const { text } = await report({ judging, results: [measured('power', 37, POWER, budget)] });
  expect(text).toContain('Level Path loss 0.10 dB unknown ≥ 0.20 dB');
  expect(text).toContain('Guard bands');
});

it('lists the first, worst and failing of thousands of bursts', async () => {
  const bursts = Array.from({ length: 3000 }, (_, index) => burst(index));
  bursts[1500].values.power = 34.91;
  bursts[2500].values.power = 33.33;
  const results = [measured('power', 33.33, POWER, 0.15, { burst: 2500, failedBursts: [1500, 2500] })];
  const { text, pages } = await report({ verdict: 'fail', bursts, results });
  expect(text).toMatch(/1501 \S+ \S+ ✗ 34\.91/);
  expect(text).toMatch(/2501 \S+ \S+ ✗ 33\.33/);
  expect(text).toContain('6 of 3,000 bursts are listed');
  expect(pages).toBeLessThan(9);
});

it('shows a wrong bit as it was transmitted', async () => {
  const sent = burst(0).bits!;
  const bits = `${sent.slice(0, 26)}1${sent.slice(27)}`;
  const { text } = await report({
    bursts: [burst(0, { bits, message: decodeBits(bits, { generation: 1 }) })],
  });
  // Country code 227 is 0011100011.
  expect(text).toContain('27–36 ✗ Country code 1011100011 wrong by BCH: bit 27');
});

it('plots an antenna with the limits of its standard', async () => {
  const points = [0, 90, 180].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 30, value: azimuthDeg / 40 }));
  const plotted = async (quantity: 'gain' | 'eirp') =>
    (await report({ paperwork: { antenna: { quantity, points }, oscillator: null, answers: [] } })).text;
  // C/S T.001 2.3.3 allows up to 4 dBi from 5° to 60°, and the last point has 4.5.
  expect(await plotted('gain')).toContain('Limits, 5° to 60° Outside them');
  expect(await plotted('eirp')).not.toContain('Limits, 5°');
});

it('names the worst spur', async () => {
  const spectrum = { x: [-5e3, 0, 5e3, 31e3, 60e3], y: [-40, 0.01, -40, -17.5, -70] };
  const { text } = await report({
    results: [measured('spuriousMargin', -2.5, { min: 0 }, 0.2)],
    traces: [{ burst: 0, traces: { spectrum, mask: TRACES.mask } }],
  });
  expect(text).toContain('the spectrum rises 2.50 dB above the mask');
  expect(text).toContain('worst: −17.5 dBc at +31.0 kHz');
});

it('keeps an earlier attempt in the log, and out of the tables', async () => {
  const bursts = [burst(0, { values: { power: 12.34 } }), burst(1, { attempt: 2 })];
  const procedures = [
    procedure({ status: 'interrupted', reason: 'the link was lost' }),
    procedure({ attempt: 2 }),
  ];
  const { text } = await report({
    bursts,
    procedures,
    results: [measured('power', 37, POWER, 0.1, { burst: 1 })],
  });
  expect(text).toContain('Attempt 1: superseded, not judged');
  expect(text).toContain('The link was lost.');
  expect(text).not.toContain('12.34');
});

it('sets temperatures side by side', async () => {
  const hold = { type: 'hold', celsius: -20, timeS: START_S } as const;
  const { text } = await report({
    procedures: [procedure(), procedure({ step: 'cold', condition: 'minimum', events: [hold] })],
    results: [measured('power', 37, POWER, 0.1), measured('power', 34, POWER, 0.1, { condition: 'minimum' })],
  });
  expect(text).toContain(
    'Minimum −20 °C Ambient Verdict Output power 35 to 39 dBm ✗ 34.00 dBm 37.00 dBm ✗ FAIL',
  );
});

it('reports another beacon apart', async () => {
  const other = record({ verdict: 'fail', beacon: null, results: [measured('power', 30, POWER, 0.1)] });
  const { text } = await report({ otherBeacons: [other] });
  expect(text).toMatch(/✓ PASS.*Other beacons in the recordings.*Other beacon: \w{15}.*5\.00 dB below/);
});

it('shows the photos that it can, and says why not of the others', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'good.png'), PNG);
  writeFileSync(join(folder, 'damaged.png'), Buffer.from(PNG).fill(0xff, 41, 50));
  writeFileSync(join(folder, 'cut.jpg'), Buffer.from([0xff, 0xd8, 0xff]));
  const photos = ['good.png', 'damaged.png', 'cut.jpg', 'gone.png'];
  const answer = {
    id: 'drop',
    answer: 'pass',
    value: 20,
    comment: null,
    operator: 'Operator A',
    time: '2026-03-02T10:00:00Z',
    photos,
  } as const;
  const { text, pdf } = await report(
    { paperwork: { antenna: null, oscillator: null, answers: [answer] } },
    folder,
  );
  expect(text).toContain('20 Operator A 2026-03-02 10:00:00 UTC');
  expect(text.match(/no readable JPEG or PNG/g)).toHaveLength(2);
  expect(text).toContain('the file is missing');
  expect(pdf.includes('/Subtype /Image')).toBe(true);
});

it.each<[string, Partial<RunRecord>]>([
  ['odd and endless text', oddRecord()],
  ['no bursts', { verdict: 'incomplete', beacon: null, bursts: [], traces: [], results: [], procedures: [] }],
  ['no times', { bursts: [burst(0, { start: null, time: null }), burst(1, { start: null, time: null })] }],
  [
    'traces without numbers',
    { traces: [{ burst: 0, traces: { ...TRACES, envelope: { x: [0, 0], y: [NaN, -Infinity] } } }] },
  ],
])('keeps all text on the page with %s', async (_, more) => {
  const { lines, text } = await report(more);
  // Axis titles are turned, and so stand half their length to the left before they are.
  const outside = lines.filter(
    ({ left, right, y }) =>
      (left + right) / 2 < PAGE.left - 1 || right > PAGE.right + 1 || y > PAGE.bottom + 16,
  );
  expect(outside.map((line) => line.text)).toEqual([]);
  expect(text).not.toMatch(/NaN|undefined|Infinity|\bnull\b/);
  expect(text).toContain('End of report');
});

describe('the file', () => {
  it('is the same for the same record, and embeds no Chinese font without need', async () => {
    const folder = scratch();
    await writeReport(record(), join(folder, 'a.pdf'));
    await writeReport(record(), join(folder, 'b.pdf'));
    const pdf = readFileSync(join(folder, 'a.pdf'));
    expect(pdf.equals(readFileSync(join(folder, 'b.pdf')))).toBe(true);
    expect([pdf.includes('DejaVuSans'), pdf.includes('NotoSansSC')]).toEqual([true, false]);
  });

  it('leaves nothing behind if it cannot be written', async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'report.pdf'));
    await expect(writeReport(record(), join(folder, 'report.pdf'))).rejects.toThrow(BenchError);
    expect(readdirSync(folder)).toEqual(['report.pdf']);
  });
});
