import { describe, expect, test } from 'vitest';
import { FIRST_GENERATION } from '../readings.js';
import {
  type Beacon,
  NORMAL_SYNC,
  SELF_TEST_SYNC,
  messageBits,
  randomBeacon,
  transmit,
} from '../testing/beacon.js';
import { expectAccurate, expectHonest, measureOne } from '../testing/receiver.js';
import { slowMargin } from '../testing/slow-mask.js';

function expectMeasured(changes: Partial<Beacon>) {
  const { capture, truth, bits } = transmit(changes);
  const burst = measureOne(capture);
  expectAccurate(burst, truth);
  expect(burst).toMatchObject({ bits, bitsDoubt: null });
  return burst;
}

describe('on a clean capture, every quantity is within its accuracy', () => {
  test.each([1, 2, 3, 4, 5, 6])('random beacon %i', (seed) => {
    expectMeasured(randomBeacon(seed));
  });

  test.each<[string, Partial<Beacon>]>([
    ['edges of 30 µs that keep step with the samples', { shape: 'exponential', riseS: 30e-6, fallS: 30e-6 }],
    ['edges that have not settled within a half-bit', { shape: 'exponential', riseS: 350e-6, fallS: 350e-6 }],
    ['slow ringing', { shape: 'ringing', riseS: 350e-6, fallS: 350e-6 }],
    ['long ringing on uneven pulses', { shape: 'underdamped', riseS: 190e-6, fallS: 190e-6, skewS: -55e-6 }],
    ['edges of 450 µs', { riseS: 450e-6, fallS: 420e-6 }],
    ['a deviation of 0.2 rad', { positiveRad: 0.2, negativeRad: -0.25, snrDb: 65 }],
    ['a deviation beyond a quarter turn', { positiveRad: 1.7, negativeRad: -1.6 }],
    ['a symmetry of 0.2', { skewS: 250e-6 }],
    ['300 bit/s', { bitRate: 300 }],
    ['600 bit/s', { bitRate: 600 }],
    ['a carrier of 50 ms', { carrierS: 0.05 }],
    ['a carrier of 400 ms', { carrierS: 0.4 }],
    ['a carrier that stays on after the last bit', { tailS: 0.05 }],
    ['a carrier that drops inside the last bit', { tailS: -0.3e-3 }],
    ['a carrier that drops in the middle of the last bit', { tailS: -1.2e-3 }],
    ['a frequency step between S2 and S3', { wanderRad: (t) => 2 * Math.PI * Math.max(0, t - 0.315) }],
    ['a power rise of 20 ms', { powerShape: 'linear', powerRiseS: 0.02, leadS: 0.06 }],
    [
      'a frequency that settles from 60 Hz off',
      { wanderRad: (t) => -11.3 * Math.exp(-Math.max(t, -0.003) / 0.03) },
    ],
    ['a carrier that sweeps 100 Hz', { wanderRad: (t) => 2 * Math.PI * 100 * t * t }],
    ['leakage before the burst', { leakageDbc: -46 }],
    [
      'a rise whose foot reaches back into the time before the burst',
      { powerRiseS: 4.5e-3, leakageDbc: -70 },
    ],
    ['a strong spur in step with the bits', { spurs: [{ offsetHz: 4000, dbc: -16 }], shape: 'exponential' }],
    [
      'two spurs',
      {
        spurs: [
          { offsetHz: -8000, dbc: -27 },
          { offsetHz: 40e3, dbc: -30 },
        ],
      },
    ],
    ['a carrier at the centre of the capture', { offsetHz: 0 }],
    ['2 MS/s', { rateHz: 2e6, offsetHz: 600e3, bits: messageBits(112) }],
    ['a wrong sync', { bits: messageBits(144, 2, '111011111111111000101101') }],
    ['a message of zeros', { bits: NORMAL_SYNC + '0'.repeat(88) }],
    ['no noise at all', { snrDb: Infinity }],
  ])('%s', (_, changes) => {
    expectMeasured(changes);
  });

  test('a self-test that is cut to 112 bits keeps its long-message flag', () => {
    const burst = expectMeasured({ bits: messageBits(144, 3, SELF_TEST_SYNC).slice(0, 112) });
    expect(burst.selfTest).toBe(true);
  });

  test('power that overshoots at the start', () => {
    const { capture, truth } = transmit({ droop: (t) => 1 + (t > 0.001 ? 0.4 * Math.exp(-t / 0.01) : 0) });
    expectAccurate(measureOne(capture), truth);
  });

  test('power that droops by 30 % does not end the burst early', () => {
    const { capture, truth } = transmit({ droop: (t) => 1 + 0.6 * (0.26 - t) });
    const { powerRiseTime, carrierDuration, burstDuration, ...rest } = truth;
    const burst = measureOne(capture);
    expectAccurate(burst, rest);
    // The ramp itself is steeper against the steady level, as it ends 15 % above it.
    expect(burst.values.powerRiseTime).toBeLessThan(powerRiseTime!);
    expect(burst.values.carrierDuration).toBeCloseTo(carrierDuration!, 3);
    expect(burst.values.burstDuration).toBeCloseTo(burstDuration!, 3);
  });

  test('the start is the 90 % point', () => {
    expect(measureOne(transmit({ leadS: 0.0371 }).capture).start?.timeS).toBeCloseTo(1000.0371, 4);
  });

  test('a plan can move the gates', () => {
    const { capture } = transmit({ offsetHz: 5000, wanderRad: (t) => Math.PI * 10 * t * t });
    const { values } = measureOne(capture, {
      method: { s1DelayS: 0.05, s1LengthS: 0.06, s2FirstBit: 41, gateBits: 20 },
    });
    // At 10 Hz/s, the mean over a gate is the frequency at its middle.
    expect(values.frequency).toBeCloseTo(406_055_000 + 0.8, 2);
    expect(values.frequencyS2).toBeCloseTo(406_055_000 + 2.85, 2);
    expect(values.frequencyS3).toBeCloseTo(406_055_000 + 3.35, 2);
  });
});

