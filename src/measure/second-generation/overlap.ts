import { quantile, robustDeviation } from '../../dsp/statistics.js';
import type { Envelope } from '../power-edges.js';
import { CHIP_RATE, SYMBOL_CHIPS } from './codes.js';
import type { SymbolReading } from './symbols.js';

/** A weaker carrier stays under the mask, and despreading takes it out of the symbols. */
const LEAST_SHARE = 0.015;
const LEAST_SYMBOLS = 5;
const HALF_SYMBOL_S = SYMBOL_CHIPS / CHIP_RATE / 2;

/** For each value, whether it stands above the lower ones by more than their scatter explains. */
function raised(values: number[]): boolean[] {
  const scatter = robustDeviation(values.slice(1).map((value, i) => value - values[i])) / Math.SQRT2;
  const most = (1 + LEAST_SHARE) * quantile(values, 0.1) + 5 * scatter;
  return values.map((value) => value > most);
}

/** Another transmitter adds power to part of the burst, and none of it is in the chips. A beacon's spurs last. */
export function isOverlapped(symbols: SymbolReading[], { power }: Envelope): boolean {
  const inner = symbols.slice(1, -1);
  const totals = inner.map(({ timeS }) => power.mean(timeS - HALF_SYMBOL_S, timeS + HALF_SYMBOL_S));
  const stronger = raised(totals);
  const unexplained = raised(inner.map(({ amplitudes: [i, q] }, n) => totals[n] / (i * i + q * q)));
  return unexplained.filter((each, n) => each && stronger[n]).length >= LEAST_SYMBOLS;
}
