import { robustDeviation } from '../dsp/statistics.js';
import { LONGEST_BURST_S, durationOf, type Signal, WIDE_REACH_HZ } from './signals.js';
import { SLICE_S } from './spectrogram.js';
import type { Range, Waterfall } from './waterfall.js';

const BURST_SLICES = 1 / SLICE_S;
const FLANK_SLICES = 40;
/** The search steps through frequency by one cell, and looks at this many at once. */
const CELLS = 4;
/** In standard deviations of the noise. */
const THRESHOLD = 5;
/** A burst at −10 dB in 100 kHz lifts the floor by a sixth. */
const LEAST_LIFT = 0.04;

/**
 * Finds second-generation bursts under the noise, which no single bin shows: a band as wide as theirs
 * that is higher for one second than both before and after.
 */
export function findFaintSignals(waterfall: Waterfall, strong: Signal[]): Signal[] {
  const cellBins = Math.round((2 * WIDE_REACH_HZ) / CELLS / waterfall.binHz);
  const taken = new Uint8Array(waterfall.slices.length);
  for (const signal of strong) {
    if (durationOf(signal) <= LONGEST_BURST_S) taken.fill(1, Math.max(0, signal.from - 1), signal.to + 1);
  }
  const candidates: (Signal & { score: number })[] = [];
  const cells: (Float32Array | null)[] = [];
  for (let to = cellBins; to <= waterfall.floor.length; to += cellBins) {
    const wanted = waterfall.inBand.subarray(to - cellBins, to).includes(1);
    cells.push(wanted ? liftOf(waterfall, { from: to - cellBins, to }) : null);
    const band = cells.slice(-CELLS).filter((cell) => cell !== null);
    if (band.length < CELLS) continue;
    const lift = band[0].map((_, slice) => band.reduce((sum, cell) => sum + cell[slice], 0) / CELLS);
    const offsetHz = waterfall.offsetOf(to - (CELLS * cellBins + 1) / 2);
    for (const { from, score } of findHumps(lift, taken)) {
      candidates.push({
        from,
        to: from + BURST_SLICES,
        offsetHz,
        wide: true,
        power: 0,
        kind: 'faint',
        score,
      });
    }
  }
  const found: Signal[] = [];
  for (const candidate of candidates.sort((a, b) => b.score - a.score)) {
    if (found.every(({ from }) => Math.abs(from - candidate.from) > BURST_SLICES)) found.push(candidate);
  }
  return found;
}

/** Each slice's level in some bins, as a multiple of the floor. The cap keeps a narrow signal from counting much. */
function liftOf({ slices, floor }: Waterfall, bins: Range): Float32Array {
  return Float32Array.from(slices, (levels) => {
    let sum = 0;
    for (let bin = bins.from; bin < bins.to; bin++) sum += Math.min(6, levels[bin] / floor[bin]);
    return sum / (bins.to - bins.from);
  });
}

function findHumps(lift: Float32Array, taken: Uint8Array): { from: number; score: number }[] {
  const deviation = robustDeviation(lift.subarray(1).map((value, slice) => value - lift[slice])) / Math.SQRT2;
  const sums = [0];
  const counts = [0];
  lift.forEach((value, slice) => {
    sums.push(sums[slice] + (taken[slice] ? 0 : value));
    counts.push(counts[slice] + 1 - taken[slice]);
  });
  const stretch = (from: number, to: number): { mean: number; count: number } => {
    const [first, last] = [Math.max(0, from), Math.min(lift.length, to)];
    const count = counts[last] - counts[first];
    return { mean: (sums[last] - sums[first]) / count, count };
  };

  const humps: { from: number; score: number }[] = [];
  for (let from = 0, to = BURST_SLICES; to <= lift.length; from++, to++) {
    const inside = stretch(from, to);
    const flanks = [stretch(from - FLANK_SLICES, from), stretch(to, to + FLANK_SLICES)].filter(
      ({ count }) => count >= 10,
    );
    if (inside.count < BURST_SLICES || flanks.length === 0) continue;
    if (flanks.some(({ mean }) => inside.mean - mean < LEAST_LIFT)) continue;
    const scores = flanks.map(
      ({ mean, count }) => (inside.mean - mean) / (deviation * Math.sqrt(1 / BURST_SLICES + 1 / count)),
    );
    if (Math.min(...scores) > THRESHOLD / Math.SQRT2 && Math.hypot(...scores) > THRESHOLD) {
      humps.push({ from, score: inside.mean - Math.max(...flanks.map(({ mean }) => mean)) });
    }
  }
  return humps;
}
