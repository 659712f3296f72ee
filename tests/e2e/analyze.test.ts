import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { messageOf, render, type Transmission } from '../../src/analysis/testing/scene.js';
import { save } from '../../src/captures/testing/files.js';
import { encode, sigmfMeta, tar, wav } from '../../src/captures/testing/formats.js';
import type { RunRecord } from '../../src/record/record.js';
import { bench406, scratch } from '../support/cli.js';

const RATE_HZ = 50e3;
const { hex } = messageOf(1);
const record = (seconds: number, ...transmissions: Transmission[]) =>
  render({ rateHz: RATE_HZ, seconds, transmissions });
const hexes = ({ bursts }: RunRecord) => bursts.map(({ message }) => message?.hex);

test('raw I/Q streams through standard input, past what is kept in memory', async () => {
  const input = Buffer.from(record(14, { atS: 1 }, { atS: 12.5 }).buffer);
  const flags = [
    '--format',
    'cf32',
    '--full-scale-dbm',
    '43',
    '--sample-rate',
    '50k',
    '--center-frequency',
    '406.05 MHz',
    '--json',
  ];
  const { status, json } = await bench406(['analyze', '-', ...flags], { input });
  expect([status, hexes(json())]).toEqual([1, [hex, hex]]);
  const failed = (json() as RunRecord).results.filter(({ verdict }) => verdict === 'fail');
  expect(failed).toMatchObject([{ id: 'repetitionMin', value: expect.closeTo(11.5, 3) }]);
});

test.each([
  ['WAV with an unfinished header', wav(record(0.7, { atS: 0.1 }), { rateHz: RATE_HZ, statedBytes: 0 })],
  [
    'a SigMF archive',
    tar([
      ['a.sigmf-data', encode(record(0.7, { atS: 0.1 }), 'i16')],
      ['a.sigmf-meta', sigmfMeta({ 'core:sample_rate': RATE_HZ })],
    ]),
  ],
])('%s is recognised on standard input', async (_, input) => {
  const { status, json } = await bench406(['analyze', '--json', '-'], { input });
  expect([status, hexes(json())]).toEqual([3, [hex]]);
});

test('--out writes a run folder that verifies, and the worst of two beacons gives the exit status', async () => {
  const faulty = { atS: 1.2, offsetHz: -10e3, bits: messageOf(2).bits, shape: { phasePositive: 1.3 } };
  const path = save({
    'gqrx_20260302_090000_406050000_50000_fc.raw': Buffer.from(record(2, { atS: 0.2 }, faulty).buffer),
  });
  const out = join(scratch(), 'run');
  const { status, json } = await bench406(['analyze', path, '--out', out, '--json']);
  expect([status, json().verdict, json().otherBeacons[0].verdict]).toEqual([1, 'incomplete', 'fail']);
  expect(json().bursts[0].time).toBe('2026-03-02T09:00:00.200Z');
  expect(existsSync(join(out, 'report.pdf'))).toBe(true);
  const verified = await bench406(['verify', out, '--json']);
  expect(verified.json()).toMatchObject({ ok: true, burstsRemeasured: 2 });
});

test.each([
  [['none.wav'], /none.wav does not exist/],
  [['-'], /standard input is empty/],
  [['noise.cs16'], /--sample-rate/],
  [['noise.cs16', '--sample-rate', 'fast'], /--sample-rate: "fast" is not a number/],
  [['noise.cs16', '--sample-rate', '50000'], /No burst was found in noise.cs16.*Check --format/],
])('analyze %j gets one message, and writes nothing', async (args, message) => {
  const cwd = join(save({ 'noise.cs16': encode(record(1), 'i16') }), '..');
  const { status, stdout, stderr } = await bench406(['analyze', ...args], { cwd });
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, '', ['noise.cs16']]);
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
});

test('bursts that are measured in several threads keep their order', async () => {
  const { analyzeFiles } = await import('../../dist/src/analysis/analyze.js');
  const rateHz = 16e3;
  const offsetsHz = Array.from({ length: 32 }, (_, index) => 1000 + index);
  const bursts = offsetsHz.map((offsetHz) =>
    render({ rateHz, seconds: 0.6, transmissions: [{ atS: 0.04, offsetHz }] }),
  );
  const captures = bursts.map((_, index) => ({
    'core:sample_start': index * 9600,
    'core:frequency': 406.03e6,
  }));
  const path = save({
    'a.sigmf-meta': sigmfMeta({ 'core:sample_rate': rateHz }, captures),
    'a.sigmf-data': Buffer.concat(bursts.map((samples) => encode(samples, 'i16'))),
  });
  const { record } = await analyzeFiles([path], { threads: 2 });
  expect(record.bursts.map(({ values }) => values.frequency! - 406.03e6)).toEqual(
    offsetsHz.map((hz) => expect.closeTo(hz, 1)),
  );
});
