import { fft, fftSize, inverseFft, strongestLine } from '../../dsp/fft.js';
import { scratch } from '../../dsp/scratch.js';
import { type Baseband, samplesIn } from './baseband.js';
import { CHIPS, CHIP_RATE, RAILS, type Rail, spreadingCodes } from './codes.js';

/** One of the four codes, seen in the capture. */
export interface Sighting {
  selfTest: boolean;
  rail: Rail;
  /** Of the code's first chip. If the chip rate is off, it is right for one part of the burst only. */
  startS: number;
  /** The carrier against the baseband, to some hundred hertz. */
  residualHz: number;
}

/** Noise passes this once in e^28 delays. */
const LEAST_SCORE = 28;
/** The capture may lack this much of either end of the burst. */
const MOST_CUT_CHIPS = CHIPS / 2;
/** Each of the two lines in a squared OQPSK signal has about a tenth; other signals have none. */
const LEAST_LINE_SHARE = 0.005;

const sampleBuffer = scratch(Float32Array);
const productBuffer = scratch(Float32Array);
const scoreBuffer = scratch(Float32Array);
const patterns = new Map<Int8Array, Float32Array>();

/** The spectrum of each chip times the one before, at two points a chip. */
function patternOf(code: Int8Array, size: number): Float32Array {
  let pattern = patterns.get(code);
  if (pattern?.length !== 2 * size) {
    pattern = new Float32Array(2 * size);
    for (let chip = 1; chip < CHIPS; chip++) pattern[4 * chip] = code[chip] * code[chip - 1];
    patterns.set(code, fft(pattern));
  }
  return pattern;
}

/** The same of the signal, and what noise would score against a code. */
function productsOf(baseband: Baseband, stepS: number): { spectrum: Float32Array; variance: number } {
  const count = Math.floor(baseband.durationS / stepS);
  const samples = samplesIn(sampleBuffer(4 * count));
  baseband.sample({ timeS: 0, stepS, phase: 0, phaseStep: 0 }, count, samples);
  const { re, im } = samples;
  const products = productBuffer(2 * fftSize(Math.max(count + 2 * MOST_CUT_CHIPS, 2 * CHIPS))).fill(0);
  let energy = 0;
  for (let n = 2; n < count; n++) {
    const x = re[n] * re[n - 2] + im[n] * im[n - 2];
    const y = im[n] * re[n - 2] - re[n] * im[n - 2];
    products[2 * n] = x;
    products[2 * n + 1] = y;
    energy += x * x + y * y;
  }
  return { spectrum: fft(products), variance: energy / 2 };
}

function correlate(spectrum: Float32Array, pattern: Float32Array): Float32Array {
  const scores = scoreBuffer(spectrum.length);
  const scale = 2 / spectrum.length;
  for (let i = 0; i < scores.length; i += 2) {
    scores[i] = scale * (spectrum[i] * pattern[i] + spectrum[i + 1] * pattern[i + 1]);
    scores[i + 1] = scale * (spectrum[i + 1] * pattern[i] - spectrum[i] * pattern[i + 1]);
  }
  return inverseFft(scores);
}

/**
 * Each chip times the one before depends neither on the carrier nor on the message, so one correlation over
 * the whole burst tries every delay and frequency. Each sighting is valid until the next.
 */
export function* sightCodes(baseband: Baseband, chipRate: number): Generator<Sighting> {
  const stepS = 0.5 / chipRate;
  const { spectrum, variance } = productsOf(baseband, stepS);
  const size = spectrum.length / 2;
  for (const rail of RAILS) {
    for (const selfTest of [false, true]) {
      const scores = correlate(spectrum, patternOf(spreadingCodes(selfTest)[rail], size));
      const earliest = (-2 * MOST_CUT_CHIPS) / size;
      const { frequency: share, power } = strongestLine(scores, earliest, 1 + earliest - 3 / size);
      if (!(power > LEAST_SCORE * variance)) continue;
      const i = 2 * ((Math.round(share * size) + size) % size);
      const residualHz = (Math.atan2(scores[i + 1], scores[i]) * chipRate) / (2 * Math.PI);
      yield { selfTest, rail, startS: share * size * stepS, residualHz };
    }
  }
}

/**
 * The square of an OQPSK signal has a line one chip rate to each side of twice its carrier, whatever the
 * code. Null if there are none within a tenth of the nominal rate.
 */
export function findChipLines(baseband: Baseband): { chipRate: number; residualHz: number } | null {
  const { points, rateHz } = baseband;
  const squares = scoreBuffer(points.length);
  let energy = 0;
  for (let i = 0; i < points.length; i += 2) {
    squares[i] = points[i] * points[i] - points[i + 1] * points[i + 1];
    squares[i + 1] = 2 * points[i] * points[i + 1];
    energy += points[i] * points[i] + points[i + 1] * points[i + 1];
  }
  fft(squares);
  const nominal = CHIP_RATE / rateHz;
  const upper = strongestLine(squares, 0.9 * nominal, 1.1 * nominal);
  const lower = strongestLine(squares, -1.1 * nominal, -0.9 * nominal);
  if (!(Math.min(upper.power, lower.power) > LEAST_LINE_SHARE * energy ** 2)) return null;
  return {
    chipRate: ((upper.frequency - lower.frequency) * rateHz) / 2,
    residualHz: ((upper.frequency + lower.frequency) * rateHz) / 4,
  };
}
