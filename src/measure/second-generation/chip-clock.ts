import { leastSquares, powersOf } from '../../dsp/least-squares.js';
import { mean, robustDeviation } from '../../dsp/statistics.js';
import type { Curve } from '../measurement.js';
import { CUT_AT_START, TOO_NOISY } from '../readings.js';
import type { Estimate } from '../series.js';
import type { Aliasing } from './aliasing.js';
import { CURVATURE } from './baseband.js';
import { CHIP_RATE, PREAMBLE_SYMBOLS } from './codes.js';
import { PREAMBLE_CLOCK, type SpreadReadings } from './quantities.js';
import type { SymbolReading } from './symbols.js';

/** What limits the figures that are read from the symbols. */
export interface Precision {
  /** Standard deviation of one rail of a symbol, as a share of its amplitude. */
  scatter: number;
  aliasing: Aliasing;
}

export const ALIASED =
  'The chips’ edges fall between samples that keep step with them: record through an anti-alias filter, or at a rate that is no simple multiple of 38 400.';
const SHORT_PREAMBLE =
  'The preamble is too short to show this at the capture’s signal to noise: use less attenuation, or bring the receiver closer.';
const LEAST_PREAMBLE_SYMBOLS = PREAMBLE_SYMBOLS - 2;
/** What the analysis itself leaves in the timing of a symbol, in chips. */
const TIMING_FLOOR = 5e-5;

/** Chips by which the clock is ahead of one that keeps the nominal rate. */
export function timingErrors(symbols: SymbolReading[]): number[] {
  const [first] = symbols;
  return symbols.map(({ chip, timeS }) => chip - first.chip - (timeS - first.timeS) * CHIP_RATE);
}

/** From second differences, in which the clock's own wander does not show. */
function jitterOf(values: number[]): number {
  return (
    robustDeviation(values.slice(2).map((value, i) => value - 2 * values[i + 1] + values[i])) / Math.sqrt(6)
  );
}

/** Standard deviation of a symbol's timing, in chips. */
export function timingNoise(symbols: SymbolReading[], { scatter }: Precision): number {
  return Math.max(TIMING_FLOOR, scatter / Math.sqrt(2 * CURVATURE), jitterOf(timingErrors(symbols)));
}

/** How much less than its own size an error that repeats leaves in a fit over so long. */
export function dilution({ beatHz }: Aliasing, lengthS: number): number {
  return 1 / Math.max(1, beatHz * lengthS);
}

/** The mean rate and its change, from a parabola through the timing. */
function fitClock(
  symbols: SymbolReading[],
  noise: number,
  aliasing: Aliasing,
): { rate: Estimate; change: Estimate } | null {
  const middleS = mean(symbols.map((symbol) => symbol.timeS));
  const lengthS = symbols[symbols.length - 1].timeS - symbols[0].timeS;
  const rows = symbols.map((symbol) => powersOf(symbol.timeS - middleS, 2));
  const fit = leastSquares(rows, timingErrors(symbols));
  if (fit === null) return null;
  const aliased = aliasing.timing * dilution(aliasing, lengthS);
  return {
    rate: {
      value: CHIP_RATE + fit.coefficients[1],
      noise: Math.hypot(noise * fit.sensitivities[1], (2 * aliased) / lengthS),
    },
    change: {
      value: 2 * fit.coefficients[2],
      noise: Math.hypot(2 * noise * fit.sensitivities[2], (12 * aliased) / lengthS ** 2),
    },
  };
}

export function readChipClock(
  readings: SpreadReadings,
  symbols: SymbolReading[],
  precision: Precision,
): void {
  const { aliasing, scatter } = precision;
  const noise = timingNoise(symbols, precision);
  const aliased = aliasing.timing > scatter;
  const burst = fitClock(symbols, noise, aliasing);
  if (burst) {
    readings.set('chipRate', burst.rate, aliased ? ALIASED : TOO_NOISY);
    readings.set('chipRateVariation', burst.change, aliased ? ALIASED : TOO_NOISY);
  }
  const early = symbols.filter(({ symbol }) => symbol < PREAMBLE_SYMBOLS);
  const preamble = early.length >= LEAST_PREAMBLE_SYMBOLS ? fitClock(early, noise, aliasing) : null;
  if (preamble) {
    readings.set('preambleChipRate', preamble.rate, aliased ? ALIASED : SHORT_PREAMBLE);
    readings.set('preambleChipRateVariation', preamble.change, aliased ? ALIASED : SHORT_PREAMBLE);
  } else readings.refuse(PREAMBLE_CLOCK, CUT_AT_START);
}

export function readIqOffset(readings: SpreadReadings, symbols: SymbolReading[], precision: Precision): void {
  const { aliasing, scatter } = precision;
  const random = (2 * timingNoise(symbols, precision)) / Math.sqrt(symbols.length);
  const noise = Math.hypot(random, TIMING_FLOOR, Math.SQRT2 * aliasing.timing * dilution(aliasing, 2));
  const value = mean(symbols.map((symbol) => symbol.delay));
  readings.set('iqOffset', { value, noise }, aliasing.timing > scatter ? ALIASED : TOO_NOISY);
}

export function chipTimingTrace(symbols: SymbolReading[], zeroS: number): Curve {
  return { x: symbols.map((symbol) => symbol.timeS - zeroS), y: timingErrors(symbols) };
}
