import { binPower, fft, fftSize, strongestLine } from '../../dsp/fft.js';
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
const HANN_POWER = 0.375;

const spectrumBuffer = scratch(Float32Array);
let hann = new Float32Array(0);

function applyHann(samples: Float32Array, output: Float32Array): Float32Array {
  const length = samples.length / 2;
  if (hann.length !== length) {
    hann = Float32Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2);
  }
  const window = hann;
  for (let i = 0; i < samples.length; i++) output[i] = window[i >> 1] * samples[i];
  return output;
}

function binsAbove(spectrum: Float32Array, least: number): number[] {
  const bins: number[] = [];
  for (let i = 0; i < spectrum.length; i += 2) {
    if (spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1] > least) bins.push(i >> 1);
  }
  return bins;
}

/** The peaks above a power, strongest first, in cycles a sample. */
function linesAbove(spectrum: Float32Array, least: number): { frequency: number; power: number }[] {
  const size = spectrum.length / 2;
  return binsAbove(spectrum, least)
    .filter(
      (bin) => binPower(spectrum, bin) > Math.max(binPower(spectrum, bin - 1), binPower(spectrum, bin + 1)),
    )
    .map((bin) => (bin < size / 2 ? bin : bin - size))
    .map((bin) => strongestLine(spectrum, (bin - 0.5) / size, (bin + 0.5) / size))
    .sort((a, b) => b.power - a.power);
}

/** Null if the burst starts with no carrier. The result is valid until the next call. */
export function findCarrier(samples: Float32Array, rateHz: number, burst: Located): Carrier | null {
  const first = Math.round((burst.fromS + CARRIER_SLICE.delayS) * rateHz);
  const lengthS = Math.min(CARRIER_SLICE.lengthS, burst.toS - burst.fromS - 1.5 * CARRIER_SLICE.delayS);
  const length = Math.floor(lengthS * rateHz);
  const size = fftSize(length);
  const spectrum = spectrumBuffer(2 * size);
  fft(
    applyHann(samples.subarray(2 * first, 2 * (first + length)), spectrum.subarray(0, 2 * length)),
    spectrum,
  );

  const line = strongestLine(spectrum);
  // The noise is taken from the middle of the band, clear of the receiver's skirts.
  const probes = Array.from({ length: 301 }, (_, i) =>
    binPower(spectrum, Math.round((i / 300 - 0.5) * 0.7 * size)),
  );
  const binNoise = median(probes) / Math.LN2;
  if (!(line.power > LEAST_COHERENCE * burst.level * (length / 2) ** 2)) return null;
  if (line.power < LEAST_LINE_TO_NOISE * binNoise) return null;

  const offsetHz = line.frequency * rateHz;
  const shareAt = (hz: number): number => {
    const bin = Math.round((hz / rateHz) * size);
    return Math.max(...[-1, 0, 1].map((step) => binPower(spectrum, bin + step))) / line.power;
  };
  const spursHz = linesAbove(spectrum, Math.max(LEAST_SPUR * line.power, LEAST_LINE_TO_NOISE * binNoise))
    .map(({ frequency }) => frequency * rateHz)
    .filter(
      (hz) => Math.abs(hz - offsetHz) > NEAREST_SPUR_HZ && shareAt(2 * offsetHz - hz) < 0.1 * shareAt(hz),
    )
    .slice(0, MOST_SPURS);
  return { offsetHz, shareAt, whiteNoise: binNoise / (HANN_POWER * length), spursHz };
}
