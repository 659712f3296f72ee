import { leastSquares, powersOf } from '../../dsp/least-squares.js';
import { clamp } from '../../dsp/statistics.js';

/** The value and slope at `at` of a polynomial through the `count` points around it. `x` must ascend. */
export function localFit(
  x: readonly number[],
  y: readonly number[],
  at: number,
  count: number,
  degree: number,
): { value: number; slope: number } {
  const after = x.findIndex((each) => each >= at);
  const from = clamp((after < 0 ? x.length : after) - (count >> 1), 0, Math.max(0, x.length - count));
  const near = x.slice(from, from + count);
  // Beyond the points the curve goes on as a line.
  const centre = clamp(at, near[0], near[near.length - 1]);
  const span = near[near.length - 1] - near[0];
  const rows = near.map((each) => powersOf((each - centre) / span, degree));
  const [value, rise] = leastSquares(rows, y.slice(from, from + count))?.coefficients ?? [NaN, NaN];
  return { value: value + (rise / span) * (at - centre), slope: rise / span };
}
