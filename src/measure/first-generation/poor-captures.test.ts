import { describe, expect, test } from 'vitest';
import type { IqCapture } from '../../captures/capture.js';
import { decimate, lowPassTaps } from '../../dsp/filters.js';
import { measure } from '../index.js';
import { CENTRE_HZ, messageBits, randomBeacon, transmit } from '../testing/beacon.js';
import {
  cut,
  dropSamples,
  expectAccurate,
  expectHonest,
  mapSamples,
  measureOne,
  mix,
  quantised,
  withTone,
} from '../testing/receiver.js';

const good = transmit({ offsetHz: -18_770 });
const goodMargin = measureOne(good.capture).values.spuriousMargin!;
const truth = { ...good.truth, spuriousMargin: goodMargin };

describe('what the file does not say', () => {
  test('no calibration', () => {
    const { unmeasured } = measureOne({ ...good.capture, fullScaleDbm: null });
    expect(Object.keys(unmeasured)).toEqual(['power', 'preBurstPower']);
    expect(unmeasured.power).toMatch(/--full-scale-dbm/);
  });

  test('no centre frequency', () => {
    const { unmeasured, bounds } = measureOne({ ...good.capture, centerFrequencyHz: null });
    expect(Object.keys(unmeasured)).toEqual(['frequency', 'frequencyS2', 'frequencyS3']);
    expect(bounds.spuriousMargin?.truth).toBe('at-most');
  });
});

describe('a modulator that dips the power at each edge', () => {
  const droop = (timeS: number) => (timeS > 0.1601 && (timeS - 0.1599) % 1.25e-3 < 0.2e-3 ? 0.6 : 1);

  test('does not hide the level before the burst', () => {
    expect(measureOne(transmit({ droop }).capture).values.preBurstPower).toBeLessThan(-10);
    const leaking = transmit({ droop, leakageDbc: -42 });
    expectAccurate(measureOne(leaking.capture), { preBurstPower: leaking.truth.preBurstPower });
  });
});

describe('noise', () => {
  test.each([1, 2, 3])('the message decodes at 0 dB in 250 kHz (beacon %i)', (seed) => {
    const sent = transmit({ ...randomBeacon(seed), rateHz: 250e3, snrDb: 0 });
    const burst = measureOne(sent.capture);
    expect(burst.bits).toBe(sent.bits);
    expect(burst.snrDb).toBeCloseTo(0, 0);
    expect(burst.unmeasured.modulationRiseTime).toMatch(/too noisy/);
    expectHonest(burst, { ...sent.truth, spuriousMargin: 10 });
  });

  test('bits are in doubt where noise could turn one', () => {
    expect(measureOne(transmit({ snrDb: -9 }).capture).bitsDoubt).toMatch(/nois/i);
  });

  test('a noise floor above -10 dBm only bounds the level before the burst, and the mask', () => {
    const { values, bounds } = measureOne(transmit({ snrDb: 12 }).capture);
    expect(values.preBurstPower).toBeGreaterThan(24);
    expect([bounds.preBurstPower?.truth, bounds.spuriousMargin?.truth]).toEqual(['at-most', 'at-least']);
  });

  test('a spur far above the noise still fails', () => {
    const burst = measureOne(transmit({ snrDb: 15, spurs: [{ offsetHz: 30e3, dbc: -25 }] }).capture);
    expect(burst.bounds.spuriousMargin).toBeUndefined();
    expectHonest(burst, { spuriousMargin: -15 });
  });

  test.each([0.9, 0.08])('8 bits at an amplitude of %f are not clipping', (amplitude) => {
    const sent = transmit({ amplitude, offsetHz: -18_770, snrDb: 40 });
    const burst = measureOne(quantised(sent.capture));
    expect(burst.unmeasured).toEqual({});
    expectHonest(burst, { ...sent.truth, spuriousMargin: goodMargin });
  });

  test.each<[string, IqCapture]>([
    ['noise', cut(transmit({ leadS: 0.6, snrDb: 0, rateHz: 50e3 }).capture, 0, 0.55)],
    ['silence', mapSamples(good.capture, () => [0, 0])],
    ['a steady tone', cut(transmit({ carrierS: 0.7, rateHz: 50e3 }).capture, 0.05, 0.7)],
    ['no samples', cut(good.capture, 0, 0)],
    ['values that are no numbers', mapSamples(good.capture, () => [NaN, Infinity])],
  ])('%s is no burst', (_, capture) => {
    expect(measure(capture)).toEqual([]);
  });
});

