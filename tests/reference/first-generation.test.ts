import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { AudioCapture, IqCapture } from '../../src/captures/capture.js';
import { measure } from '../../src/measure/index.js';
import type { BurstQuantity } from '../../src/measure/measurement.js';
import * as series from '../../src/measure/series.js';
import { SHARED } from '../support/cli.js';

// These files are read here, without src/captures, so that a failure is the analysis's own.
const read = (path: string) => readFileSync(join(SHARED, 'reference', path));
const truth = JSON.parse(read('synthetic/truth.json').toString());

function int16(bytes: Buffer, stride = 1, first = 0) {
  return Float32Array.from(
    { length: bytes.length / 2 / stride },
    (_, i) => bytes.readInt16LE(2 * (i * stride + first)) / 32768,
  );
}

function segments(name: string): IqCapture[] {
  const meta = JSON.parse(read(`synthetic/${name}.sigmf-meta`).toString());
  const samples = int16(read(`synthetic/${name}.sigmf-data`));
  const starts = meta.captures.map((segment) => 2 * segment['core:sample_start']);
  return meta.captures.map((segment, i) => {
    const [whole, fraction] = segment['core:datetime'].slice(0, -1).split('.');
    return {
      kind: 'iq',
      samples: samples.subarray(starts[i], starts[i + 1]),
      sampleRateHz: meta.global['core:sample_rate'],
      centerFrequencyHz: segment['core:frequency'],
      fullScaleDbm: meta.global['bench406:full_scale_dbm'],
      start: {
        timeS: Date.parse(`${whole}Z`) / 1000 + Number(`0.${fraction}`),
        dated: true,
        uncertaintyS: 0,
      },
    };
  });
}

function audio(name: string): AudioCapture {
  const file = read(`recordings/${name}`);
  const format = file.indexOf('fmt ') + 8;
  const data = file.indexOf('data') + 8;
  const channels = file.readUInt16LE(format + 2);
  const bytes = file.subarray(data, data + file.readUInt32LE(data - 4));
  const energy = (samples: Float32Array) => samples.reduce((sum, value) => sum + value * value, 0);
  const [samples] = Array.from({ length: channels }, (_, i) => int16(bytes, channels, i)).sort(
    (a, b) => energy(b) - energy(a),
  );
  return { kind: 'audio', samples, sampleRateHz: file.readUInt32LE(format + 4), start: null };
}

function hexOf(bits: string | null) {
  return bits?.slice(24).replace(/.{4}/g, (digit) => parseInt(digit, 2).toString(16).toUpperCase());
}

describe.each(Object.keys(truth.recordings).filter((name) => !name.startsWith('second')))('%s', (name) => {
  const expected = truth.recordings[name];
  const bursts = segments(name).flatMap((capture) => measure(capture));

  test('every burst is within tolerance, and within four of its own standard uncertainties', () => {
    expect(bursts.map((burst) => hexOf(burst.bits))).toEqual(expected.bursts.map((burst) => burst.hex));
    bursts.forEach((burst, i) => {
      expect(burst).toMatchObject({ bitsDoubt: null, unmeasured: {}, values: { modulationSense: 1 } });
      expect(Object.keys(burst.bounds)).toEqual(['preBurstPower']);
      for (const [id, value] of Object.entries<number>(expected.bursts[i].values)) {
        const error = Math.abs(burst.values[id as BurstQuantity]! - value);
        expect.soft(error, `${id} of burst ${i + 1}`).toBeLessThan(truth.tolerance[id]);
        expect
          .soft(error, `${id} of burst ${i + 1}, by its noise`)
          .toBeLessThan(4 * burst.noise[id as BurstQuantity]!);
      }
    });
  });

  test.runIf(bursts.length > 18)('the series is within tolerance', () => {
    const all = bursts.map(({ start, values }) => ({
      timeS: start!.timeS,
      s1: values.frequency!,
      s2: values.frequencyS2!,
      s3: values.frequencyS3!,
    }));
    const points = all.slice(0, 18);
    const { meanSlope, residualVariation } = series.mediumTermStability(points);
    const results = {
      nominalFrequency: series.nominalFrequency(points),
      shortTermStability: series.shortTermStability(points),
      meanSlope,
      residualVariation,
      repetitionMean: series.periodStatistics(all).mean,
    };
    for (const [id, { value }] of Object.entries(results)) {
      expect.soft(Math.abs(value - expected.results[id]), id).toBeLessThan(truth.tolerance[id]);
    }
  });
});

test.each(['second-generation', 'second-generation-fast-chips'])(
  '%s is no first-generation burst',
  (name) => {
    expect(measure(segments(name)[0], { generation: 1 })).toEqual([]);
  },
);

describe.each([
  ['406discri_N42_39_16_E2_57_8.wav', '8E3E0425A72AC0626AE5B716C2DB8E', false],
  ['ExerciceADRASEC02_30_11_2014.wav', '8E3E0425A8318074FE44B735CD7B46', false],
  ['lanester_N47_45_44_W3_18_16.wav', '8E3F33EBCBEF034F439A7709380E08', true],
  ['trame_257_NAT_Loc_N43_31_56_E1_25_52.wav', '901A0A804AE001769AC9B4028AA140', true],
  ['trame_257_STANDARD_LocN43_43_56_E0_58_52.wav', '90127B92922BC02B4968F50450220B', true],
  ['trame_477_USER_LocN43_32_E01_28.wav', 'DDD6AF7252000C8C236CA570017151', true],
])('%s', (name, hex, selfTest) => {
  const capture = audio(name);
  const peak = capture.samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const sync = `111111111111111${selfTest ? '011010000' : '000101111'}`;

  test.each([
    ['as it is', (value: number) => value],
    ['inverted', (value: number) => -value],
    ['saturated', (value: number) => Math.max(-1, Math.min(1, (8 * value) / peak))],
  ])('gives its message %s', (_, change) => {
    const bursts = measure({ ...capture, samples: capture.samples.map(change) });
    expect(bursts.map((burst) => [burst.bits?.slice(0, 24), hexOf(burst.bits), burst.selfTest])).toEqual([
      [sync, hex, selfTest],
    ]);
    expect(bursts[0].values).toEqual({});
  });
});

test('beacon_signal_V3.iq gives its message, and nothing that it cannot show', () => {
  const [burst] = measure({
    kind: 'iq',
    samples: new Float32Array(new Uint8Array(read('recordings/beacon_signal_V3.iq')).buffer),
    sampleRateHz: 40_000,
    centerFrequencyHz: null,
    fullScaleDbm: null,
    start: null,
  });
  expect(hexOf(burst.bits)).toBe('8E3301E240298056CF99F61503780B');
  expect(burst).toMatchObject({ selfTest: true, bitsDoubt: null });
  expect(Object.keys(burst.values).sort()).toEqual([
    'bitRate',
    'modulationSense',
    'phaseNegative',
    'phasePositive',
  ]);
  expect(burst.values.bitRate).toBeCloseTo(400, 2);
  expect(burst.values.phasePositive).toBeCloseTo(1.1, 3);
  expect(burst.values.phaseNegative).toBeCloseTo(-1.1, 3);
});
