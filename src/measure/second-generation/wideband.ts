import { fft, fftSize } from '../../dsp/fft.js';
import { scratch } from '../../dsp/scratch.js';
import { median } from '../../dsp/statistics.js';
import { CHIP_RATE } from './codes.js';

const CELL_HZ = 500;
const NEIGHBOUR_CELLS = 5;
/** Keeps the end of the capture from wrapping round into its start when it is filtered. */
const PADDING_S = 1e-3;

const binBuffer = scratch(Float32Array);

/** The whole capture as one spectrum, with frequencies from its centre. It is valid until the next one. */
export class Wideband {
  readonly bins: Float32Array;
  readonly size: number;
  readonly binHz: number;
  readonly durationS: number;
  private readonly cellBins: number;
  /** The mean power of a bin in each cell of the spectrum, with narrow lines left out. */
  private readonly continuum: Float64Array;

  constructor(
    samples: Float32Array,
    readonly rateHz: number,
  ) {
    this.durationS = samples.length / 2 / rateHz;
    this.size = fftSize(samples.length / 2 + PADDING_S * rateHz);
    this.bins = fft(samples, binBuffer(2 * this.size));
    this.binHz = rateHz / this.size;
    this.cellBins = Math.ceil(CELL_HZ / this.binHz);
    const cells = Float64Array.from({ length: Math.ceil(this.size / this.cellBins) }, (_, cell) => {
      const [from, to] = [cell * this.cellBins, Math.min(this.size, (cell + 1) * this.cellBins)];
      return this.sumOfBins(from, to) / (to - from);
    });
    this.continuum = cells.map((_, cell) =>
      median(cells.subarray(Math.max(0, cell - NEIGHBOUR_CELLS), cell + NEIGHBOUR_CELLS + 1)),
    );
  }

  /** Where bin number `bin`, which may be negative, is stored. */
  indexOf(bin: number): number {
    return bin < 0 ? bin + this.size : bin >= this.size ? bin - this.size : bin;
  }

  continuumAt(index: number): number {
    return this.continuum[(index / this.cellBins) | 0];
  }

  /** The energy between two frequencies: power times seconds. */
  energy(lowHz: number, highHz: number): number {
    const sum = this.sumOfBins(Math.round(lowHz / this.binHz), Math.round(highHz / this.binHz));
    return sum / this.size / this.rateHz;
  }

  /** The middle of the strongest hump as wide as a spread-spectrum signal. */
  humpHz(): number {
    const { continuum } = this;
    const cellHz = this.cellBins * this.binHz;
    const reach = Math.floor((0.8 * CHIP_RATE) / cellHz);
    const shape = Array.from({ length: 2 * reach + 1 }, (_, i) => Math.sin((Math.PI * i) / (2 * reach)) ** 2);
    const scores = continuum.map((_, cell) =>
      shape.reduce(
        (sum, weight, i) =>
          sum + weight * continuum[(cell + i - reach + continuum.length) % continuum.length],
        0,
      ),
    );
    const hz = (scores.indexOf(Math.max(...scores)) + 0.5) * cellHz;
    return hz > this.rateHz / 2 ? hz - this.rateHz : hz;
  }

  private sumOfBins(from: number, to: number): number {
    const { bins } = this;
    let sum = 0;
    for (let bin = from; bin < to; bin++) {
      const i = 2 * this.indexOf(bin);
      sum += bins[i] * bins[i] + bins[i + 1] * bins[i + 1];
    }
    return sum;
  }
}
