// What receivers do to a capture, and a check of a measurement against the truth.
import { expect } from 'vitest';
import type { IqCapture } from '../../captures/capture.js';
import { measure } from '../index.js';
import type { BurstMeasurement, BurstQuantity, MeasureOptions, PerQuantity } from '../measurement.js';
import { ACCURACY } from './beacon.js';

export function measureOne(capture: IqCapture, options?: MeasureOptions) {
  const bursts = measure(capture, { generation: 1, ...options });
  expect(bursts).toHaveLength(1);
  return bursts[0];
}

function entriesOf(values: PerQuantity<number>) {
  return Object.entries(values) as [BurstQuantity, number][];
}

/** Every true value is measured, within the promised accuracy. */
export function expectAccurate(burst: BurstMeasurement, truth: PerQuantity<number>) {
  for (const [id, value] of entriesOf(truth)) {
    expect.soft(burst.unmeasured[id] ?? burst.bounds[id], id).toBeUndefined();
    expect.soft(Math.abs(burst.values[id]! - value), id).toBeLessThanOrEqual(ACCURACY[id]!);
  }
}

/** Whatever is given is right within its accuracy and its stated noise, or on the stated side of the truth. */
export function expectHonest(burst: BurstMeasurement, truth: PerQuantity<number>) {
  for (const [id, value] of entriesOf(truth)) {
    if (id in burst.unmeasured) continue;
    const error = burst.values[id]! - value;
    const side = burst.bounds[id]?.truth;
    const wrongBy = side === undefined ? Math.abs(error) : side === 'at-least' ? error : -error;
    expect.soft(wrongBy, id).toBeLessThanOrEqual(ACCURACY[id]! + 4 * burst.noise[id]!);
  }
}

export function mapSamples(
  capture: IqCapture,
  change: (re: number, im: number, timeS: number) => number[],
): IqCapture {
  const samples = new Float32Array(capture.samples.length);
  for (let i = 0; i < samples.length; i += 2) {
    [samples[i], samples[i + 1]] = change(
      capture.samples[i],
      capture.samples[i + 1],
      i / 2 / capture.sampleRateHz,
    );
  }
  return { ...capture, samples };
}

export function withTone(capture: IqCapture, offsetHz: number, amplitude: number) {
  return mapSamples(capture, (re, im, timeS) => {
    const rad = 2 * Math.PI * offsetHz * timeS + 0.7;
    return [re + amplitude * Math.cos(rad), im + amplitude * Math.sin(rad)];
  });
}

/** An 8-bit converter, which clips at ±1. */
export function quantised(capture: IqCapture) {
  const convert = (value: number) =>
    (Math.min(255, Math.max(0, Math.round(127.5 * value + 127.5))) - 127.5) / 127.5;
  return mapSamples(capture, (re, im) => [convert(re), convert(im)]);
}

export function cut(capture: IqCapture, fromS: number, toS = Infinity): IqCapture {
  const at = (timeS: number) => 2 * Math.round(timeS * capture.sampleRateHz);
  return { ...capture, samples: capture.samples.subarray(at(fromS), at(toS)) };
}

export function dropSamples(capture: IqCapture, atS: number, count: number): IqCapture {
  const at = 2 * Math.round(atS * capture.sampleRateHz);
  const samples = capture.samples.slice(0, -2 * count);
  samples.set(capture.samples.subarray(at + 2 * count), at);
  return { ...capture, samples };
}

export function mix(capture: IqCapture, other: IqCapture): IqCapture {
  return { ...capture, samples: capture.samples.map((value, i) => value + (other.samples[i] ?? 0)) };
}
