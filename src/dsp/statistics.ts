// Of no values, these functions give NaN.
import { scratch } from './scratch.js';

const copyBuffer = scratch(Float64Array);

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

export function rootMeanSquare(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return Math.sqrt(sum / values.length);
}

/** Of a sample: divided by n - 1. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values);
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return values.length < 2 ? NaN : Math.sqrt(sum / (values.length - 1));
}

/** The value that would stand at `rank` if the values were sorted (Hoare's selection). It reorders them. */
function select(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** The value that `share` of the values lie below, interpolated. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return NaN;
  const copy = copyBuffer(values.length);
  copy.set(values);
  const position = share * (copy.length - 1);
  const below = select(copy, Math.floor(position));
  const above = position % 1 === 0 ? below : select(copy, Math.ceil(position));
  return below === above ? below : below + (position % 1) * (above - below);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The standard deviation of normal values, from their median deviation, so that outliers do not count. */
export function robustDeviation(values: ArrayLike<number>): number {
  const centre = median(values);
  const deviations = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) deviations[i] = Math.abs(values[i] - centre);
  return 1.4826 * median(deviations);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The run of values, `to` excluded, whose sum above `threshold` is greatest. Short dips do not end it. */
export function strongestRun(values: ArrayLike<number>, threshold: number): { from: number; to: number } {
  const best = { from: 0, to: 0 };
  let bestSum = 0;
  let sum = 0;
  let from = 0;
  for (let i = 0; i < values.length; i++) {
    sum += values[i] - threshold;
    if (sum <= 0) {
      sum = 0;
      from = i + 1;
    } else if (sum > bestSum) {
      bestSum = sum;
      best.from = from;
      best.to = i + 1;
    }
  }
  return best;
}

export function toDecibels(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}

export function fromDecibels(decibels: number): number {
  return 10 ** (decibels / 10);
}
