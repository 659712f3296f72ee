import { describe, expect, test } from 'vitest';
import { seeded } from '../testing/random.js';
import { type Settings, transmit } from './testing/beacon.js';
import { expectTrue, measureOne } from './testing/checks.js';

function measureSent(settings: Partial<Settings>) {
  const sent = transmit(settings);
  return { ...sent, burst: measureOne(sent.capture) };
}

test.each<[string, Partial<Settings>]>([
  ['a good beacon', {}],
  ['root-raised-cosine chips, self-test', { shape: 'rrc', selfTest: true, rateHz: 160e3, riseS: 0.45e-3 }],
  ['a receiver tuned aside', { centreHz: 406.01e6, frequencyHz: 406.06e6, iqAmplitudeRatio: 1.3 }],
  ['five samples a chip, without a filter', { rateHz: 192e3, chipRate: 38_400, iqAmplitudeRatio: 0.9 }],
  ['drift of carrier and chip clock', { driftHzPerS: -25, chipRate: 38_399.1, chipRateVariation: 1.5 }],
  ['a chip rate 1000 ppm high', { chipRate: 38_438.4, lengthS: 0.999 }],
  ['no offset between I and Q', { iqOffset: 0, iqAmplitudeRatio: 0.5 }],
  ['Q leading', { iqOffset: -0.47 }],
  ['slow edges and a long burst', { shape: 'rrc', rateHz: 160e3, riseS: 2e-3, fallS: 0.7e-3, lengthS: 1.05 }],
  [
    'wrong preamble bits and chips',
    { preamble: '0110'.padEnd(49, '0') + '1', wrongChips: [[20, 9000], [38_380]] },
  ],
  ['a preamble that is mostly wrong', { preamble: '01'.repeat(25) }],
])('%s is measured within the accuracy', (_, settings) => {
  const { burst, truth, bits, startS } = measureSent(settings);
  expectTrue(burst, truth);
  expect(burst).toMatchObject({ bits, bitsDoubt: null, selfTest: settings.selfTest ?? false });
  expect(Math.abs(burst.start!.timeS - startS)).toBeLessThan(50e-6);
});

test.each<Partial<Settings>>([
  { shape: 'square', rateHz: 307.2e3, chipRate: 38_400.9 },
  { shape: 'half-sine', rateHz: 100e3, oversampling: 3, frequencyHz: 406.04e6 },
  { shape: 'rrc', rateHz: 100e3, frequencyHz: 406.06e6 },
])('$shape chips at $rateHz S/s give the message, and values within their noise', (settings) => {
  const { burst, truth, bits } = measureSent(settings);
  expect(burst.bits).toBe(bits);
  expect(Object.keys(burst.values)).toEqual(
    expect.arrayContaining(['frequency', 'chipRate', 'spreadingCode']),
  );
  expectTrue(burst, truth, { strict: false });
});

test('a wrong bit is given as it was sent', () => {
  const { bits } = transmit({ rateHz: 1e3 });
  const wrong = `${bits.slice(0, 99)}${1 - Number(bits[99])}${bits.slice(100)}`;
  expect(measureSent({ bits: wrong, rateHz: 160e3 }).burst).toMatchObject({ bits: wrong, bitsDoubt: null });
});

test('a wobble of the carrier counts as instability, and one of the gain as error vectors', () => {
  const { burst } = measureSent({
    phaseAt: (timeS) => 2 * Math.sin(2 * Math.PI * timeS),
    gainAt: (timeS) => 1 + 0.04 * Math.cos(2 * Math.PI * 4 * timeS),
  });
  // The frequency is 2 cos 2πt Hz, and changes most in the 60° about a zero: by 2 Hz.
  expectTrue(burst, { shortTermStability: 2 / 0.40605, evm: 4 / Math.SQRT2 });
});

describe('the spectrum', () => {
  test.each([
    [5e3, -12, -8],
    [-45e3, -25, -12.5],
    [70e3, -30, -10],
  ])('a spur at %d Hz of %d dBc leaves %d dB', (offsetHz, dbc, margin) => {
    const { burst } = measureSent({ spur: { offsetHz, dbc }, shape: 'rrc', rateHz: 230e3 });
    // The mask is held against all the power, the spur's included.
    const total = 1 + 10 ** (dbc / 10);
    const outside = Math.abs(offsetHz) > 50e3 ? (100 * (total - 1)) / total : 0;
    expectTrue(burst, { spuriousMargin: margin + 10 * Math.log10(total), outOfBandPower: outside });
  });

  test.each([
    ['half-sine', (f: number) => ((16 / Math.PI ** 2) * (Math.cos(Math.PI * f) / (1 - 4 * f * f)) ** 2) / 2],
    ['square', (f: number) => (Math.sin(Math.PI * f) / (Math.PI * f)) ** 2],
  ] as const)('%s chips have the power outside the band that their spectrum gives', (shape, density) => {
    const rateHz = 500e3;
    // Sampling folds what lies near multiples of the rate into the band.
    let inside = 0;
    for (let image = -200; image <= 200; image++) {
      for (let hz = -49_950; hz < 50e3; hz += 100)
        inside += (density((hz + image * rateHz) / 38_400) * 100) / 38_400;
    }
    const { burst } = measureSent({ shape, rateHz });
    expectTrue(burst, { outOfBandPower: 100 * (1 - inside) });
  });

  test('a narrow capture gives bounds at most', () => {
    const { burst } = measureSent({ rateHz: 110e3 });
    expect(burst.bounds.spuriousMargin?.truth).toBe('at-most');
    expect(burst.unmeasured.outOfBandPower).toMatch(/250 kS\/s/);
    expect(burst.unmeasured.interBurstPower).toMatch(/does not cover/);
  });
});