describe('clipping', () => {
  test.each([1.03, 3])('at an amplitude of %f is found without being told', (amplitude) => {
    const sent = transmit({ amplitude, offsetHz: -18_770 });
    const burst = measureOne(quantised(sent.capture));
    expect(burst.unmeasured.power).toMatch(/lower the gain/);
    expect(burst.unmeasured.spuriousMargin).toMatch(/lower the gain/);
    expect(burst.bits).toBe(sent.bits);
    expectHonest(burst, sent.truth);
  });

  test('is found in samples that were filtered afterwards', () => {
    const clipped = quantised(transmit({ amplitude: 1.2, offsetHz: -9000 }).capture);
    const samples = decimate(clipped.samples, lowPassTaps(0.3, 0.5), 1);
    expect(measureOne({ ...clipped, samples }).unmeasured.spuriousMargin).toMatch(/lower the gain/);
  });

  test('is believed where the capture reports it', () => {
    expect(measureOne({ ...good.capture, clippedFraction: 0.02 }).unmeasured.power).toMatch(/lower the gain/);
  });

  test.each([0, 20e3, -18_770])('is not seen in a carrier of magnitude 1 at %i Hz', (offsetHz) => {
    const sent = transmit({ amplitude: 1, snrDb: Infinity, offsetHz });
    expectAccurate(measureOne(sent.capture), sent.truth);
  });
});

describe('the receiver’s own lines are not the beacon’s', () => {
  test.each([-18_770, 900, 7])('the DC spike, with the beacon %i Hz from it', (offsetHz) => {
    const sent = transmit({ offsetHz });
    const burst = measureOne(withTone(sent.capture, 0, 0.1));
    expectAccurate(burst, { ...sent.truth, spuriousMargin: goodMargin });
    expect(burst.notes).toEqual(['The receiver’s DC spike (-14 dBc) was taken out.']);
    expect(burst.bounds.preBurstPower?.truth).toBe('at-most');
  });

  test('a DC spike that is off the centre of a retuned capture', () => {
    expectAccurate(
      measureOne({ ...withTone(good.capture, 31_234, 0.05), dcSpikeHz: CENTRE_HZ + 31_234 }),
      truth,
    );
  });

  test('a steady carrier bounds the mask and the level before the burst', () => {
    const burst = measureOne(withTone(good.capture, 22_000, 0.02));
    expectAccurate(burst, good.truth);
    expect([burst.bounds.preBurstPower?.truth, burst.bounds.spuriousMargin?.truth]).toEqual([
      'at-most',
      'at-least',
    ]);
  });

  test.each([-18_770, 2100, 400])('the image of a beacon at %i Hz', (offsetHz) => {
    const sent = transmit({ offsetHz });
    const burst = measureOne(mapSamples(sent.capture, (re, im) => [1.03 * re, 0.97 * im + 0.04 * re]));
    expectAccurate(burst, { ...sent.truth, spuriousMargin: goodMargin });
    expect(burst.notes.join()).toMatch(/image \(-29 dBc\)/);
  });

  test.each([0, 19])('an image that lies on a beacon at %i Hz spoils the phase', (offsetHz) => {
    const sent = transmit({ offsetHz });
    const burst = measureOne(mapSamples(sent.capture, (re, im) => [1.03 * re, 0.97 * im + 0.04 * re]));
    expect(burst.unmeasured.phasePositive).toMatch(/tune the receiver/);
    expect(burst.bits).toBe(sent.bits);
  });
});

describe('a narrow band', () => {
  test('shows part of the mask', () => {
    const sent = transmit({ rateHz: 48e3, offsetHz: 1000, bitRate: 400.7 });
    const burst = measureOne(sent.capture);
    expect(burst.bounds.spuriousMargin).toEqual({
      truth: 'at-most',
      reason: expect.stringMatching(/125 kS\/s/),
    });
    expectAccurate(burst, sent.truth);
  });

  test('does not show fast edges', () => {
    const burst = measureOne(transmit({ rateHz: 40e3, offsetHz: 1000, riseS: 55e-6 }).capture);
    expect(burst.unmeasured.modulationRiseTime).toMatch(/160 kS\/s/);
  });

  test('does not show the power of a beacon on its skirt', () => {
    expect(measureOne({ ...good.capture, usableBandwidthHz: 30e3 }).unmeasured.power).toMatch(
      /tune the receiver/,
    );
  });
});

