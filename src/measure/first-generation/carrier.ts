import { fft, fftSize, strongestLine } from '../../dsp/fft.js';
import { scratch } from '../../dsp/scratch.js';
import { median } from '../../dsp/statistics.js';
import type { Located } from './locate.js';

/** What the spectrum of the unmodulated start of a burst shows. Frequencies are from the capture's centre. */
export interface Carrier {
  offsetHz: number;
  /** The power of the line at a frequency, as a share of the carrier's. */
  shareAt(offsetHz: number): number;
  /** The noise power that the capture would have if its spectrum were flat. */
  whiteNoise: number;
  /** Lines that stand alone on one side of the carrier, strongest first. Pairs are modulation. */
  spursHz: number[];
}

export const CARRIER_SLICE = { delayS: 0.01, lengthS: 0.08 };
/** A spread-spectrum burst has well under this share of its power in any one line. */
const LEAST_COHERENCE = 0.03;
const LEAST_LINE_TO_NOISE = 40;
/** Weaker spurs move the phase by less than 0.002 rad. */
const LEAST_SPUR = 4e-6;
const NEAREST_SPUR_HZ = 400;
const MOST_SPURS = 6;

const spectrumBuffer = scratch(Float32Array);
let hann = new Float32Array(0);

function hannWindow(length: number): Float32Array {
  if (hann.length !== length) {
    hann = Float32Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2);
  }
  return hann;
}

/** Null if the burst starts with no carrier. The result is valid until the next call. */
export function findCarrier(samples: Float32Array, rateHz: number, burst: Located): Carrier | null {
  const first = Math.round((burst.fromS + CARRIER_SLICE.delayS) * rateHz);
  const lengthS = Math.min(CARRIER_SLICE.lengthS, burst.toS - burst.fromS - 1.5 * CARRIER_SLICE.delayS);
  const length = Math.floor(lengthS * rateHz);
  const size = fftSize(length);
  const spectrum = spectrumBuffer(2 * size);
  const window = hannWindow(length);
  for (let i = 0; i < length; i++) {
    spectrum[2 * i] = window[i] * samples[2 * (first + i)];
    spectrum[2 * i + 1] = window[i] * samples[2 * (first + i) + 1];
  }
  fft(spectrum.subarray(0, 2 * length), spectrum);

  const powerAt = (bin: number): number => {
    const i = 2 * (((bin % size) + size) % size);
    return spectrum[i] ** 2 + spectrum[i + 1] ** 2;
  };
  const line = strongestLine(spectrum);
  const probes = Array.from({ length: 301 }, (_, i) => powerAt(Math.round((i / 300 - 0.5) * 0.7 * size)));
  const binNoise = median(probes) / Math.LN2;
  if (!(line.power > LEAST_COHERENCE * burst.level * (length / 2) ** 2)) return null;
  if (line.power < LEAST_LINE_TO_NOISE * binNoise) return null;

  const offsetHz = line.frequency * rateHz;
  const shareAt = (hz: number): number => {
    const bin = Math.round((hz / rateHz) * size);
    return Math.max(powerAt(bin - 1), powerAt(bin), powerAt(bin + 1)) / line.power;
  };
  const least = Math.max(LEAST_SPUR * line.power, LEAST_LINE_TO_NOISE * binNoise);
  const spurs: { hz: number; power: number }[] = [];
  for (let bin = 0; bin < size; bin++) {
    const power = spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    if (power < least || power <= powerAt(bin - 1) || power < powerAt(bin + 1)) continue;
    const signed = bin < size / 2 ? bin : bin - size;
    const hz = strongestLine(spectrum, (signed - 0.5) / size, (signed + 0.5) / size).frequency * rateHz;
    const alone = shareAt(2 * offsetHz - hz) < (0.1 * power) / line.power;
    if (alone && Math.abs(hz - offsetHz) > NEAREST_SPUR_HZ) spurs.push({ hz, power });
  }
  spurs.sort((a, b) => b.power - a.power);
  const spursHz = spurs.slice(0, MOST_SPURS).map((spur) => spur.hz);
  return { offsetHz, shareAt, whiteNoise: binNoise / (0.375 * length), spursHz };
}