describe('the spurious margin', () => {
  test.each<[string, Partial<Beacon>]>([
    ['fast edges', { riseS: 40e-6, fallS: 40e-6, positiveRad: 1.4, bitRate: 403, bits: messageBits(112) }],
    ['slow edges', { riseS: 240e-6, fallS: 240e-6, shape: 'linear', bits: messageBits(112) }],
  ])('agrees with a sliding window: %s', (_, changes) => {
    const { capture, truth, beacon } = transmit(changes);
    expectAccurate(measureOne(capture), {
      spuriousMargin: slowMargin(capture, truth.frequency!, beacon.amplitude),
    });
  });

  test.each([
    ['far off', 61_013, -37, -3],
    ['at the centre of the capture', 19_000, -30, -5],
    ['where the image would be', 38_000, -36, -4],
    ['just beyond a step of the mask', -24_020, -30, -10],
  ])('is set by a spur %s', (_, offsetHz, dbc, spuriousMargin) => {
    expectAccurate(measureOne(transmit({ spurs: [{ offsetHz, dbc }] }).capture), { spuriousMargin });
  });

  test('leaves out a spur below 406.0 MHz', () => {
    const { capture } = transmit({ spurs: [{ offsetHz: -33e3, dbc: -20 }] });
    expect(measureOne(capture).values.spuriousMargin).toBeGreaterThan(5);
  });
});

describe('a grossly bad beacon gives values that fail', () => {
  test('no modulation', () => {
    const burst = measureOne(transmit({ positiveRad: 1e-9, negativeRad: -1e-9 }).capture);
    expect(burst.values).toMatchObject({ phasePositive: 0, phaseNegative: 0, messageDuration: 0 });
    expect(burst.values.carrierDuration).toBeCloseTo(0.5204, 4);
    expect(burst).toMatchObject({ bits: null, bitsDoubt: 'The burst carries no modulation.' });
  });

  test.each([40, 100, 130, 170])('a message of %i bits', (length) => {
    const { capture, truth, bits } = transmit({ bits: messageBits(length) });
    const burst = measureOne(capture);
    expectHonest(burst, truth);
    expect(burst.values.messageDuration).toBeCloseTo(length / 400, 4);
    expect(burst.bits).toBe(length < 112 ? null : bits.slice(0, length < 144 ? 112 : 144));
  });

  test('a carrier that is still on when the capture ends', () => {
    const { capture } = transmit({ tailS: 0.3, trailS: -0.01 });
    const burst = measureOne(capture);
    expect(burst.values.burstDuration).toBeGreaterThan(0.8);
    expect(burst.bounds.burstDuration?.truth).toBe('at-least');
    expect(burst.values.messageDuration).toBeCloseTo(0.36, 4);
  });

  test('leakage at a fifth of the power', () => {
    const { capture, truth } = transmit({ leakageDbc: -7 });
    expectAccurate(measureOne(capture), { preBurstPower: truth.preBurstPower });
  });

  test('steps with no rise time', () => {
    const burst = measureOne(transmit({ riseS: 1e-7, fallS: 1e-7 }).capture);
    expect(burst.values.modulationRiseTime).toBeLessThan(2 / 160e3);
    expect(burst.bounds.modulationRiseTime?.truth).toBe('at-most');
  });
});

test('each quantity has a value and its noise, or a reason; and other bursts do not change it', () => {
  const { capture } = transmit({ snrDb: 10 });
  const first = measureOne(capture);
  measureOne(transmit({ rateHz: 250e3 }).capture);
  expect(JSON.stringify(measureOne(capture))).toBe(JSON.stringify(first));
  expect([...Object.keys(first.values), ...Object.keys(first.unmeasured)].sort()).toEqual(
    [...FIRST_GENERATION].sort(),
  );
  expect(Object.keys(first.noise)).toEqual(Object.keys(first.values));
});

test('the traces show the burst, also after another has been measured', () => {
  const burst = measureOne(transmit({ spurs: [{ offsetHz: 30e3, dbc: -33 }], positiveRad: 1.2 }).capture);
  measureOne(transmit({ amplitude: 0.1 }).capture);
  const { envelope, powerRise, phase, risingEdge, fallingEdge, spectrum, mask, frequency } = burst.traces();
  const at = (curve: typeof envelope, x: number) => curve!.y[curve!.x.findIndex((each) => each >= x)];
  expect(at(envelope, 0.3)).toBeCloseTo(0, 1);
  expect(at(envelope, -0.01)).toBeCloseTo(-55, -1);
  expect(at(powerRise, 0)).toBeCloseTo(0.9, 1);
  expect([0.159, 0.1606, 0.1619].map((x) => at(phase, x))).toEqual(
    [0, 1.2, -1.1].map((rad) => expect.closeTo(rad, 1)),
  );
  expect([at(risingEdge, 3e-4), at(fallingEdge, 3e-4)]).toEqual([
    expect.closeTo(1.2, 2),
    expect.closeTo(-1.1, 2),
  ]);
  expect(Math.max(...spectrum!.y.filter((_, i) => spectrum!.x[i] > 25e3))).toBeCloseTo(-33, 0);
  expect(Math.max(...spectrum!.y)).toBeCloseTo(0, 1);
  expect(new Set(mask!.y)).toEqual(new Set([0, -20, -30, -35, -40]));
  expect(Math.max(...frequency!.y.map(Math.abs))).toBeLessThan(0.1);
});
