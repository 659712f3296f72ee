import { mean, rootMeanSquare } from '../../dsp/statistics.js';
import { CURVATURE, FILTER_EDGE_CHIP_RATES, filterGain } from './baseband.js';
import type { RailChips } from './chips.js';
import { type Pair, SYMBOL_CHIPS, eachRail } from './codes.js';
import { HALF_SINE_TAIL } from './power.js';
import type { Received } from './receive.js';
import { samplesOver } from './span.js';
import type { SymbolReading } from './symbols.js';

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
const OVERLAP = { halfSine: -0.012, square: 0.005 };
const PROBES = 5000;
const CORRECTED_IMAGES = [1, 2, 3, 4, 5];
/** How well so many probes, and the silence, show what noise adds to a variance. */
const VARIANCE_DOUBT = 0.08;
const LEFT_BY_CORRECTION = 0.1;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const halfSine: Shape = (frequency) => sinc(frequency - 0.5) + sinc(frequency + 0.5);

function meanOver(from: number, to: number, valueAt: (x: number) => number): number {
  const steps = 64;
  return mean(Array.from({ length: steps }, (_, i) => valueAt(from + ((i + 0.5) / steps) * (to - from))));
}

/** The variance of the power between samples that lie `lag` apart, as a share of its square. */
function powerVariance(burst: Float32Array, lag: number): number {
  const powerAt = (n: number): number => burst[2 * n] ** 2 + burst[2 * n + 1] ** 2;
  const stride = (burst.length / 2 - lag) / PROBES;
  const probes = Array.from({ length: PROBES }, (_, i) => Math.floor(stride * (i + ((i * i) % 97) / 97)));
  const differences = probes.map((n) => powerAt(n + lag) - powerAt(n));
  return rootMeanSquare(differences) ** 2 / 2 / mean(probes.map(powerAt)) ** 2;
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

function corrected(
  symbols: SymbolReading[],
  imageHz: number,
  order: number,
  beatHz: number,
): SymbolReading[] {
  const chipS = order / imageHz;
  const images = CORRECTED_IMAGES.map((number) => ({
    number,
    averaging: sinc(number * beatHz * SYMBOL_CHIPS * chipS),
    ...imageErrors(halfSine, number * order),
  }));
  return symbols.map((symbol) => {
    const [i, q] = eachRail((rail) => {
      // The middle of a symbol may lie between two chips.
      const angle =
        2 * Math.PI * imageHz * (symbol.timeS + (rail * symbol.delay - (symbol.chip % 1)) * chipS);
      let [late, height] = [0, 1];
      for (const { number, averaging, timing, gain } of images) {
        late += averaging * timing * Math.sin(number * angle);
        height += averaging * gain * Math.cos(number * angle);
      }
      return { late, amplitude: symbol.amplitudes[rail] / height };
    });
    return {
      ...symbol,
      timeS: symbol.timeS - ((i.late + q.late) / 2) * chipS,
      delay: symbol.delay - (q.late - i.late),
      amplitudes: [i.amplitude, q.amplitude],
    };
  });
}

/** Takes the errors out of the symbols where the chips are half sines, and says what may be left. */
export function undoAliasing(
  symbols: SymbolReading[],
  chips: Pair<RailChips>,
  { samples, capture: { sampleRateHz: rateHz }, envelope }: Received,
): { symbols: SymbolReading[]; aliasing: Aliasing } {
  const [first, last] = [symbols[0], symbols[symbols.length - 1]];
  const chipS = (last.timeS - first.timeS) / (last.chip - first.chip);
  const beatOf = (hz: number): number => Math.abs(hz - Math.round(hz * chipS) / chipS);
  const imageHz = Array.from({ length: MOST_HARMONICS }, (_, i) => (i + 1) * rateHz).find(
    (hz) => beatOf(hz) < FASTEST_BEAT_HZ,
  );
  const overlap = mean(chips.map((rail) => rail.overlap[0]));
  const shape = overlap < OVERLAP.halfSine ? halfSine : overlap > OVERLAP.square ? sinc : null;
  if (!imageHz || !shape) return { symbols, aliasing: NONE };
  const [order, beatHz] = [Math.round(imageHz * chipS), beatOf(imageHz)];
  // Whole chips apart, such chips have the same power, unless a filter has cut off the tail of their spectrum.
  const edge = (rateHz * chipS) / 2;
  const tail = shape === sinc ? 1 / (Math.PI ** 2 * edge) : HALF_SINE_TAIL / edge ** 3;
  const burst = samplesOver(samples, rateHz, { fromS: first.timeS, toS: last.timeS });
  const noise = envelope.floor / envelope.level;
  const byNoise = (2 * noise + noise ** 2) / (1 + noise) ** 2;
  const doubt = VARIANCE_DOUBT * byNoise;
  if (!(powerVariance(burst, order) < byNoise + doubt + tail / 3)) return { symbols, aliasing: NONE };

  if (shape === sinc) {
    const timing = 1 / (order * Math.sqrt(12));
    return { symbols, aliasing: { timing, gain: CURVATURE * timing ** 2, beatHz } };
  }
  const { timing, gain } = imageErrors(shape, order);
  const sure = doubt < tail;
  const left = sure ? LEFT_BY_CORRECTION : Math.SQRT1_2;
  return {
    symbols: sure ? corrected(symbols, imageHz, order, beatHz) : symbols,
    aliasing: {
      timing: left * Math.abs(timing),
      gain: left * Math.abs(gain),
      beatHz,
    },
  };
}
