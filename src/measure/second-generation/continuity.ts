import { fitLine } from '../../dsp/least-squares.js';
import { mean, robustDeviation } from '../../dsp/statistics.js';
import { type Precision, timingErrors } from './chip-clock.js';
import type { RailChips } from './chips.js';
import { CHIPS, type Pair, SYMBOL_CHIPS } from './codes.js';
import type { Span } from './span.js';
import type { SymbolReading } from './symbols.js';

/** Telling dropped samples, which are the recorder's fault, from what a beacon can do wrong. */

/** Under one sample at 1 MS/s. */
const LEAST_STEP_CHIPS = 0.025;
const STEP_DEVIATIONS = 6;
/** Symbols on each side of a step: few find it in a clean capture, many in a noisy one. */
const STEP_WIDTHS = [1, 4, 12];
/** A longer gap in the samples leaves the burst shorter than this. */
const MOST_SLIP_CHIPS = 400;
const WHOLE_BURST_S = 0.995;
const HALF = SYMBOL_CHIPS / 2;

/** A chip clock may wander, but it does not step. */
export function clockSteps(symbols: SymbolReading[], { aliasing }: Precision): boolean {
  const errors = fitLine(
    symbols.map((symbol) => symbol.chip),
    timingErrors(symbols),
  ).residuals;
  return STEP_WIDTHS.some((width) => {
    const over = (from: number): number => mean(errors.slice(from, from + width));
    const steps = errors.slice(2 * width).map((_, i) => over(i + width + 1) - over(i));
    const usual = mean(steps);
    const least = Math.max(LEAST_STEP_CHIPS, 5 * aliasing.timing, STEP_DEVIATIONS * robustDeviation(steps));
    return steps.some((step) => Math.abs(step - usual) > least);
  });
}

/** The greatest mean product of some chips with a code, at any place near `first`. */
function bestMatch(values: Float32Array, code: Int8Array, first: number): number {
  const last = Math.min(CHIPS - values.length, first + MOST_SLIP_CHIPS);
  let best = 0;
  for (let from = Math.max(0, first - MOST_SLIP_CHIPS); from <= last; from++) {
    best = Math.max(best, Math.abs(values.reduce((sum, value, i) => sum + value * code[from + i], 0)));
  }
  return best / values.length;
}

/** Whether a symbol in which the code was lost holds clear chips, on time, that are not a code come early or late. */
export function isMiscoded(
  symbol: number,
  { samples, wrong }: RailChips,
  codes: Pair<Int8Array>,
  burst: Span,
): boolean {
  if (wrong === null || burst.toS - burst.fromS < WHOLE_BURST_S) return false;
  const first = symbol * SYMBOL_CHIPS;
  const values = samples.re.subarray(first, first + SYMBOL_CHIPS);
  const magnitude = mean(values.map(Math.abs));
  if (!(mean(values.map((value) => value * value)) < 1.04 * magnitude ** 2)) return false;
  // The bit changes at most once in the symbol, so that one of its halves is free of that.
  const halves = [0, HALF].map((at) => ({ first: first + at, values: values.subarray(at, at + HALF) }));
  return !codes.some((code) =>
    halves.some((half) => bestMatch(half.values, code, half.first) > 0.85 * magnitude),
  );
}