describe('the level between bursts', () => {
  test('is measured where the beacon leaks', () => {
    expectTrue(measureSent({ leakDbm: -8, rateHz: 160e3 }).burst, { interBurstPower: -8 });
  });

  test('is bounded by the noise in 100 kHz, not by that of the whole capture', () => {
    const { burst } = measureSent({ snrDb: 50, rateHz: 400e3 });
    expect(burst.bounds.interBurstPower?.truth).toBe('at-most');
    expect(burst.values.interBurstPower).toBeGreaterThan(37 - 50);
    expect(burst.values.interBurstPower).toBeLessThan(37 - 50 + 2);
  });
});

describe('a grossly bad beacon is still measured', () => {
  test.each([
    ['one code', ['80000108421284A1', '1234567812345678']],
    ['both codes', ['9876543212345678', '1234567812345678']],
  ])('%s wrong', (_, firstChips) => {
    const { burst, truth } = measureSent({ firstChips, rateHz: 160e3 });
    expect(burst.values.spreadingCode).toBeGreaterThan(0);
    expect(burst.bits).toBeNull();
    expectTrue(burst, { power: truth.power, burstDuration: truth.burstDuration });
  });

  test('both codes wrong near the end, as when a counter overflows', () => {
    const random = seeded(1);
    const wrongChips = [0, 1].map(() =>
      Array.from({ length: 5632 }, (_, i) => 32_768 + i).filter(() => random() < 0.5),
    );
    const { burst, truth } = measureSent({ wrongChips, rateHz: 160e3 });
    // Against the bit that fits them best, somewhat under half of such chips are wrong.
    expect(burst.values.spreadingCode! / truth.spreadingCode!).toBeGreaterThan(0.9);
    expect(burst.values.spreadingCode).toBeLessThanOrEqual(truth.spreadingCode!);
  });

  test('a burst that ends early', () => {
    const { burst, truth } = measureSent({ lengthS: 0.7, rateHz: 160e3 });
    expectTrue(burst, { burstDuration: truth.burstDuration, chipRate: truth.chipRate, evm: 0 });
    expect(burst.bitsDoubt).toMatch(/part of the 38 400 chips/);
  });

  test('a transmitter that stays on', () => {
    const { burst, bits } = measureSent({ lengthS: 3, rateHz: 100e3 });
    expect(burst.bits).toBe(bits);
    expect(burst.bounds.burstDuration?.truth).toBe('at-least');
    expect(burst.values.burstDuration).toBeGreaterThan(2);
  });
});

test('the traces show the burst, also after other bursts have been measured', () => {
  const { burst, capture } = measureSent({ driftHzPerS: 10, chipRate: 38_400.5 });
  measureSent({ seed: 2, rateHz: 100e3 });
  const { constellation, chipTimingError, frequency, spectrum, mask, envelope, powerRise } = burst.traces();
  expect(constellation!.x).toHaveLength(150);
  for (const value of [...constellation!.x, ...constellation!.y]) expect(Math.abs(value)).toBeCloseTo(1, 1);
  expect(chipTimingError!.y.at(-1)).toBeCloseTo(0.5, 1);
  frequency!.x.forEach((timeS, i) => expect(frequency!.y[i]).toBeCloseTo(10 * (timeS - 0.5), 1));
  expect(mask!.y).toEqual([-40, -40, -35, -20, -20, -35, -40, -40]);
  // Half-sine chips put 8 / π² of their power a chip rate at the carrier: -26.8 dBc in 100 Hz, with scatter.
  expect(Math.abs(Math.max(...spectrum!.y) + 25.5)).toBeLessThan(1);
  expect(Math.min(...envelope!.y)).toBeLessThan(-45);
  expect(powerRise!.y.at(-1)).toBeCloseTo(1, 1);
  expect(measureOne(capture).values).toEqual(burst.values);
});
