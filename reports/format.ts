import type { Limit, Result } from '../src/standards/result.js';
import {
  boundsOf,
  decimalsApart,
  decimalsFor,
  exactDecimals,
  fixed,
  hasResolution,
  resolutionOf,
  scaleFor,
  significantDecimals,
  withUnit,
  type Scale,
} from './numbers.js';

/** Stands in a cell that has no value. */
export const NONE = '–';

/** What decides how a value is shown. A Result will do. */
export interface ValueContext {
  uncertainty?: number | null;
  limit?: Limit | null;
}

/** A value is shown like its limit, so that the two compare at a glance. */
function magnitudeOf(value: number, limit?: Limit | null): number {
  return Math.max(0, ...boundsOf(limit).map(Math.abs)) || value;
}

export function scaleOf(value: number, unit: string, limit?: Limit | null): Scale {
  return scaleFor(unit, magnitudeOf(value, limit));
}

/** The decimals of a value, or of a difference from it, on the given scale. */
export function decimalsOf(
  value: number,
  unit: string,
  scale: Scale,
  { limit, uncertainty }: ValueContext,
): number {
  const resolution = resolutionOf(magnitudeOf(value, limit), unit, scaleOf(value, unit, limit));
  const decimals = decimalsFor(resolution, scale, uncertainty);
  // A count, or a figure that was typed in, gets no zeros that it never had.
  return uncertainty || hasResolution(unit)
    ? decimals
    : Math.min(decimals, exactDecimals(value / scale.size));
}

/** The digits of a value, never rounded so that it seems to lie on a limit or on its other side. */
export function formatDigits(value: number, scale: Scale, decimals: number, limit?: Limit | null): string {
  const bounds = boundsOf(limit).map((bound) => bound / scale.size);
  return fixed(value / scale.size, decimalsApart(value / scale.size, bounds, decimals));
}

/** In engineering units: `152.3 µs`, `406.0310124 MHz`. */
export function formatValue(value: number | null, unit: string, context: ValueContext = {}): string {
  if (value === null || !Number.isFinite(value)) return NONE;
  const scale = scaleOf(value, unit, context.limit);
  const decimals = decimalsOf(value, unit, scale, context);
  return withUnit(formatDigits(value, scale, decimals, context.limit), scale.unit);
}

/** A setting or a nominal value, with the digits that it has: `406.031 MHz`, `12 ms`. */
export function formatExact(value: number, unit: string): string {
  const scale = scaleFor(unit, value);
  return withUnit(fixed(value / scale.size, exactDecimals(value / scale.size)), scale.unit);
}

/** `35 to 39 dBm`, `< 5 ms`, `≥ 0 dB`. */
export function formatLimit(limit: Limit | null, unit: string): string {
  const scale = scaleOf(0, unit, limit);
  const bounds = boundsOf(limit).map((bound) => bound / scale.size);
  if (limit === null || bounds.length === 0) return NONE;
  const decimals = Math.max(...bounds.map(exactDecimals));
  const [first, second] = bounds.map((bound) => fixed(bound, decimals));
  const [above, below] = limit.exclusive ? ['>', '<'] : ['≥', '≤'];
  if (bounds.length === 1) return withUnit(`${limit.min === undefined ? below : above} ${first}`, scale.unit);
  if (first === second) return withUnit(first, scale.unit);
  return withUnit(limit.exclusive ? `> ${first}, < ${second}` : `${first} to ${second}`, scale.unit);
}

/** Levels differ by decibels; a small difference of large values takes a scale of its own. */
function differenceScale(difference: number, { value, unit, limit }: Result): Scale {
  if (/^dB[mic]$/.test(unit)) return { unit: 'dB', size: 1 };
  const scale = scaleOf(value ?? difference, unit, limit);
  return scale.size > 1 ? scaleFor(unit, difference) : scale;
}

/** To the decimals of the value, and never rounded to zero. */
function formatDifference(difference: number, result: Result): string {
  const scale = differenceScale(difference, result);
  const decimals = decimalsOf(result.value ?? difference, result.unit, scale, result);
  return withUnit(formatDigits(difference, scale, decimals, { min: 0 }), scale.unit);
}

/** Positive inside the limit, negative past it. */
export function formatMargin(result: Result): string {
  if (result.margin === null) return NONE;
  return (result.margin > 0 ? '+' : '') + formatDifference(result.margin, result);
}

/** A line of an uncertainty budget, to two significant digits, if it is large enough to matter. */
export function formatSpread(spread: number, result: Result): string {
  const scale = differenceScale(spread, result);
  const finest = decimalsOf(result.value ?? spread, result.unit, scale, result) + 1;
  const scaled = spread / scale.size;
  if (scaled < 10 ** -finest) return `< ${withUnit(fixed(10 ** -finest, finest), scale.unit)}`;
  return withUnit(fixed(scaled, significantDecimals(scaled, 2)), scale.unit);
}

/** `±0.31 dB`, to the decimals of the value; `≥ 0.02 dB` or `unknown` where a contribution is unknown. */
export function formatUncertainty(result: Result): string {
  const { value, uncertainty, uncertaintyComplete } = result;
  if (value === null) return NONE;
  if (!uncertainty) return uncertaintyComplete || result.budget.length === 0 ? NONE : 'unknown';
  const scale = differenceScale(uncertainty, result);
  const decimals = decimalsOf(value, result.unit, scale, result);
  const [spread, step] = [uncertainty / scale.size, 10 ** -decimals];
  // Rounding may take off a twentieth at most.
  const steps = Math.max(Math.round(spread / step), Math.ceil((0.95 * spread) / step));
  if (uncertaintyComplete) return `±${withUnit(fixed(steps * step, decimals), scale.unit)}`;
  return spread < step ? 'unknown' : `≥ ${withUnit(fixed(spread, decimals), scale.unit)}`;
}

/** What was found: a number or an observation. */
export function formatObserved(result: Result): string {
  return result.observed ?? formatValue(result.value, result.unit, result);
}

/** What is required: a limit or an expectation. */
export function formatRequired(result: Result): string {
  return result.expected ?? formatLimit(result.limit, result.unit);
}

/** By how much a result fails: `34.20 dBm is 0.80 dB below the lower limit of 35 dBm`. */
export function describeFailure(result: Result): string {
  const { value, unit, limit, margin } = result;
  if (value !== null && limit !== null && margin !== null && margin <= 0 && result.observed === null) {
    const shown = formatValue(value, unit, result);
    if (margin === 0) return `${shown} lies on the limit, and must be ${formatLimit(limit, unit)}`;
    if (result.id === 'spuriousMargin' && value < 0)
      return `the spectrum rises ${formatDifference(-value, result)} above the mask`;
    const low = limit.min !== undefined && value < limit.min;
    const bound = (low ? limit.min : limit.max) ?? value;
    const scale = scaleOf(value, unit, limit);
    const side = low ? 'below the lower' : 'above the upper';
    const boundShown = withUnit(fixed(bound / scale.size, exactDecimals(bound / scale.size)), scale.unit);
    return `${shown} is ${formatDifference(-margin, result)} ${side} limit of ${boundShown}`;
  }
  if (result.reason !== null) return result.reason;
  const [observed, required] = [formatObserved(result), formatRequired(result)];
  return required === NONE ? `found ${observed}` : `found ${observed}, required ${required}`;
}
