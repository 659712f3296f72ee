import { fft, fftSize, inverseFft } from '../../dsp/fft.js';
import { scratch } from '../../dsp/scratch.js';
import { MASK_RESOLUTION_HZ } from '../mask.js';

/** The filter is 43 dB down this far from its centre. */
const REACH_HZ = 1.9 * MASK_RESOLUTION_HZ;
/** Its response to an edge has died away after this long. */
const RESPONSE_S = 0.01;
/** Silence that is kept on each side of the burst, to show what is there without it. */
const SILENCE_S = 0.04;
const CELL_HZ = 25;
export const NOISE_BANDWIDTH_HZ = (MASK_RESOLUTION_HZ * Math.sqrt(Math.PI / Math.LN2)) / 2;

const spectrumBuffer = scratch(Float32Array);

function gainAt(offsetHz: number): number {
  return Math.exp(-2 * Math.LN2 * (offsetHz / MASK_RESOLUTION_HZ) ** 2);
}

/**
 * An analyzer with a Gaussian filter of 100 Hz, tuned to one frequency at a time. One long FFT serves all of
 * them: the few bins under the filter give its output against time, and the sum of their magnitudes gives a
 * ceiling that spares even that wherever the spectrum is far below the mask. It is valid until the next one.
 */
export class PeakHold {
  private readonly spectrum: Float32Array;
  private readonly binHz: number;
  private readonly gains: Float32Array;
  private readonly output: Float32Array;
  /** Per cell of bins: the sum of their magnitudes, or -1 until it is asked for. */
  private readonly cells: Float64Array;
  private readonly cellBins: number;
  private readonly cellGains: number[];
  /** Points of the output. */
  private readonly burst: [number, number];
  private readonly silences: [number, number][];

  constructor(samples: Float32Array, rateHz: number, fromS: number, toS: number) {
    const first = Math.max(0, Math.round((fromS - SILENCE_S) * rateHz));
    const part = samples.subarray(2 * first, 2 * Math.round((toS + SILENCE_S) * rateHz));
    const size = fftSize(part.length / 2);
    this.spectrum = fft(part, spectrumBuffer(2 * size));
    this.binHz = rateHz / size;

    const reach = Math.ceil(REACH_HZ / this.binHz);
    this.gains = new Float32Array(2 * reach + 1).map((_, i) => gainAt((i - reach) * this.binHz) / size);
    this.output = new Float32Array(2 * fftSize(1.1 * this.gains.length));
    this.cellBins = Math.ceil(CELL_HZ / this.binHz);
    this.cells = new Float64Array(Math.ceil(size / this.cellBins)).fill(-1);
    const cellHz = this.cellBins * this.binHz;
    this.cellGains = Array.from(
      { length: Math.ceil(REACH_HZ / cellHz) + 2 },
      (_, away) => gainAt(Math.max(0, away - 1) * cellHz) / size,
    );

    const pointAt = (timeS: number): number =>
      Math.round((timeS - first / rateHz) * this.binHz * (this.output.length / 2));
    const endS = (first + part.length / 2) / rateHz;
    this.burst = [
      Math.max(1, pointAt(fromS - RESPONSE_S / 2)),
      pointAt(Math.min(endS, toS + RESPONSE_S / 2)) - 1,
    ];
    this.silences = [
      [pointAt(first / rateHz + RESPONSE_S), pointAt(fromS - RESPONSE_S)],
      [pointAt(toS + RESPONSE_S), pointAt(endS - RESPONSE_S)],
    ];
  }

  /** The peak power cannot be more than this. */
  ceiling(frequencyHz: number): number {
    const { cells, cellGains } = this;
    const size = this.spectrum.length / 2;
    const centre = Math.floor(((Math.round(frequencyHz / this.binHz) + size) % size) / this.cellBins);
    let sum = 0;
    let cell = (centre - cellGains.length + cells.length) % cells.length;
    for (let away = 1 - cellGains.length; away < cellGains.length; away++) {
      if (++cell === cells.length) cell = 0;
      if (cells[cell] < 0) cells[cell] = this.magnitudeOf(cell);
      sum += cells[cell] * cellGains[Math.abs(away)];
    }
    return sum * sum;
  }

  /** The highest power over the burst. */
  peak(frequencyHz: number): number {
    this.tune(frequencyHz);
    const [first, last] = this.burst;
    let best = first;
    let top = 0;
    for (let point = first; point < last; point++) {
      const power = this.powerAt(point);
      if (power > top) {
        top = power;
        best = point;
      }
    }
    // A Gaussian is a parabola in decibels.
    const left = Math.log(top / this.powerAt(best - 1));
    const right = Math.log(top / this.powerAt(best + 1));
    const between = left > 0 && right > 0 ? (left - right) ** 2 / (8 * (left + right)) : 0;
    return top * Math.exp(Math.min(0.2, between || 0));
  }

  /** The mean power while the beacon is silent, on the louder side; 0 if the capture shows no silence. */
  background(frequencyHz: number): number {
    this.tune(frequencyHz);
    const sides = this.silences.map(([first, last]) => {
      let sum = 0;
      for (let point = first; point <= last; point++) sum += this.powerAt(point) / (last - first + 1);
      return sum;
    });
    return Math.max(...sides);
  }

  private tune(frequencyHz: number): void {
    const { spectrum, gains, output } = this;
    const size = spectrum.length / 2;
    let bin = (Math.round(frequencyHz / this.binHz) - (gains.length - 1) / 2 + size) % size;
    for (let i = 0; i < gains.length; i++) {
      output[2 * i] = gains[i] * spectrum[2 * bin];
      output[2 * i + 1] = gains[i] * spectrum[2 * bin + 1];
      if (++bin === size) bin = 0;
    }
    inverseFft(output.fill(0, 2 * gains.length));
  }

  private powerAt(point: number): number {
    const re = this.output[2 * point];
    const im = this.output[2 * point + 1];
    return re * re + im * im;
  }

  private magnitudeOf(cell: number): number {
    const { spectrum } = this;
    const end = Math.min(spectrum.length, 2 * (cell + 1) * this.cellBins);
    let sum = 0;
    for (let i = 2 * cell * this.cellBins; i < end; i += 2) {
      sum += Math.sqrt(spectrum[i] * spectrum[i] + spectrum[i + 1] * spectrum[i + 1]);
    }
    return sum;
  }
}
