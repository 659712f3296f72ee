import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fft, fftSize, inverseFft, strongestLine } from './fft.js';
import { decimate, lowPassTaps, shiftFrequency } from './filters.js';
import { fitLine, leastSquares, powersOf } from './least-squares.js';
import { RunningSum } from './running-sum.js';
import { median, quantile, robustDeviation, standardDeviation, strongestRun } from './statistics.js';

function tone(frequency: number, count: number) {
  return Float32Array.from({ length: 2 * count }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)(2 * Math.PI * frequency * (i >> 1)),
  );
}

function largestDifference(a: Float32Array, b: Float32Array) {
  return a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

describe('fft', () => {
  test('puts a tone in its bin at every size that fftSize gives, and comes back', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 5000 }),
      fc.integer({ min: -31, max: 31 }),
      (points, bin) => {
        const size = fftSize(points);
        const spectrum = fft(tone(bin / size, size));
        expect(size).toBeGreaterThanOrEqual(points);
        expect(spectrum[2 * ((bin + size) % size)] / size).toBeCloseTo(1, 5);
        const back = inverseFft(spectrum).map((value) => value / size);
        expect(largestDifference(back, tone(bin / size, size))).toBeLessThan(1e-5);
      },
    );
    fc.assert(property, { seed: 406, numRuns: 30 });
  });

  test('pads with zeros, and finds a line between the bins', () => {
    const line = strongestLine(fft(tone(-0.1234, 500), new Float32Array(2 * 2048)));
    expect(line.frequency).toBeCloseTo(-0.1234, 4);
  });

  test.each([100, 16 * 7])('refuses %i points, and goes on working', (size) => {
    expect(() => fft(new Float32Array(2 * size))).toThrow(RangeError);
    expect(fft(tone(0, 64))[0]).toBeCloseTo(64);
  });
});

describe('filters', () => {
  test('a shift adds to the frequency', () => {
    expect(largestDifference(shiftFrequency(tone(0.1, 9000), -0.33), tone(-0.23, 9000))).toBeLessThan(1e-6);
  });

  test('decimation keeps the pass band in time, and stops what would alias', () => {
    const taps = lowPassTaps(0.08, 0.125);
    const inner = (samples: Float32Array) => samples.subarray(100, -100);
    expect(
      largestDifference(inner(decimate(tone(0.07, 2000), taps, 4)), inner(tone(0.28, 500))),
    ).toBeLessThan(2e-4);
    expect(Math.max(...inner(decimate(tone(0.13, 2000), taps, 4)))).toBeLessThan(1e-4);
  });
});

describe('fits', () => {
  test('least squares finds a cubic', () => {
    const x = [-2, -1, 0, 1, 2, 3];
    const fit = leastSquares(
      x.map((at) => powersOf(at, 3)),
      x.map((at) => 4 - at + 0.5 * at ** 3),
    );
    expect(fit?.coefficients).toEqual([4, -1, 0, 0.5].map((value) => expect.closeTo(value, 9)));
  });

  test('the fit of a constant has the deviation and sensitivity of a mean', () => {
    const fit = leastSquares([[1], [1], [1], [1]], [1, 2, 3, 6]);
    expect(fit).toMatchObject({ coefficients: [3], sensitivities: [0.5], deviation: Math.sqrt(14 / 3) });
  });

  test('terms that cannot be told apart give no fit', () => {
    expect(
      leastSquares(
        [1, 2, 3].map((x) => [x, 2 * x]),
        [1, 2, 3],
      ),
    ).toBeNull();
  });

  test('a line keeps its precision far from zero', () => {
    expect(fitLine([1e9, 1e9 + 1, 1e9 + 2], [4e8, 4e8 + 0.25, 4e8 + 0.5]).slope).toBe(0.25);
  });
});

describe('statistics', () => {
  test('quantiles are those of the sorted values', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 2, maxLength: 60, size: 'max' }),
      fc.nat(),
      (values, pick) => {
        const rank = pick % values.length;
        expect(quantile(values, rank / (values.length - 1))).toBeCloseTo(
          values.toSorted((a, b) => a - b)[rank],
          9,
        );
      },
    );
    fc.assert(property, { seed: 406 });
    expect([median([9, 1, 2, 4]), median([])]).toEqual([3, NaN]);
  });

  test('an outlier moves the standard deviation, but not the robust one', () => {
    expect(standardDeviation([1, 2, 3])).toBe(1);
    expect(robustDeviation([1, 2, 3, 4, 1000])).toBeCloseTo(1.4826);
  });

  test('the strongest run bridges a dip', () => {
    expect(strongestRun([1, 0, 0, 1, 1, 0, 1, 1, 0], 0.5)).toEqual({ from: 3, to: 8 });
  });

  test('a running sum takes parts of samples, and stops at the ends', () => {
    const sums = RunningSum.of([0, 10, 20, 30], 2);
    expect([sums.mean(0.25, 0.75), sums.mean(0.5, 1), sums.mean(-9, 9), sums.mean(5, 6)]).toEqual(
      [10, 15, 15, 0].map((value) => expect.closeTo(value, 4)),
    );
  });
});
