import { readSamples, type SampleStream } from '../captures/recording.js';
import { fft } from '../dsp/fft.js';

export const SLICE_S = 0.02;
const WIDEST_BIN_HZ = 1250;
/** A wide recording is only sampled: this much of each slice tells whether something is on the air. */
const SAMPLES_A_SLICE = 8192;
const FEWEST_FRAMES = 4;
const LARGEST_FLOAT = 3e38;

/** Power against frequency, lowest frequency first, for one slice of a stream after another. */
export class Spectrogram {
  readonly bins: number;
  readonly binHz: number;
  readonly sliceSamples: number;
  private readonly window: Float32Array;
  private readonly frame: Float32Array;
  private readonly samples: Float32Array;

  constructor(private readonly stream: SampleStream) {
    const bins = Math.max(64, 2 ** Math.ceil(Math.log2(stream.sampleRateHz / WIDEST_BIN_HZ)));
    this.bins = bins;
    this.binHz = stream.sampleRateHz / bins;
    this.sliceSamples = Math.round(SLICE_S * stream.sampleRateHz);
    const frames = Math.min(
      Math.floor(this.sliceSamples / bins),
      Math.max(FEWEST_FRAMES, SAMPLES_A_SLICE / bins),
    );
    this.samples = new Float32Array(2 * bins * frames);
    this.frame = new Float32Array(2 * bins);
    // Hann. The alternating sign moves zero frequency to the middle bin.
    this.window = Float32Array.from(
      { length: bins },
      (_, i) => ((-1) ** i * Math.sin((Math.PI * i) / bins) ** 2) / bins,
    );
  }

  /** Null past the end of the stream. */
  slice(index: number, power: Float32Array = new Float32Array(this.bins)): Float32Array | null {
    const { frame, window } = this;
    const samples = readSamples(
      this.stream,
      index * this.sliceSamples,
      this.samples.length / 2,
      this.samples,
    );
    if (samples.length < this.samples.length) return null;
    power.fill(0);
    let total = 0;
    for (let first = 0; first < samples.length; first += frame.length) {
      total += addPower(fft(taper(samples.subarray(first), window, frame)), power);
    }
    // Values that are no numbers count as silence.
    return total < LARGEST_FLOAT ? power : power.fill(0);
  }
}

function taper(samples: Float32Array, window: Float32Array, frame: Float32Array): Float32Array {
  for (let i = 0; i < window.length; i++) {
    frame[2 * i] = window[i] * samples[2 * i];
    frame[2 * i + 1] = window[i] * samples[2 * i + 1];
  }
  return frame;
}

function addPower(spectrum: Float32Array, power: Float32Array): number {
  let total = 0;
  for (let i = 0; i < power.length; i++) {
    const here = spectrum[2 * i] * spectrum[2 * i] + spectrum[2 * i + 1] * spectrum[2 * i + 1];
    power[i] += here;
    total += here;
  }
  return total;
}
