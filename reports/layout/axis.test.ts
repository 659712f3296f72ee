import { expect, it } from 'vitest';
import { extent, padded, ticksOf } from './axis.js';

it('puts ticks on round values, with equal decimals', () => {
  expect(ticksOf([-1.3, 1.3], 6).labels).toEqual(['−1.0', '−0.5', '0.0', '0.5', '1.0']);
  expect(ticksOf([120.01, 120.075], 4).labels).toEqual(['120.02', '120.04', '120.06']);
});

it('gives a constant curve a range, and leaves out what is no number', () => {
  expect(padded(extent([20, NaN, 20], [Infinity])!, 0.1)).toEqual([19, 21]);
  expect(extent([NaN])).toBeNull();
});
