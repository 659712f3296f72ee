import { expect, test } from 'vitest';
import { standardDeviation } from '../dsp/statistics.js';
import { mediumTermStability, nominalFrequency, periodStatistics, shortTermStability } from './series.js';
import { gaussian, seeded } from './testing/random.js';

const CARRIER_HZ = 406e6;
const HZ_PER_PPB = 0.406;
const EPOCH_S = 1.8e9;

test('the nominal frequency is the mean of S1', () => {
  const points = [1, 2, 3, 6].map((hz) => ({ s1: CARRIER_HZ + hz, noise: { s1: 0.2 } }));
  expect(nominalFrequency(points)).toEqual({ value: CARRIER_HZ + 3, noise: expect.closeTo(0.1, 9) });
});

test('short-term stability is the two-sample deviation of S2 and S3', () => {
  const points = [3, -4].map((ppb) => ({ s2: CARRIER_HZ, s3: CARRIER_HZ + ppb * HZ_PER_PPB }));
  expect(shortTermStability(points).value).toBeCloseTo(Math.sqrt((9 + 16) / 4), 5);
});

test('the slope is against true times, and the residual is divided by n', () => {
  // The residuals 1, -1, -1, 1 are symmetric about the middle, and so leave the slope alone.
  const points = [0, 48, 102, 150].map((timeS, i) => ({
    timeS: EPOCH_S + timeS,
    s2: CARRIER_HZ + HZ_PER_PPB * ((0.5 * timeS) / 60 + [1, -1, -1, 1][i]),
  }));
  const { meanSlope, residualVariation, centre } = mediumTermStability(points);
  expect(meanSlope.value).toBeCloseTo(0.5, 5);
  expect(residualVariation.value).toBeCloseTo(1, 5);
  expect(centre.timeS).toBe(EPOCH_S + 75);
});

test('the stated noise of the slope is its scatter', () => {
  const noise = gaussian(seeded(1));
  const slopes = Array.from({ length: 1000 }, () => {
    const points = Array.from({ length: 18 }, (_, i) => ({
      timeS: 50 * i,
      s2: CARRIER_HZ + 0.1 * noise(),
      noise: { s2: 0.1 },
    }));
    return mediumTermStability(points).meanSlope;
  });
  expect(standardDeviation(slopes.map((slope) => slope.value)) / slopes[0].noise).toBeCloseTo(1, 1);
});

test('periods run from start to start', () => {
  const { min, max, mean, deviation } = periodStatistics(
    [0, 48, 98, 150].map((timeS) => ({ timeS: EPOCH_S + timeS })),
  );
  expect([min, max, mean, deviation].map((estimate) => estimate.value)).toEqual([48, 52, 50, 2]);
});
