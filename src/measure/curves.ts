import type { Curve } from './measurement.js';

const PLOT_POINTS = 2000;

/** `valueAt` at even steps from `from` to `to`. */
export function sampleCurve(from: number, to: number, step: number, valueAt: (x: number) => number): Curve {
  const x = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  return { x, y: x.map(valueAt) };
}

/** Keeps the lowest and the highest point of each stretch, so that no peak is lost. */
export function thin(curve: Curve): Curve {
  const { x, y } = curve;
  if (x.length <= PLOT_POINTS) return curve;
  const stretch = Math.ceil((2 * x.length) / PLOT_POINTS);
  const kept: number[] = [];
  for (let from = 0; from < x.length; from += stretch) {
    let lowest = from;
    let highest = from;
    for (let i = from; i < Math.min(x.length, from + stretch); i++) {
      if (y[i] < y[lowest]) lowest = i;
      if (y[i] > y[highest]) highest = i;
    }
    kept.push(...new Set([Math.min(lowest, highest), Math.max(lowest, highest)]));
  }
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

/** Decibels for a plot, where silence must stay finite. */
export function plotDecibels(powerRatio: number): number {
  return 10 * Math.log10(Math.max(powerRatio, 1e-12));
}
