import { expect, test } from 'vitest';
import { memorySource } from '../captures/byte-source.js';
import { encode } from '../captures/testing/formats.js';
import { cutBurst } from './cut.js';
import { streamOf } from './testing/scene.js';

const RATE_HZ = 2.4e6;

/** Cuts 50 ms around +700 kHz out of a steady tone. */
function cutTone(toneHz: number) {
  const transmissions = [{ kind: 'carrier', atS: -1, forS: 2, offsetHz: toneHz } as const];
  const stream = streamOf(
    { rateHz: RATE_HZ, seconds: 0.06, snrDb: Infinity, transmissions },
    { centerFrequencyHz: 405.331e6 },
  );
  return cutBurst(stream, {
    from: 1000,
    to: 121_000,
    offsetHz: 700e3,
    wide: false,
    crowded: false,
    overlong: false,
  }).capture;
}

test.each([-100e3, 0, 100e3])(
  'a tone %i Hz from the burst keeps its level, frequency and an unbroken phase',
  (offsetHz) => {
    const { samples, sampleRateHz, centerFrequencyHz, dcSpikeHz } = cutTone(700e3 + offsetHz);
    expect([sampleRateHz, dcSpikeHz]).toEqual([300e3, 405.331e6]);
    const turn = (2 * Math.PI * (406.031e6 + offsetHz - centerFrequencyHz!)) / sampleRateHz;
    const phase = Math.atan2(samples[1], samples[0]);
    const errors = samples.map((value, i) =>
      Math.abs(value - 0.5 * (i % 2 ? Math.sin : Math.cos)(phase + turn * (i >> 1))),
    );
    expect(samples.length / 2).toBeGreaterThan(14_900);
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(5e-4);
  },
);

test('a neighbour that would alias into the band is 75 dB down', () => {
  expect(cutTone(890e3).samples.reduce((a, b) => Math.max(a, Math.abs(b)), 0)).toBeLessThan(
    0.5 * 10 ** (-75 / 20),
  );
});

test('clipped integers are counted, and values that are no numbers are found', () => {
  const cut = (type: 'u8' | 'f32', values: number[]) => {
    const stored = { bytes: memorySource('', encode(values, type)), encoding: { type, bigEndian: false } };
    const stream = streamOf({ rateHz: 1e5, seconds: 0, transmissions: [] }, stored);
    return cutBurst(stream, { from: 0, to: 4, offsetHz: null, wide: false, crowded: false, overlong: false });
  };
  expect(cut('u8', [0.5, 2, -0.95, 0, -2, 0, 0, 0]).capture.clippedFraction).toBe(0.5);
  expect(cut('f32', [0.5, NaN, 2, 0])).toMatchObject({
    damaged: true,
    capture: { samples: Float32Array.of(0, 0, 2, 0) },
  });
});
