import { BAND_HZ } from '../captures/band.js';
import { clamp, median } from '../dsp/statistics.js';

/** From `from` up to, but without, `to`. */
export interface Range {
  from: number;
  to: number;
}

/** Half the band, and room for a receiver that is 100 ppm off. */
const BAND_REACH_HZ = 95e3;
/** Below this share of the peak, a level is rounding and not noise. */
const DYNAMIC_RANGE = 1e-7;

/** Some seconds of spectra, and what is on the air all through them: noise, the DC spike, steady carriers. */
export class Waterfall {
  readonly floor: Float32Array;
  /** For each bin, whether a beacon is expected there. All are, if the centre frequency does not tell. */
  readonly inBand: Uint8Array;

  constructor(
    readonly slices: Float32Array[],
    readonly binHz: number,
    centerFrequencyHz: number | null,
  ) {
    // Every second slice is enough: the shortest pause that can be seen is two slices long.
    this.floor = quietLevels(slices.filter((_, index) => index % 2 === 0));
    const distanceHz = Math.abs(BAND_HZ.center - (centerFrequencyHz ?? NaN));
    // Both sides of the centre, since I and Q may be swapped.
    this.inBand = Uint8Array.from(this.floor, (_, bin) =>
      Number(Math.abs(Math.abs(this.offsetOf(bin)) - distanceHz) < BAND_REACH_HZ),
    );
    if (!this.inBand.includes(1)) this.inBand.fill(1);
  }

  /** Hertz from the centre frequency. */
  offsetOf(bin: number): number {
    return (bin - this.floor.length / 2) * this.binHz;
  }

  binsAround(bin: number, reachHz: number): Range {
    const reach = Math.ceil(reachHz / this.binHz);
    return { from: Math.max(0, bin - reach), to: Math.min(this.floor.length, bin + reach + 1) };
  }

  /** The power above the floor in one slice. */
  excess(slice: number, bins: Range): number {
    const levels = this.slices[slice];
    let sum = 0;
    for (let bin = bins.from; bin < bins.to; bin++) sum += levels[bin] - this.floor[bin];
    return sum;
  }

  meanExcess(slices: Range, bins: Range): number {
    let sum = 0;
    for (let slice = slices.from; slice < slices.to; slice++) sum += this.excess(slice, bins);
    return sum / (slices.to - slices.from);
  }

  /** The bin, with its fraction, at the middle of the power above the floor. */
  centroid(slices: Range, bins: Range): number {
    let moment = 0;
    for (let bin = bins.from; bin < bins.to; bin++)
      moment += bin * this.meanExcess(slices, { from: bin, to: bin + 1 });
    const power = this.meanExcess(slices, bins);
    return power > 0 ? clamp(moment / power, bins.from, bins.to - 1) : (bins.from + bins.to - 1) / 2;
  }

  /** Takes what is on the air during these slices for part of the floor. */
  raiseFloor(slices: Range): void {
    const step = Math.ceil((slices.to - slices.from) / 25);
    const some = this.slices.slice(slices.from, slices.to).filter((_, index) => index % step === 0);
    this.floor.forEach((level, bin) => {
      this.floor[bin] = Math.max(level, median(some.map((levels) => levels[bin])));
    });
  }
}

/**
 * Each bin's mean while nothing else is on. Bursts may fill nine tenths of the time, so a median will not do:
 * this starts from the least level, and climbs to the mean of those near it.
 */
function quietLevels(slices: Float32Array[]): Float32Array {
  const least = slices[0].slice();
  const peak = slices.reduce((most, levels) => Math.max(most, lower(least, levels)), 0);
  // Noise now and then dips so low in one bin that no other level is near.
  const floor = least.map((level, bin) =>
    Math.max(level, middleOf(least.at(bin - 3)!, least.at(bin - 6)!, least[(bin + 3) % least.length])),
  );
  for (const reach of [8, 3]) {
    const [sums, counts] = [new Float32Array(floor.length), new Float32Array(floor.length)];
    for (const levels of slices) addIfNear(levels, floor, reach, sums, counts);
    for (let bin = 0; bin < floor.length; bin++) floor[bin] = sums[bin] / counts[bin];
  }
  return floor.map((level) => Math.max(level, DYNAMIC_RANGE * peak, 1e-37));
}

function middleOf(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}

/** Lowers `least` to `levels`, and returns the highest of those. */
function lower(least: Float32Array, levels: Float32Array): number {
  let peak = 0;
  for (let bin = 0; bin < least.length; bin++) {
    if (levels[bin] < least[bin]) least[bin] = levels[bin];
    if (levels[bin] > peak) peak = levels[bin];
  }
  return peak;
}

function addIfNear(
  levels: Float32Array,
  floor: Float32Array,
  reach: number,
  sums: Float32Array,
  counts: Float32Array,
): void {
  for (let bin = 0; bin < floor.length; bin++) {
    // No branch, which noise would mispredict.
    const near = +(levels[bin] <= reach * floor[bin]) | 0;
    sums[bin] += near * levels[bin];
    counts[bin] += near;
  }
}