describe('dropped samples', () => {
  test.each([
    ['a few in the carrier', 0.1, 3],
    ['a few in the message', 0.3, 3],
    ['half a bit', 0.3, 200],
    ['the first bits', 0.18, 8192],
    ['many bits', 0.4, 16_384],
  ])('%s', (_, atS, count) => {
    const burst = measureOne(dropSamples(good.capture, atS, count));
    expect(burst.unmeasured.burstDuration).toMatch(/dropped samples/);
    expect(burst.bitsDoubt).toMatch(/dropped samples/);
    expectHonest(burst, truth);
  });

  test('that leave the phase as it was show in the bit clock', () => {
    const burst = measureOne(dropSamples(transmit({ offsetHz: 20e3 }).capture, 0.35, 40));
    expect(burst.unmeasured.bitRate).toMatch(/dropped samples/);
  });

  test('that are filled for 8 ms with the unsigned value nearest to zero', () => {
    const filled = mapSamples(good.capture, (re, im, timeS) =>
      Math.abs(timeS - 0.3) < 4e-3 ? [0, 0] : [re, im],
    );
    expect(measureOne(quantised(filled)).unmeasured.burstDuration).toMatch(/dropped samples/);
  });

  test('that are filled with zeros', () => {
    const filled = mapSamples(good.capture, (re, im, timeS) =>
      Math.abs(timeS - 0.3) < 1e-4 ? [0, 0] : [re, im],
    );
    expect(measureOne(filled).unmeasured.spuriousMargin).toMatch(/dropped samples/);
  });
});

describe('a burst that the capture cuts', () => {
  test.each([
    ['on the rise', 0.0292, Infinity, true],
    ['in the carrier', 0.1, Infinity, true],
    ['just before the first bit', 0.17, Infinity, true],
    ['in the message, at its start', 0.25, Infinity, false],
    ['at the last bit', 0, 0.55, true],
    ['after 125 bits', 0, 0.503, false],
    ['after 60 bits', 0, 0.34, false],
    ['before the message', 0, 0.15, false],
  ])('%s', (_, fromS, toS, readable) => {
    const burst = measureOne(cut(good.capture, fromS, toS));
    expectHonest(burst, truth);
    expect(burst.bits).toBe(readable ? good.bits : null);
    expect(burst.unmeasured.spuriousMargin ?? burst.unmeasured.powerRiseTime).toMatch(
      /capture (starts|ends)/,
    );
  });
});

describe('two bursts that overlap give no values', () => {
  test.each([
    ['on another channel', 3000, 0.4, 0.2],
    ['on the same channel', 35, 0.3, 0.25],
    ['the other 15 dB weaker', -6000, 0.09, 0.1],
  ])('%s', (_, apartHz, amplitude, laterS) => {
    const first = transmit({ trailS: 0.35 });
    const other = transmit({
      offsetHz: -19e3 + apartHz,
      amplitude,
      leadS: laterS,
      bits: messageBits(144, 9),
      seed: 9,
    });
    const burst = measureOne(mix(first.capture, other.capture));
    expect(burst.values).toEqual({});
    expect(burst.bitsDoubt).toMatch(/overlaps/);
  });
});

test.each([
  ['just after', 0.03, 0.57, 0],
  ['just before', 0.1, -0.45, 0],
  ['just before, weak and on another channel', 0.1, -0.45, 6000],
])('part of another burst %s does not change this one', (_, leadS, otherLeadS, apartHz) => {
  const sent = transmit({ leadS, trailS: 0.1 });
  const other = transmit({
    leadS: otherLeadS,
    offsetHz: -18_950 + apartHz,
    amplitude: apartHz ? 0.02 : 0.5,
    seed: 9,
  });
  const burst = measureOne(mix(sent.capture, other.capture));
  expectAccurate(burst, sent.truth);
  expect(burst.bounds.preBurstPower?.truth).toBe('at-most');
});
