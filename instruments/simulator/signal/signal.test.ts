import { describe, expect, test } from 'vitest';
import { fft } from '../../../src/dsp/fft.js';
import { mean } from '../../../src/dsp/statistics.js';
import { rig } from '../testing/rig.js';
import { biphase } from './biphase.js';
import { type Emission, meanFrequencyHz, render } from './emission.js';
import { addNoise } from './noise.js';
import { CHIP_SHAPES, spreadingCode } from './oqpsk.js';

const phasesOf = (samples: Float32Array) =>
  Array.from({ length: samples.length / 2 }, (_, index) =>
    Math.atan2(samples[2 * index + 1], samples[2 * index]),
  );
const powersOf = (samples: Float32Array) =>
  Array.from(
    { length: samples.length / 2 },
    (_, index) => samples[2 * index] ** 2 + samples[2 * index + 1] ** 2,
  );

/** The indices at which the values pass a level. */
const crossings = (values: number[], level: number) =>
  values.flatMap((value, index) => {
    const before = values[index - 1];
    return index > 0 && before < level !== value < level ? [index - (value - level) / (value - before)] : [];
  });

function sampled(emission: Emission, fromS: number, count: number, rateHz: number, offsetHz = 0) {
  const samples = new Float32Array(2 * count);
  const centerHz = emission.carrier.frequencyHz - offsetHz;
  render(emission, samples, { firstS: emission.startS + fromS, rateHz, centerHz, magnitude: 1 });
  return samples;
}

describe('first generation', () => {
  test('lopsided modulation shows the figures that it was given', () => {
    const shape = {
      carrierDuration: 0.001,
      bitRate: 400,
      phasePositive: 1.18,
      phaseNegative: -1.02,
      modulationSense: 1,
      modulationRiseTime: 240e-6,
      modulationFallTime: 70e-6,
      modulationSymmetry: 0.047,
    };
    const samples = new Float32Array(2 * 9000);
    biphase('111', shape).write(samples, 0, 1e-6);
    const phases = phasesOf(samples);
    const microsecondsAt = (rad: number) => crossings(phases, rad);

    expect(microsecondsAt(1.18 / 2)[0]).toBeCloseTo(1000, 1);
    expect([phases[1600], phases[2900]]).toEqual([expect.closeTo(1.18, 5), expect.closeTo(-1.02, 5)]);
    const [high, low] = [microsecondsAt(0.9 * 1.18), microsecondsAt(0.9 * -1.02)];
    expect(low[0] - high[1]).toBeCloseTo(70, 1);
    expect(high[2] - low[1]).toBeCloseTo(240, 1);
    const [above, below] = [microsecondsAt(0.118), microsecondsAt(-0.102)];
    const [tau1, tau2] = [above[3] - above[2], below[1] - below[0]];
    expect((tau1 - tau2) / (tau1 + tau2)).toBeCloseTo(0.047, 4);
  });

  test('the envelope shows the true rise time and duration', () => {
    const [{ emission, values }] = rig({ faults: ['powerRiseTime'] }).next();
    const powers = powersOf(sampled(emission, -0.01, 54_000, 1e5));
    const [tenth, ninth] = [crossings(powers, 0.1), crossings(powers, 0.9)];
    expect(ninth[0]).toBeCloseTo(1000, 2);
    expect((ninth[0] - tenth[0]) / 1e5).toBeCloseTo(0.0051, 7);
    expect((ninth[1] - ninth[0]) / 1e5).toBeCloseTo(values.burstDuration, 7);
  });

  test('the turning phasor keeps to the drifting carrier', () => {
    const [{ emission }] = rig({ faults: ['shortTermStability'] }).next();
    const phases = phasesOf(sampled(emission, 0, 30_001, 2e5, 19_000));
    const cycles = 19_000 * 0.15 + (emission.carrier.driftHzPerS * 0.15 ** 2) / 2;
    expect(Math.sin((phases[30_000] - 2 * Math.PI * cycles) / 2)).toBeCloseTo(0, 5);
  });

  test('a gate of whole bits leaves the modulation out, and one of half a bit more does not', () => {
    const [{ emission, values }] = rig().next();
    const bitS = 1 / values.bitRate;
    const openS = values.carrierDuration + bitS / 4;
    const excessHz = (bits: number) =>
      meanFrequencyHz(emission, openS, openS + bits * bitS) -
      (emission.carrier.frequencyHz + emission.carrier.driftHzPerS * (openS + (bits * bitS) / 2));
    expect(excessHz(10)).toBeCloseTo(0, 4);
    expect(excessHz(10.5)).toBeCloseTo(
      (values.phaseNegative - values.phasePositive) / (2 * Math.PI * 10.5 * bitS),
      3,
    );
  });
});

describe('second generation', () => {
  test.each([
    [false, 0, '80000108421284A1'],
    [false, 1, '3F8358BAD030F231'],
    [true, 0, '0F934A4D4CF3028D'],
    [true, 1, '14973DC716CDE124'],
  ] as const)(
    'the code of self-test %s, component %i starts as C/S T.018 Table 2.2 says',
    (selfTest, component, hex) => {
      const bits = Array.from(spreadingCode(selfTest, component).subarray(0, 64), (level) =>
        level < 0 ? 1 : 0,
      );
      expect(BigInt(`0b${bits.join('')}`)).toBe(BigInt(`0x${hex}`));
    },
  );

  test.each(CHIP_SHAPES)('%s chips have the stated power, and despread to the message', (chipShape) => {
    const [{ emission, bits, values }] = rig({ generation: 2, beacon: { chipShape } }).next();
    const samples = new Float32Array(2 * 4 * 38_400);
    emission.modulation.write(samples, emission.envelope.onsetS, 1 / (4 * values.chipRate));
    expect(mean(powersOf(samples))).toBeCloseTo(1, 2);
    const codes = [spreadingCode(false, 0), spreadingCode(false, 1)];
    const despread = Array.from({ length: 300 }, (_, bit) => {
      const component = bit % 2;
      let sum = 0;
      for (let chip = 256 * (bit >> 1); chip < 256 * (bit >> 1) + 255; chip++) {
        sum += codes[component][chip] * samples[2 * (4 * chip + 2 + 2 * component) + component];
      }
      return sum < 0 ? 1 : 0;
    });
    expect(despread.join('')).toBe('0'.repeat(50) + bits);
  });

  test.each([
    ['outOfBandPower:inside', 0.85],
    ['outOfBandPower', 1.15],
  ])('%s puts %f percent beyond ±50 kHz', (fault, percent) => {
    const [{ emission }] = rig({ generation: 2, faults: [fault] }).next();
    const size = 2 ** 19;
    const powers = powersOf(fft(sampled(emission, 0, size, size)));
    expect(
      (100 * mean(powers.slice(50_000, -50_000)) * (size - 100_000)) / (mean(powers) * size),
    ).toBeCloseTo(percent, 1);
  });
});

test('noise has the stated power, and no sample depends on the one before', () => {
  const samples = new Float32Array(400_000);
  addNoise(samples, 2, 406);
  expect(mean(powersOf(samples))).toBeCloseTo(2, 1);
  for (const lag of [1, 2, 3]) {
    expect(Math.abs(mean(samples.subarray(lag).map((value, index) => value * samples[index])))).toBeLessThan(
      0.01,
    );
  }
});
