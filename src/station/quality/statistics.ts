import { clamp, mean, median, quantile, standardDeviation } from '../../dsp/statistics.js';
import type { Limit } from '../../standards/result.js';

/** With fewer values, an index or a control limit is mostly chance. */
export const MIN_VALUES = 20;
export const CHART_POINTS = 150;

/** Of the difference of two normal values, in standard deviations: the mean (2/√π) and the median. */
const MEAN_RANGE = 2 / Math.sqrt(Math.PI);
const MEDIAN_RANGE = 0.9539;
const EWMA_WEIGHT = 0.2;
/** Wider than the usual 3, since some fifteen quantities are watched at once. */
const EWMA_WIDTH = 3.5;
const MAX_BINS = 60;

export interface Capability {
  mean: number;
  deviation: number | null;
  /** From the spread between one unit and the next. */
  cpk: number | null;
  /** From the spread of all. */
  ppk: number | null;
}

export interface Histogram {
  from: number;
  width: number;
  counts: number[];
  /** Values too far out to be drawn. */
  outside: number;
}

export interface ControlChart {
  center: number;
  /** Null while there are too few values. */
  limits: { min: number; max: number } | null;
  /** The newest values. `trend` is their weighted moving average. */
  points: { value: number; trend: number; flag: 'outlier' | 'drift' | null }[];
  /** Where the trend stands at the newest value. */
  drift: 'up' | 'down' | null;
}

function movingRanges(values: Float64Array): Float64Array {
  const ranges = new Float64Array(values.length - 1);
  for (let i = 0; i < ranges.length; i++) ranges[i] = Math.abs(values[i + 1] - values[i]);
  return ranges;
}

/** With one limit, the index is that side's. */
export function capability(values: Float64Array, limit: Limit | null): Capability {
  const centre = mean(values);
  const deviation = standardDeviation(values);
  const room = Math.min(centre - (limit?.min ?? -Infinity), (limit?.max ?? Infinity) - centre);
  const within = mean(movingRanges(values)) / MEAN_RANGE;
  const index = (spread: number): number | null =>
    values.length >= MIN_VALUES && within > 0 && Number.isFinite(room) ? room / (3 * spread) : null;
  return {
    mean: centre,
    deviation: values.length > 1 ? deviation : null,
    cpk: index(within),
    ppk: index(deviation),
  };
}

/** One wild unit must not squeeze all others into a single bar, so the bins end well past limits and quartiles. */
export function histogram(values: Float64Array, limit: Limit | null): Histogram {
  const body = [quantile(values, 0.25), quantile(values, 0.75), limit?.min ?? [], limit?.max ?? []].flat();
  const reach = 2 * (Math.max(...body) - Math.min(...body));
  const [least, most] = [Math.min(...body) - reach, Math.max(...body) + reach];
  let [from, to, drawn] = [Infinity, -Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least || values[i] > most) continue;
    from = Math.min(from, values[i]);
    to = Math.max(to, values[i]);
    drawn++;
  }
  const bins = to > from ? Math.min(MAX_BINS, Math.ceil(2 * Math.sqrt(drawn))) : 1;
  const width = (to - from) / bins;
  const counts = new Array<number>(bins).fill(0);
  for (let i = 0; i < values.length; i++) {
    if (values[i] < from || values[i] > to) continue;
    counts[width > 0 ? Math.min(bins - 1, Math.floor((values[i] - from) / width)) : 0]++;
  }
  return { from, width, counts, outside: values.length - drawn };
}

/** A chart of individuals with an EWMA. Medians set its limits, so that faulty units do not widen them. */
export function controlChart(values: Float64Array): ControlChart {
  const center = median(values);
  const sigma = values.length >= MIN_VALUES ? median(movingRanges(values)) / MEDIAN_RANGE : 0;
  const limits = sigma > 0 ? { min: center - 3 * sigma, max: center + 3 * sigma } : null;
  const allowed = limits ? EWMA_WIDTH * sigma * Math.sqrt(EWMA_WEIGHT / (2 - EWMA_WEIGHT)) : Infinity;
  let trend = center;
  // The average starts well before the first point shown, and has forgotten its start by then.
  const points = Array.from(values.subarray(-2 * CHART_POINTS), (value): ControlChart['points'][number] => {
    // One faulty unit is an outlier, and must not read as drift.
    const tamed = limits ? clamp(value, limits.min, limits.max) : value;
    trend += EWMA_WEIGHT * (tamed - trend);
    const drifting = Math.abs(trend - center) > allowed;
    return { value, trend, flag: drifting ? 'drift' : tamed === value ? null : 'outlier' };
  }).slice(-CHART_POINTS);
  const drift = points.at(-1)?.flag !== 'drift' ? null : trend > center ? 'up' : 'down';
  return { center, limits, points, drift };
}
