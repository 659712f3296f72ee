import { describe, expect, test } from 'vitest';
import type { EnvelopeCapture, SpectrumCapture } from '../captures/capture.js';
import { measure } from './index.js';
import { seeded } from './testing/random.js';

describe('a zero-span trace', () => {
  /** 37 dBm with linear ramps: the rise takes 2.5 ms from 50 ms, the fall 0.5 ms from 572 ms. */
  function trace({
    points = 10_001,
    floorDbm = -30,
    leakageDbm = -Infinity,
    lengthS = 0.6,
  } = {}): EnvelopeCapture {
    const random = seeded(1);
    const intervalS = lengthS / (points - 1);
    const levelsDbm = Float32Array.from({ length: points }, (_, i) => {
      const timeS = i * intervalS;
      const share = Math.max(0, Math.min(1, (timeS - 0.05) / 0.0025, (0.5725 - timeS) / 0.0005));
      const leakage = timeS > 0.04 && timeS < 0.05 ? 10 ** (leakageDbm / 10) : 0;
      return 10 * Math.log10(share * 10 ** 3.7 + leakage - 10 ** (floorDbm / 10) * Math.log(1 - random()));
    });
    const start = { timeS: 10, dated: false, uncertaintyS: 0 };
    return { kind: 'envelope', levelsDbm, intervalS, resolutionBandwidthHz: 100e3, start };
  }

  test('gives the power and its timing, and nothing else', () => {
    const [burst] = measure(trace());
    expect(burst.values).toEqual({
      power: expect.closeTo(37, 2),
      powerRiseTime: expect.closeTo(0.002, 5),
      burstDuration: expect.closeTo(0.57205 - 0.05225, 4),
      preBurstPower: expect.closeTo(-28, -1),
    });
    expect(burst.start?.timeS).toBeCloseTo(10.05225, 5);
    expect(burst.bounds.preBurstPower?.truth).toBe('at-most');
    expect(burst.unmeasured.bitRate).toMatch(/I\/Q/);
    expect(Object.keys(burst.traces())).toEqual(['envelope', 'powerRise']);
  });

  test('shows leakage', () => {
    const [burst] = measure(trace({ leakageDbm: -8 }));
    expect(burst.values.preBurstPower).toBeCloseTo(-8, 0);
    expect(burst.bounds).toEqual({});
  });

  test('of 601 points still gives the duration, and the rise within its noise', () => {
    const [{ values, noise }] = measure(trace({ points: 601 }));
    expect(Math.abs(values.burstDuration! - 0.5198)).toBeLessThan(2 * noise.burstDuration!);
    expect(Math.abs(values.powerRiseTime! - 0.002)).toBeLessThan(2 * noise.powerRiseTime!);
  });

  test('that ends inside the burst has no duration', () => {
    expect(measure(trace({ lengthS: 0.3 }))[0].unmeasured.burstDuration).toMatch(/ends before/);
  });

  test('through a narrow filter has no power', () => {
    expect(measure({ ...trace(), resolutionBandwidthHz: 1000 })[0].unmeasured.power).toMatch(/10 kHz/);
  });

  test('of noise is no burst', () => {
    expect(measure(trace({ floorDbm: 70 }))).toEqual([]);
  });
});

describe('a max-hold trace', () => {
  /** A carrier of 7 dBm at 406.031 MHz, and one spur. */
  function trace({
    spurHz = 406.071e6,
    spurDbc = -43,
    floorDbc = -75,
    spanHz = 100e3,
  } = {}): SpectrumCapture {
    const startHz = 406.05e6 - spanHz / 2;
    const levelsDbm = Float32Array.from({ length: spanHz / 50 + 1 }, (_, i) => {
      const line = (hz: number, dbc: number) => dbc - 3 * ((startHz + 50 * i - hz) / 50) ** 2;
      return 7 + Math.max(floorDbc + Math.sin(i), line(406.031e6, 0), line(spurHz, spurDbc));
    });
    return { kind: 'spectrum', levelsDbm, startHz, stepHz: 50, resolutionBandwidthHz: 100, carrierDbm: null };
  }

  test.each([
    [406.071e6, -43, 3],
    [406.026e6, -18, -2],
    [406.041e6, -31, 1],
    [406.011e6, -31, -4],
  ])('holds a spur at %i Hz against its step of the mask', (spurHz, spurDbc, margin) => {
    const [burst] = measure(trace({ spurHz, spurDbc }));
    expect(burst.values).toEqual({ spuriousMargin: expect.closeTo(margin, 3) });
    expect(burst.bounds).toEqual({});
  });

  test('takes the carrier’s level from the capture where it is given', () => {
    expect(measure({ ...trace(), carrierDbm: 8 })[0].values.spuriousMargin).toBeCloseTo(4, 3);
  });

  test.each<[string, SpectrumCapture, string]>([
    ['part of the band', trace({ spanHz: 60e3 }), 'at-most'],
    ['noise at the mask', trace({ floorDbc: -39 }), 'at-least'],
    ['a wider filter', { ...trace(), resolutionBandwidthHz: 300 }, 'at-least'],
  ])('with %s gives a bound', (_, capture, truth) => {
    expect(measure(capture)[0].bounds.spuriousMargin?.truth).toBe(truth);
  });

  test('with doubts both ways gives no value', () => {
    expect(measure(trace({ spanHz: 60e3, floorDbc: -39 }))[0].unmeasured.spuriousMargin).toMatch(
      /sweep.*attenuation/,
    );
  });

  test('of spread spectrum is not held against this mask', () => {
    const levelsDbm = trace().levelsDbm.map((_, i) => Math.max(-70, -20 - ((i - 1000) / 130) ** 2));
    expect(measure({ ...trace(), levelsDbm })).toEqual([]);
  });

  test('of spread spectrum is known even where the sweep met the burst for 8 kHz only', () => {
    const levelsDbm = trace().levelsDbm.map((_, i) => (i > 900 && i < 1060 ? -20 + 6 * Math.sin(i) : -70));
    expect(measure({ ...trace(), levelsDbm })).toEqual([]);
  });

  test('without a carrier is no burst', () => {
    expect(measure(trace({ floorDbc: 5 }))).toEqual([]);
  });
});
