import fc from 'fast-check';
import { expect, it } from 'vitest';
import { thin } from './thin.js';

it('keeps the ends, the extremes and the order within the number of points', () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 500, size: 'max' }), (y) => {
      const thinned = thin({ x: [...y.keys()], y }, 20);
      expect(thinned.x.length).toBeLessThanOrEqual(20);
      expect(thinned.x).toEqual(thinned.x.toSorted((a, b) => a - b));
      expect(thinned.y).toEqual(thinned.x.map((index) => y[index]));
      expect(thinned.x).toEqual(expect.arrayContaining([0, y.length - 1]));
      expect(thinned.y).toEqual(expect.arrayContaining([Math.min(...y), Math.max(...y)]));
    }),
    { seed: 406, numRuns: 100 },
  );
});
