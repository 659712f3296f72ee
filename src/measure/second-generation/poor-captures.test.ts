import { expect, test } from 'vitest';
import { rootMeanSquare } from '../../dsp/statistics.js';
import { measure } from '../index.js';
import type { BurstQuantity } from '../measurement.js';
import { transmit as transmitFirstGeneration } from '../testing/beacon.js';
import { cut, dropSamples, mapSamples, mix, quantised, withTone } from '../testing/receiver.js';
import { measureSecondGeneration } from './index.js';
import { type Settings, transmit } from './testing/beacon.js';
import { expectTrue, measureOne } from './testing/checks.js';

const good = transmit();

test.each<Partial<Settings>>([
  { shape: 'half-sine', frequencyHz: 406.06e6, chipRate: 38_401 },
  { shape: 'rrc', frequencyHz: 406.04e6, rateHz: 100e3, selfTest: true },
  { shape: 'square', frequencyHz: 406.0575e6, rateHz: 100e3, oversampling: 3, driftHzPerS: 18 },
])('$shape chips decode at -10 dB in 100 kHz, and what noise spoils is not measured', (settings) => {
  const { capture, truth, bits, startS } = transmit({ ...settings, snrDb: -10 });
  const burst = measureOne(capture);
  expect(burst).toMatchObject({ bits, bitsDoubt: null, values: { preamble: 0 } });
  expect(Math.abs(burst.start!.timeS - startS)).toBeLessThan(0.5e-3);
  expect(burst.values.frequency).toBeDefined();
  for (const id of ['evm', 'iqOffset', 'shortTermStability', 'powerRiseTime', 'spreadingCode'] as const) {
    expect(burst.unmeasured[id], id).toMatch(/less attenuation/);
  }
  expectTrue(burst, truth, { strict: false });
});

test('the stated noise is that of repeated measurements', () => {
  const ids: BurstQuantity[] = [
    'frequency',
    'chipRate',
    'chipRateVariation',
    'preambleChipRate',
    'iqOffset',
    'iqAmplitudeRatio',
  ];
  const scores = Array.from({ length: 10 }, (_, seed) => {
    const { capture, truth } = transmit({ seed: 100 + seed, snrDb: 5, rateHz: 125e3 });
    const { values, noise } = measureOne(capture);
    return ids.map((id) => (values[id]! - truth[id]!) / noise[id]!);
  });
  // The RMS of 10 normal values lies between 0.35 and 1.8, and that of 60 between 0.7 and 1.3, 999 times in 1000.
  ids.forEach((id, i) => expect(rootMeanSquare(scores.map((each) => each[i])), id).toBeLessThan(1.8));
  expect(Math.abs(rootMeanSquare(scores.flat()) - 1)).toBeLessThan(0.3);
});

test('a DC spike and a steady carrier are not the beacon’s', () => {
  const burst = measureOne(withTone(withTone(good.capture, 0, 0.2), 44e3, 0.02));
  expect(burst.bits).toBe(good.bits);
  expectTrue(burst, good.truth, { strict: false });
  expect(burst.values.spuriousMargin).toBeGreaterThan(0);
  expect(burst.bounds.interBurstPower).toMatchObject({
    truth: 'at-most',
    reason: expect.stringMatching(/44 kHz/),
  });
  expect(burst.notes.join(' ')).toMatch(/DC spike.*line 43.6 kHz/);
});

test('a DC spike in a capture without silence cannot fail the mask', () => {
  const burst = measureOne(cut(withTone(good.capture, 0, 0.1), 0.038, 1.042));
  expect(burst.bits).toBe(good.bits);
  expect(burst.bounds.spuriousMargin?.truth).toBe('at-least');
});

