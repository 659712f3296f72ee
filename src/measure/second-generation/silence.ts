import { fft, fftSize } from '../../dsp/fft.js';
import { shiftFrequency } from '../../dsp/filters.js';
import { mean, median, quantile } from '../../dsp/statistics.js';
import { type Span, samplesOver } from './span.js';

const WINDOW_S = 1e-3;
const LINE_WINDOW_S = 5e-3;
const MOST_LINE_WINDOWS = 40;

/** What the receiver hears while the beacon should be off, in windows of 1 ms that overlap by half. */
export class Silence {
  /** For each window, the power in each bin from the lowest frequency up. */
  readonly windows: Float32Array[] = [];
  private readonly binHz: number;
  private readonly size: number;

  constructor(
    private readonly samples: Float32Array,
    private readonly rateHz: number,
    private readonly spans: Span[],
  ) {
    const length = Math.round(WINDOW_S * rateHz);
    const size = fftSize(length);
    const spectrum = new Float32Array(2 * size);
    this.size = size;
    this.binHz = rateHz / size;
    for (const span of spans) {
      const part = samplesOver(samples, rateHz, span);
      for (let first = 0; 2 * (first + length) <= part.length; first += length >> 1) {
        fft(part.subarray(2 * first, 2 * (first + length)), spectrum);
        const powers = new Float32Array(size);
        for (let bin = 0; bin < size; bin++) {
          powers[(bin + size / 2) % size] =
            (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2) / (length * size);
        }
        this.windows.push(powers);
      }
    }
  }

  /** Of the windows laid end to end. */
  get durationS(): number {
    return (this.windows.length * WINDOW_S) / 2;
  }

  /** The power between two frequencies, in each window. */
  powers(lowHz: number, highHz: number): number[] {
    const [from, to] = [this.binAt(lowHz), this.binAt(highHz)];
    return this.windows.map((window) => (to > from ? (to - from) * mean(window.subarray(from, to)) : 0));
  }

  /** The same in a usual window; 0 if there is none. */
  power(lowHz: number, highHz: number): number {
    return this.windows.length === 0 ? 0 : median(this.powers(lowHz, highHz));
  }

  /** Power a hertz of the noise alone: that of the quieter parts of a band. */
  noiseDensity(lowHz: number, highHz: number): number {
    const parts = 12;
    const stepHz = (highHz - lowHz) / parts;
    const densities = Array.from({ length: parts }, (_, i) => {
      const [fromHz, toHz] = [lowHz + i * stepHz, lowHz + (i + 1) * stepHz];
      return mean(this.powers(fromHz, toHz)) / ((this.binAt(toHz) - this.binAt(fromHz)) * this.binHz);
    });
    return quantile(densities, 0.25);
  }

  /** The frequency that halves the power of one window between two frequencies. */
  middleHz(window: number, lowHz: number, highHz: number): number {
    const from = this.binAt(lowHz);
    const bins = this.windows[window].subarray(from, this.binAt(highHz));
    let rest = (bins.length * mean(bins)) / 2;
    return (from + bins.findIndex((power) => (rest -= power) <= 0) - this.size / 2) * this.binHz;
  }

  /** The usual power within some 100 Hz of a frequency; null if the silence is too short to tell. */
  linePower(hz: number): number | null {
    const length = 2 * Math.round(LINE_WINDOW_S * this.rateHz);
    const powers = this.spans.flatMap((span) => {
      const part = samplesOver(this.samples, this.rateHz, span);
      return Array.from({ length: Math.min(MOST_LINE_WINDOWS, Math.floor(part.length / length)) }, (_, i) => {
        const turned = shiftFrequency(part.subarray(i * length, (i + 1) * length), -hz / this.rateHz);
        const sums = [0, 0];
        for (let n = 0; n < length; n++) sums[n & 1] += turned[n];
        return (sums[0] ** 2 + sums[1] ** 2) / (length / 2) ** 2;
      });
    });
    return powers.length === 0 ? null : median(powers);
  }

  private binAt(hz: number): number {
    return Math.max(0, Math.min(this.size, Math.round(hz / this.binHz) + this.size / 2));
  }
}
