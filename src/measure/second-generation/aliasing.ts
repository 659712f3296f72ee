import { mean } from '../../dsp/statistics.js';
import { CURVATURE, FILTER_EDGE_CHIP_RATES, filterGain } from './baseband.js';
import type { RailChips } from './chips.js';
import { type Pair, SYMBOL_CHIPS, eachRail } from './codes.js';
import type { SymbolReading } from './symbols.js';
import type { Wideband } from './wideband.js';

/**
 * Generated files are often sampled without an anti-alias filter. If the sample rate is then near a simple
 * multiple of the chip rate, each chip's height and timing depend on where the samples fall in it, and that
 * does not average out. This is what remains of it, as standard deviations.
 */
export interface Aliasing {
  /** In chips, and as a share of the amplitude. */
  timing: number;
  gain: number;
  /** How often a second the error repeats. */
  beatHz: number;
}

/** A chip's spectrum, against frequency in chip rates. */
type Shape = (frequency: number) => number;

const NONE: Aliasing = { timing: 0, gain: 0, beatHz: 0 };
const MOST_HARMONICS = 48;
const FASTEST_BEAT_HZ = 300;
/** Filtered half-sine chips take from their neighbours, square ones add to them, root-raised-cosine ones neither. */
const OVERLAP = { halfSine: -0.02, square: 0.005 };
/** The share of the band, at its ends, where a filter would leave nothing. */
const EDGE_SHARE = 0.1;
const LEFT_BY_CORRECTION = 0.1;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const halfSine: Shape = (frequency) => sinc(frequency - 0.5) + sinc(frequency + 0.5);

function meanOver(from: number, to: number, valueAt: (x: number) => number): number {
  const steps = 64;
  return mean(Array.from({ length: steps }, (_, i) => valueAt(from + ((i + 0.5) / steps) * (to - from))));
}

/** The power at the ends of the capture's band, against what sampling without a filter would leave there. */
function edgeShare(wideband: Wideband, carrierHz: number, chipS: number, shape: Shape): number {
  const { rateHz } = wideband;
  const folded = (hz: number): number =>
    mean([-2, -1, 0, 1, 2].map((image) => shape((hz - carrierHz + image * rateHz) * chipS) ** 2));
  const against = (centreHz: number): number => {
    const [lowHz, highHz] = [centreHz - (EDGE_SHARE / 2) * rateHz, centreHz + (EDGE_SHARE / 2) * rateHz];
    return wideband.energy(lowHz, highHz) / meanOver(lowHz, highHz, folded);
  };
  return against(rateHz / 2) / against(carrierHz);
}

/** The peak errors that the images at ± `order` chip rates cause. */
function imageErrors(shape: Shape, order: number): { timing: number; gain: number } {
  const filtered = (weight: (frequency: number) => number): number =>
    meanOver(-FILTER_EDGE_CHIP_RATES, FILTER_EDGE_CHIP_RATES, (f) => filterGain(f) * weight(f));
  const peak = filtered(shape);
  return {
    gain: (2 * filtered((f) => shape(f - order))) / peak,
    timing: (-4 * Math.PI * filtered((f) => f * shape(f - order))) / (CURVATURE * peak),
  };
}

/** Takes the errors out of the symbols where the chips are half sines, and says what may be left. */
export function undoAliasing(
  symbols: SymbolReading[],
  chips: Pair<RailChips>,
  wideband: Wideband,
  carrierHz: number,
): { symbols: SymbolReading[]; aliasing: Aliasing } {
  const [first, last] = [symbols[0], symbols[symbols.length - 1]];
  const chipS = (last.timeS - first.timeS) / (last.chip - first.chip);
  const beatOf = (hz: number): number => Math.abs(hz - Math.round(hz * chipS) / chipS);
  const imageHz = Array.from({ length: MOST_HARMONICS }, (_, i) => (i + 1) * wideband.rateHz).find(
    (hz) => beatOf(hz) < FASTEST_BEAT_HZ,
  );
  const overlap = mean(chips.map((rail) => rail.overlap[0]));
  const shape = overlap < OVERLAP.halfSine ? halfSine : overlap > OVERLAP.square ? sinc : null;
  const share = imageHz && shape ? edgeShare(wideband, carrierHz, chipS, shape) : 0;
  if (!imageHz || !shape || !(share > 0.5)) return { symbols, aliasing: NONE };

  const [order, beatHz] = [Math.round(imageHz * chipS), beatOf(imageHz)];
  if (shape === sinc) {
    const timing = 1 / (order * Math.sqrt(12));
    return { symbols, aliasing: { timing, gain: CURVATURE * timing ** 2, beatHz } };
  }
  const { timing, gain } = imageErrors(shape, order);
  // With more than that at the ends of the band, noise hides whether there was a filter.
  const left = share > 1.5 ? 1 : LEFT_BY_CORRECTION;
  const aliasing = { timing: left * Math.abs(timing), gain: left * Math.abs(gain), beatHz };
  if (left === 1) return { symbols, aliasing };

  const averaging = sinc(beatHz * SYMBOL_CHIPS * chipS);
  const corrected = symbols.map((symbol) => {
    // The middle of a symbol may lie between two chips.
    const chipTimeS = symbol.timeS - ((symbol.chip % 1) * order) / imageHz;
    const angles = eachRail((rail) => 2 * Math.PI * imageHz * (chipTimeS + rail * symbol.delay * chipS));
    const [lateI, lateQ] = angles.map((angle) => averaging * timing * Math.sin(angle));
    return {
      ...symbol,
      timeS: symbol.timeS - ((lateI + lateQ) / 2) * chipS,
      delay: symbol.delay - (lateQ - lateI),
      amplitudes: eachRail(
        (rail) => symbol.amplitudes[rail] / (1 + averaging * gain * Math.cos(angles[rail])),
      ),
    };
  });
  return { symbols: corrected, aliasing };
}
