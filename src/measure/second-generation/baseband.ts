import { fftSize, inverseFft } from '../../dsp/fft.js';
import { scratch } from '../../dsp/scratch.js';
import { CHIP_RATE } from './codes.js';
import type { Wideband } from './wideband.js';

/** C/S T.018 2.3.3. The filter is matched to such chips, and within 0.5 dB of half-sine and square ones. */
const ROLL_OFF = 0.8;
export const FILTER_EDGE_CHIP_RATES = (1 + ROLL_OFF) / 2;
/** Minus the second derivative of a filtered chip at its peak, per chip²: it turns slope into timing. */
export const CURVATURE = Math.PI ** 2 / 3 + ROLL_OFF ** 2 * (Math.PI ** 2 - 8);
/** FFT sizes lie up to a quarter apart, so there are never 3 or 4 samples a chip, and errors average out. */
const LEAST_SAMPLES_A_CHIP = 3.1;
/** No bin of a spread signal or of noise stands this far above its neighbours. */
const LINE_TO_CONTINUUM = 30;
const GAIN_STEP_BINS = 32;

/** The filter's gain at a frequency in chip rates. */
export function filterGain(frequency: number): number {
  const beyond = Math.abs(frequency) - (1 - ROLL_OFF) / 2;
  return beyond <= 0 ? 1 : beyond >= ROLL_OFF ? 0 : Math.cos((Math.PI * beyond) / (2 * ROLL_OFF));
}

/** Evenly spaced instants, and the carrier's phase at each. */
export interface Comb {
  timeS: number;
  stepS: number;
  phase: number;
  phaseStep: number;
}

/** The signal at such instants, with the carrier taken out; slopes are per step. */
export interface Samples {
  re: Float32Array;
  im: Float32Array;
  slopeRe: Float32Array;
  slopeIm: Float32Array;
}

export function samplesIn(buffer: Float32Array): Samples {
  const part = (i: number): Float32Array =>
    buffer.subarray((i * buffer.length) / 4, ((i + 1) * buffer.length) / 4);
  return { re: part(0), im: part(1), slopeRe: part(2), slopeIm: part(3) };
}

const splineBuffer = scratch(Float32Array);

/**
 * The capture through the chip filter, without narrow lines such as a DC spike, as a cubic spline that can be
 * read at any instant. It is valid until the next one.
 */
export class Baseband {
  readonly offsetHz: number;
  readonly rateHz: number;
  readonly durationS: number;
  /** The spline's coefficients: I, Q, I, Q ... They are nearly the samples. */
  readonly points: Float32Array;

  constructor(wideband: Wideband, offsetHz: number) {
    const { bins, binHz } = wideband;
    const size = fftSize((LEAST_SAMPLES_A_CHIP * CHIP_RATE) / binHz);
    const centre = Math.round(offsetHz / binHz);
    const reach = Math.floor(Math.min((FILTER_EDGE_CHIP_RATES * CHIP_RATE) / binHz, wideband.size / 2 - 1));
    const gainAt = (bin: number): number => {
      const x = (Math.PI * bin) / size;
      const splineDroop = x === 0 ? 1 : (Math.sin(x) / x) ** 4;
      return filterGain((bin * binHz) / CHIP_RATE) / splineDroop / wideband.size;
    };
    const points = splineBuffer(2 * size).fill(0);
    for (let first = -reach; first <= reach; first += GAIN_STEP_BINS) {
      const gain = gainAt(first);
      const slope = (gainAt(first + GAIN_STEP_BINS) - gain) / GAIN_STEP_BINS;
      for (let bin = first; bin < first + GAIN_STEP_BINS && bin <= reach; bin++) {
        const from = wideband.indexOf(centre + bin);
        const re = bins[2 * from];
        const im = bins[2 * from + 1];
        if (re * re + im * im > LINE_TO_CONTINUUM * wideband.continuumAt(from)) continue;
        const to = 2 * (bin < 0 ? bin + size : bin);
        points[to] = re * (gain + slope * (bin - first));
        points[to + 1] = im * (gain + slope * (bin - first));
      }
    }
    this.points = inverseFft(points);
    this.offsetHz = centre * binHz;
    this.rateHz = size * binHz;
    this.durationS = wideband.durationS;
  }

  /** Fills `count` places of `into` from `at` on. Instants outside the capture give zero. */
  sample(comb: Comb, count: number, into: Samples, at = 0): void {
    const { points: p, rateHz } = this;
    const { re, im, slopeRe, slopeIm } = into;
    const step = comb.stepS * rateHz;
    const end = this.durationS * rateHz;
    const turnRe = Math.cos(comb.phaseStep);
    const turnIm = Math.sin(comb.phaseStep);
    let cos = Math.cos(comb.phase);
    let sin = Math.sin(comb.phase);
    let position = comb.timeS * rateHz;
    for (let n = at; n < at + count; n++, position += step) {
      if (position >= 1 && position < end) {
        const whole = position | 0;
        const i = 2 * whole;
        const u = position - whole;
        const v = 1 - u;
        const w0 = (v * v * v) / 6;
        const w3 = (u * u * u) / 6;
        const w1 = 2 / 3 - u * u + 3 * w3;
        const w2 = 1 - w0 - w1 - w3;
        const d0 = -0.5 * v * v;
        const d3 = 0.5 * u * u;
        const d1 = 3 * d3 - 2 * u;
        const d2 = -d0 - d1 - d3;
        const x = w0 * p[i - 2] + w1 * p[i] + w2 * p[i + 2] + w3 * p[i + 4];
        const y = w0 * p[i - 1] + w1 * p[i + 1] + w2 * p[i + 3] + w3 * p[i + 5];
        const dx = step * (d0 * p[i - 2] + d1 * p[i] + d2 * p[i + 2] + d3 * p[i + 4]);
        const dy = step * (d0 * p[i - 1] + d1 * p[i + 1] + d2 * p[i + 3] + d3 * p[i + 5]);
        re[n] = x * cos + y * sin;
        im[n] = y * cos - x * sin;
        slopeRe[n] = dx * cos + dy * sin;
        slopeIm[n] = dy * cos - dx * sin;
      } else re[n] = im[n] = slopeRe[n] = slopeIm[n] = 0;
      const next = cos * turnRe - sin * turnIm;
      sin = cos * turnIm + sin * turnRe;
      cos = next;
    }
  }
}