test('clipping spoils the levels and the shape, not the message', () => {
  const burst = measureOne(quantised(mapSamples(good.capture, (re, im) => [4 * re, 4 * im])));
  expect(burst.bits).toBe(good.bits);
  for (const id of ['power', 'evm', 'spuriousMargin', 'powerRiseTime'] as const)
    expect(burst.unmeasured[id]).toMatch(/clipped/);
  expectTrue(burst, good.truth, { strict: false });
});

test('swapped I and Q give the same message, and no frequency where they would mirror it out of its limits', () => {
  const { capture, truth, bits } = transmit({ centreHz: 406.04e6 });
  const burst = measureOne(mapSamples(capture, (re, im) => [im, re]));
  expect(burst.bits).toBe(bits);
  expect(burst.unmeasured.frequency).toMatch(/--iq-sense/);
  const { frequency, ...others } = truth;
  expectTrue(burst, others);
  expectTrue(measureOne({ ...capture, centerFrequencyHz: null }), { frequency }, { strict: false });
});

test.each([
  [1, 0.6],
  [13, 0.3],
  [1000, 0.54],
  [4096, 0.85],
  [30_000, 0.15],
])('%d samples dropped at %d s are the recorder’s fault', (count, atS) => {
  const burst = measureOne(dropSamples(good.capture, atS, count));
  expect(burst.bitsDoubt).toMatch(/dropped samples/);
  expect(burst.unmeasured.chipRate).toMatch(/dropped samples/);
  expectTrue(burst, good.truth, { strict: false });
});

test('samples dropped from a noisy capture do not spoil the edges', () => {
  const { capture, truth } = transmit({ shape: 'rrc', snrDb: 25, rateHz: 128e3 });
  expectTrue(measureOne(dropSamples(capture, 0.36, 256)), truth, { strict: false });
});

test.each([
  ['the rise', 0.042, Infinity, 'powerRiseTime', true],
  ['most of the preamble', 0.19, Infinity, 'preambleChipRate', true],
  ['the fall', 0, 1.039, 'powerFallTime', true],
  ['the end of the message', 0, 0.8, 'chipRate', false],
] as const)('a capture without %s says so', (_, fromS, toS, id, decodes) => {
  const burst = measureOne(cut(good.capture, fromS, toS));
  expect(burst.bits).toBe(decodes ? good.bits : null);
  for (const each of [id, 'burstDuration', 'spreadingCode'] as const)
    expect(burst.unmeasured[each]).toMatch(/capture (starts|ends)/);
  expectTrue(burst, good.truth, { strict: false });
  expect(burst.values.spuriousMargin ?? 1).toBeGreaterThan(0);
});

test('a first-generation burst on top is not held against the beacon', () => {
  const other = transmitFirstGeneration({ rateHz: 250e3 }).capture;
  const share = 0.15 / other.samples.reduce((most, value) => Math.max(most, value));
  const burst = measureSecondGeneration(
    mix(
      good.capture,
      mapSamples(other, (re, im) => [share * re, share * im]),
    ),
  )!;
  expect(burst).toMatchObject({ bits: good.bits, bitsDoubt: expect.stringMatching(/overlaps/) });
  expect(burst.unmeasured.spuriousMargin).toMatch(/overlaps/);
});

test('the last third of a good burst is not taken for a wrong code', () => {
  expect(measureSecondGeneration(cut(good.capture, 0.7))?.values.spreadingCode).toBeUndefined();
});

test('noise, silence, a carrier and a first-generation burst are no second-generation burst', () => {
  const noise = transmit({ snrDb: -60, rateHz: 100e3 }).capture;
  const silence = { ...noise, samples: new Float32Array(noise.samples.length) };
  const first = transmitFirstGeneration({ rateHz: 160e3 }).capture;
  const broken = { ...noise, samples: noise.samples.map(() => NaN) };
  for (const capture of [noise, silence, withTone(silence, 500, 0.5), first, broken, cut(noise, 0, 0.01)]) {
    expect(measureSecondGeneration(capture)).toBeNull();
  }
  expect(measure(good.capture, { generation: 1 })).toEqual([]);
});
