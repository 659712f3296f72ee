import { exactDecimals, fixed } from '../numbers.js';

export type Range = [low: number, high: number];

export interface Ticks {
  range: Range;
  values: number[];
  labels: string[];
}

/** Of the finite values; null if there are none. */
export function extent(...lists: number[][]): Range | null {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return low <= high ? [low, high] : null;
}

/** With air at both ends; a single value gets a range around it. */
export function padded([low, high]: Range, share: number): Range {
  const flat = high - low <= Math.abs(high) * 1e-12;
  const air = flat ? Math.abs(high) * 0.05 || 1 : (high - low) * share;
  return [low - air, high + air];
}

/** At most about `count` ticks within the range, 1, 2 or 5 times a power of ten apart. */
export function ticksOf(range: Range, count: number, givenStep?: number): Ticks {
  const rough = (range[1] - range[0]) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = givenStep ?? power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(range[0] / step - 1e-9);
  const length = Math.floor(range[1] / step + 1e-9) - first + 1;
  const values = Array.from({ length }, (_, index) => (first + index) * step);
  return { range, values, labels: values.map((value) => fixed(value, exactDecimals(step))) };
}
