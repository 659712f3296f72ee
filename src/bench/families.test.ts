import { describe, expect, test } from 'vitest';
import type { SimulatorOptions } from '../../instruments/simulator/index.js';
import type { BurstQuantity } from '../measure/measurement.js';
import type { BenchConfig } from './config.js';
import { stabilityOfCycles } from './gate-series.js';
import { simulatedBench } from './testing/simulated.js';

const ENVELOPE: BurstQuantity[] = ['power', 'burstDuration', 'frequency'];
const WITH_IQ: BurstQuantity[] = [
  ...ENVELOPE,
  'powerRiseTime',
  'carrierDuration',
  'bitRate',
  'phasePositive',
  'frequencyS2',
];
const withoutIq = (config: BenchConfig) => void (config.instruments.analyzer!.iq = false);

/** Two bursts must lie within three standard uncertainties of what the beacon sent. */
async function expectTruth(options: SimulatorOptions, ids: BurstQuantity[], edit?: typeof withoutIq) {
  const { bench, next, gaps } = await simulatedBench(options, edit);
  const { levelDb, pathLossDb, referenceAccuracy, phaseRad } = bench.setup.uncertainty;
  const bursts = [await next(), await next()];
  for (const { values, noise, truth, benchFault } of bursts) {
    expect(benchFault).toBeNull();
    for (const id of ids) {
      const ofBench =
        { power: Math.hypot(levelDb!, pathLossDb!), phasePositive: phaseRad }[id as string] ??
        referenceAccuracy! * values[id]!;
      expect(Math.abs(values[id]! - truth.values[id]!), id).toBeLessThan(3 * Math.hypot(noise[id]!, ofBench));
    }
  }
  const [first, second] = bursts.map(({ start, truth }) => ({
    errorS: start!.timeS - truth.timeS,
    ...start!,
  }));
  expect(Math.abs(second.errorS - first.errorS)).toBeLessThan(
    3 * Math.hypot(first.uncertaintyS!, second.uncertaintyS!),
  );
  expect(gaps).toEqual([]);
  return bursts[1];
}

describe('one beacon gives its true values', () => {
  test.each([
    ['N9020A', '53230A', 'socket'],
    ['N9020A', 'CNT-90', 'hislip'],
    ['FSV', 'CNT-90', 'vxi11'],
    ['FSW', '53230A', 'hislip'],
    ['FPL', '53230A', 'socket'],
  ] as const)('by I/Q on %s and %s over %s', async (analyzer, counter, transport) => {
    const burst = await expectTruth({ instruments: { analyzer, counter }, transport }, WITH_IQ);
    expect(burst.bits).toBe(burst.truth.bits);
    expect(burst.unmeasured).toEqual({});
    expect(burst.crossChecks).toEqual([
      expect.objectContaining({ quantity: 'frequency', difference: expect.closeTo(0, 0) }),
    ]);
    expect(burst.start!.uncertaintyS! < 0.001).toBe(counter === 'CNT-90');
  });

  test.each([
    ['N9020A', '53230A', 'vxi11'],
    ['FSV', '53230A', 'socket'],
    ['SSA3032X', 'CNT-90', 'socket'],
    ['DSA815', '53230A', 'vxi11'],
  ] as const)('by zero span on %s and %s over %s', async (analyzer, counter, transport) => {
    const burst = await expectTruth({ instruments: { analyzer, counter }, transport }, ENVELOPE, withoutIq);
    expect(burst.unmeasured.bitRate).toMatch(/needs an analyzer with I\/Q/);
    expect(burst).toMatchObject({ bits: null, bitsDoubt: expect.stringMatching(/I\/Q/) });
  });

  test('on a counter and a power sensor alone', async () => {
    const burst = await expectTruth({ instruments: { analyzer: null, powerSensor: 'NRP18SN' } }, [
      'frequency',
    ]);
    expect(burst.values.power).toBeCloseTo(burst.truth.values.power!, 0.7);
    expect(burst.unmeasured.burstDuration).toMatch(/needs an analyzer/);
  });

  test("with a power sensor, whose value is held against the analyzer's", async () => {
    const burst = await expectTruth({ instruments: { powerSensor: 'NRP18SN' } }, ['power']);
    const check = burst.crossChecks!.find(({ quantity }) => quantity === 'power')!;
    expect(check.value - check.difference).toBeCloseTo(burst.values.power!, 9);
  });

  test('of the second generation, with the counter left out', async () => {
    const { next } = await simulatedBench({ generation: 2 });
    const burst = await next();
    expect(burst).toMatchObject({ generation: 2, bits: burst.truth.bits, unmeasured: {}, benchFault: null });
    expect(burst.bounds.outOfBandPower).toBeUndefined();
    expect(burst.crossChecks).toBeUndefined();
  });
});

describe('without I/Q', () => {
  test('a second-generation burst shows its timing, and the rest names what is missing', async () => {
    const burst = await (await simulatedBench({ generation: 2 }, withoutIq)).next();
    expect(burst.generation).toBe(2);
    expect(Object.keys(burst.values).sort()).toEqual(['burstDuration', 'powerRiseTime']);
    expect(burst.values.burstDuration).toBeCloseTo(burst.truth.values.burstDuration!, 3);
    expect(burst.unmeasured.chipRate).toMatch(/I\/Q/);
  });

  test("max hold finds a spur, and the counter's gates bound short-term stability", async () => {
    // A spur 1 dB over the mask, and a chirp that makes 1.5 ppb.
    const faults = ['spuriousMargin@ambient=-1', 'shortTermStability@ambient=1.5'];
    const { bench, next } = await simulatedBench({ faults }, withoutIq);
    const { burst } = (await bench.holdSpectrum())!;
    expect(burst.values.spuriousMargin).toBeCloseTo(-1, 0.3);
    expect(burst.bounds.shortTermStability?.truth).toBe('at-most');
    expect(burst.values.shortTermStability).toBeGreaterThan(1.45);
    expect(burst.values.shortTermStability).toBeLessThan(2);
    expect((await next()).values.burstDuration).toBeCloseTo(0.52, 2);
  });

  test('the error from the phase at the ends of a gate is taken out, and a chirp is not', () => {
    const cycle = [3.5, 1, -3.5, 1].map((offsetHz) => 406e6 + offsetHz);
    expect(stabilityOfCycles([...cycle, ...cycle])).toBeCloseTo(1e9 / 406e6 / Math.SQRT2, 4);
  });

  test('a bench with I/Q holds no spectrum', async () => {
    expect(await (await simulatedBench()).bench.holdSpectrum()).toBeNull();
  });
});
