import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../instruments/simulator/random.js';
import { capability, controlChart, histogram } from './statistics.js';

const series = (count: number, value: (index: number) => number) =>
  Float64Array.from({ length: count }, (_, index) => value(index));

function normal(seed: number) {
  const random = new Random(seed, 'statistics');
  return () => Math.sqrt(-2 * Math.log(random.between(1e-12, 1))) * Math.cos(random.between(0, 2 * Math.PI));
}

// 9 and 11 by turns: the mean is 10, each moving range 2, and so sigma is 2 / 1.128.
const ALTERNATING = series(20, (index) => (index % 2 ? 11 : 9));

test.each([
  [{ min: 4, max: 13 }, 3],
  [{ min: 4 }, 6],
  [{ max: 19 }, 9],
  [{ max: 7 }, -3],
])('Cpk and Ppk against %o', (limit, room) => {
  const { cpk, ppk } = capability(ALTERNATING, limit);
  expect(cpk).toBeCloseTo(room / (3 * (2 / 1.1284)), 3);
  expect(ppk).toBeCloseTo(room / (3 * Math.sqrt(20 / 19)), 9);
});

test('there is no Cpk without a limit, a spread or enough values', () => {
  expect(capability(ALTERNATING, null).cpk).toBeNull();
  expect(
    capability(
      series(50, () => 0.1),
      { max: 1 },
    ),
  ).toMatchObject({ cpk: null, ppk: null });
  expect(capability(ALTERNATING.subarray(1), { max: 19 }).cpk).toBeNull();
  expect(
    capability(
      series(1, () => 5),
      { max: 19 },
    ),
  ).toEqual({ mean: 5, deviation: null, cpk: null, ppk: null });
});

test('a histogram accounts for every value', () => {
  const values = fc.float64Array({ minLength: 1, min: -1e9, max: 1e9, noNaN: true });
  fc.assert(
    fc.property(values, (drawn) => {
      const { counts, outside } = histogram(drawn, null);
      expect(counts.reduce((sum, count) => sum + count, outside)).toBe(drawn.length);
    }),
    { seed: 406 },
  );
});

test('a wild value is left off the histogram', () => {
  expect(histogram(Float64Array.of(36, 37, 37, 38, 38, -50), { min: 35, max: 39 })).toEqual({
    from: 36,
    width: 0.4,
    counts: [1, 0, 2, 0, 2],
    outside: 1,
  });
});

test('control limits lie three deviations out, whatever faulty units there are', () => {
  const draw = normal(1);
  const { limits, points, drift } = controlChart(
    series(20_000, (index) => (index % 500 === 499 ? 20 : 37 + 0.2 * draw())),
  );
  expect(limits!.min).toBeCloseTo(36.4, 1);
  expect(limits!.max).toBeCloseTo(37.6, 1);
  expect([points.at(-1)?.flag, drift]).toEqual(['outlier', null]);
});

test('a shift of two deviations is flagged within 20 units, and a steady line seldom', () => {
  const drifts = (shift: number) =>
    Array.from({ length: 200 }, (_, seed) => {
      const draw = normal(seed);
      return controlChart(series(320, (index) => draw() + (index >= 300 ? shift : 0))).drift;
    });
  expect(drifts(2).filter((drift) => drift === 'up').length).toBeGreaterThan(190);
  expect(drifts(-2).filter((drift) => drift === 'down').length).toBeGreaterThan(190);
  expect(drifts(0).filter((drift) => drift !== null).length).toBeLessThan(3);
});
