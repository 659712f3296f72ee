import { fft } from '../../../src/dsp/fft.js';
import { type Emission, peakShare, render } from './emission.js';

/** The strongest output of the filter while it is tuned across a range, as a share of the steady power. */
export type Response = (lowHz: number, highHz: number) => number;

/** With a power of two of points, every harmonic of 200 Hz falls on a bin. */
const RATE_HZ = 204_800;
/** From this width on, the filter passes a beacon's modulation whole. */
const WIDE_HZ = 10_000;
const WINDOW_DEVIATIONS = 4;

/** Power gain of a Gaussian filter, `widthHz` wide at −3 dB. */
export function gaussianGain(offsetHz: number, widthHz: number): number {
  return 2 ** -(((2 * offsetHz) / widthHz) ** 2);
}

/** The power of I, Q pairs at one frequency, by Horner's rule. */
function lineAt(frame: Float32Array, offsetHz: number): number {
  if (Math.abs(offsetHz) >= RATE_HZ / 2) return 0;
  const turnRe = Math.cos((2 * Math.PI * offsetHz) / RATE_HZ);
  const turnIm = Math.sin((2 * Math.PI * offsetHz) / RATE_HZ);
  let re = 0;
  let im = 0;
  for (let index = 0; index < frame.length; index += 2) {
    const nextRe = re * turnRe - im * turnIm + frame[index];
    im = re * turnIm + im * turnRe + frame[index + 1];
    re = nextRe;
  }
  return re * re + im * im;
}

/** A spectrum analyzer's Gaussian resolution filter. */
export class ResolutionFilter {
  /** The output changes little within this time. */
  readonly stepS: number;
  /** How long the filter rings. */
  readonly reachS: number;
  private readonly weights: Float32Array;
  private readonly frame: Float32Array;
  private readonly spectrum: Float32Array;
  private baseband: { emission: Emission; firstS: number; samples: Float32Array } | null = null;

  constructor(private readonly widthHz: number) {
    const deviationS = Math.sqrt(Math.LN2) / (Math.PI * widthHz);
    const half = Math.ceil(WINDOW_DEVIATIONS * deviationS * RATE_HZ);
    const area = deviationS * RATE_HZ * Math.sqrt(2 * Math.PI);
    this.stepS = Math.max(1e-3, 0.75 * deviationS);
    this.reachS = half / RATE_HZ;
    this.weights = Float32Array.from({ length: 2 * half + 1 }, (_, index) => {
      return Math.exp(-(((index - half) / RATE_HZ / deviationS) ** 2) / 2) / area;
    });
    this.frame = new Float32Array(2 * this.weights.length);
    this.spectrum = new Float32Array(2 * Math.max(64, 2 ** Math.ceil(Math.log2(1.5 * this.weights.length))));
  }

  /** `travelHz` is how far the filter is tuned during this step. Valid until the next call. */
  responseAt(emission: Emission, timeS: number, travelHz: number): Response {
    const carrierHz = emission.carrier.frequencyHz;
    if (this.widthHz >= WIDE_HZ) {
      const share = peakShare(emission, timeS, timeS);
      return (lowHz, highHz) =>
        share * gaussianGain(Math.max(0, lowHz - carrierHz, carrierHz - highHz), this.widthHz);
    }
    const frame = this.frameAt(emission, timeS);
    // A slow sweep needs one frequency of each frame, which costs far less than all of them.
    if (travelHz < this.widthHz / 4)
      return (lowHz, highHz) => lineAt(frame, (lowHz + highHz) / 2 - carrierHz);

    const spectrum = fft(frame, this.spectrum);
    const size = spectrum.length / 2;
    const binOf = (frequencyHz: number): number => Math.round(((frequencyHz - carrierHz) / RATE_HZ) * size);
    return (lowHz, highHz) => {
      let strongest = 0;
      const last = Math.min(size / 2 - 1, binOf(highHz));
      for (let bin = Math.max(-size / 2, binOf(lowHz)); bin <= last; bin++) {
        const index = 2 * (bin & (size - 1));
        strongest = Math.max(strongest, spectrum[index] ** 2 + spectrum[index + 1] ** 2);
      }
      return strongest;
    };
  }

  /** The signal around a time, weighted with the filter's impulse response. */
  private frameAt(emission: Emission, timeS: number): Float32Array {
    const { firstS, samples } = this.basebandOf(emission);
    const { weights, frame } = this;
    const offset = 2 * Math.round((timeS - this.reachS - firstS) * RATE_HZ);
    const end = Math.min(frame.length, samples.length - offset);
    frame.fill(0);
    for (let index = Math.max(0, -offset); index < end; index++)
      frame[index] = weights[index >> 1] * samples[offset + index];
    return frame;
  }

  private basebandOf(emission: Emission): { firstS: number; samples: Float32Array } {
    if (this.baseband?.emission !== emission) {
      const { startS, envelope, carrier } = emission;
      const firstS = startS + envelope.onsetS;
      const samples = new Float32Array(2 * Math.ceil((envelope.endS - envelope.onsetS) * RATE_HZ));
      render(emission, samples, { firstS, rateHz: RATE_HZ, centerHz: carrier.frequencyHz, magnitude: 1 });
      this.baseband = { emission, firstS, samples };
    }
    return this.baseband;
  }
}
