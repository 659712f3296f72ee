import type { Curve } from '../../src/measure/measurement.js';

/** At most `maxPoints`, in their order: of each stretch the lowest and the highest, so that no peak is lost. */
export function thin(curve: Curve, maxPoints: number): Curve {
  const { x, y } = curve;
  if (y.length <= maxPoints) return curve;
  const stretch = Math.ceil(y.length / Math.floor(maxPoints / 2 - 1));
  const kept = new Set([0]);
  for (let first = 0; first < y.length; first += stretch) {
    let [lowest, highest] = [first, first];
    for (let index = first; index < Math.min(first + stretch, y.length); index++) {
      if (y[index] < y[lowest] || !Number.isFinite(y[lowest])) lowest = index;
      if (y[index] > y[highest] || !Number.isFinite(y[highest])) highest = index;
    }
    kept.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
  }
  const indices = [...kept.add(y.length - 1)];
  return { x: indices.map((index) => x[index]), y: indices.map((index) => y[index]) };
}
