import type { Curve } from '../../src/measure/measurement.js';
import { extent, type Range } from '../layout/axis.js';
import type { Chart, Series } from '../layout/chart.js';

const CIRCLE_STEPS = 72;

/** Each symbol's distance from the mean of its rail, in per cent of the length of an ideal symbol. */
function railErrors(rail: number[]): number[] {
  const level = rail.reduce((sum, value) => sum + Math.abs(value), 0) / rail.length;
  return rail.map((value) => (100 * (value / level - Math.sign(value))) / Math.SQRT2);
}

function circle(radius: number): Series {
  const angles = Array.from({ length: CIRCLE_STEPS + 1 }, (_, step) => (2 * Math.PI * step) / CIRCLE_STEPS);
  const [x, y] = [Math.cos, Math.sin].map((part) => angles.map((angle) => radius * part(angle)));
  return { x, y, stroke: 'limit', label: 'Limit of their RMS' };
}

/** The scatter that is too small to see in the constellation. */
export function errorVectorChart({ x, y }: Curve, limitPercent: number | undefined): Chart {
  const errors: Series = { x: railErrors(x), y: railErrors(y), stroke: 'dots' };
  const reach = 1.15 * Math.max(limitPercent ?? 0, ...(extent(errors.x, errors.y) ?? [1]).map(Math.abs));
  const range: Range = [-reach, reach];
  return {
    x: { label: 'I (%)', range },
    y: { label: 'Q (%)', range },
    series: limitPercent === undefined ? [errors] : [errors, circle(limitPercent)],
    square: true,
  };
}
