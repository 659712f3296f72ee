import { SLICE_S } from './spectrogram.js';
import type { Range, Waterfall } from './waterfall.js';

/** Something that came on the air and went off again. Its range counts slices. */
export interface Signal extends Range {
  /** From the centre frequency. */
  offsetHz: number;
  /** Spread like a second-generation burst. */
  wide: boolean;
  /** On the waterfall's scale. */
  power: number;
  /**
   * `faint`: its ends are known only roughly. `overlong`: a stuck beacon, or another user of the band.
   * `other`: it is no burst, but may disturb one.
   */
  kind: 'burst' | 'faint' | 'overlong' | 'other';
}

export const NARROW_REACH_HZ = 1200;
export const WIDE_REACH_HZ = 25e3;
export const LONGEST_BURST_S = 2.5;
const SHORTEST_BURST_S = 0.25;
/** The most that one lawful burst of each generation covers in whole slices. */
const ONE_BURST_S = { narrow: 0.57, wide: 1.05 };
/** A signal stands this many times above the floor, in one bin, for this many slices in a row. */
const SEED_RATIO = 5;
const SEED_SLICES = 4;
const MAX_FLOOR_RAISES = 3;

interface Seed {
  slice: number;
  bin: number;
  level: number;
}

export function durationOf({ from, to }: Range): number {
  return (to - from) * SLICE_S;
}

export function overlap(a: Range, b: Range): boolean {
  return a.from < b.to && b.from < a.to;
}

/** Whether two signals share their frequency. */
export function coincide(a: Signal, b: Signal): boolean {
  return (
    a.wide === b.wide && Math.abs(a.offsetHz - b.offsetHz) < 2 * (a.wide ? WIDE_REACH_HZ : NARROW_REACH_HZ)
  );
}

/**
 * Takes the strongest signal first. Whatever comes and goes with it (spurs, images, splatter) is part of it,
 * so the next is looked for only at other times, and then followed at its own frequency.
 */
export function findSignals(waterfall: Waterfall): Signal[] {
  const signals: Signal[] = [];
  const explained = new Uint8Array(waterfall.slices.length);
  let raises = 0;
  // What lies outside the band comes second, so that it hides no beacon.
  for (const inBand of [1, 0]) {
    const seeds = findSeeds(waterfall, inBand);
    for (let seed; (seed = seeds.pop());) {
      if (explained.subarray(seed.slice, seed.slice + SEED_SLICES).includes(1)) continue;
      const signal = follow(waterfall, seed);
      if (isDistinct(signal, signals)) signals.push(signal);
      if (durationOf(signal) > LONGEST_BURST_S && raises++ < MAX_FLOOR_RAISES) {
        waterfall.raiseFloor(signal);
        seeds.splice(0, seeds.length, ...findSeeds(waterfall, inBand));
      } else {
        explained.fill(1, Math.max(0, signal.from - 1), signal.to + 1);
      }
    }
  }
  return signals;
}

/** For each slice the strongest bin that stays up, weakest first. */
function findSeeds({ slices, floor, inBand }: Waterfall, wanted: number): Seed[] {
  const thresholds = floor.map((level, bin) => (inBand[bin] === wanted ? SEED_RATIO * level : Infinity));
  const bins = { from: inBand.indexOf(wanted), to: inBand.lastIndexOf(wanted) + 1 };
  const seeds: Seed[] = [];
  for (let slice = 0; bins.from >= 0 && slice + SEED_SLICES <= slices.length; slice++) {
    const seed = seedAt(slices, slice, bins, thresholds);
    if (seed) seeds.push(seed);
  }
  return seeds.sort((a, b) => a.level - b.level);
}

function seedAt(
  slices: Float32Array[],
  slice: number,
  { from, to }: Range,
  thresholds: Float32Array,
): Seed | null {
  const levels = slices[slice];
  let best: Seed | null = null;
  for (let bin = from; bin < to; bin++) {
    if (levels[bin] <= thresholds[bin]) continue;
    let level = levels[bin];
    for (let next = 1; next < SEED_SLICES; next++) level = Math.min(level, slices[slice + next][bin]);
    if (level > thresholds[bin] && level > (best?.level ?? 0)) best = { slice, bin, level };
  }
  return best;
}

function follow(waterfall: Waterfall, { slice, bin }: Seed): Signal {
  const seeded = { from: slice, to: slice + SEED_SLICES };
  const [narrowBins, wideBins] = [NARROW_REACH_HZ, WIDE_REACH_HZ].map((reach) =>
    waterfall.binsAround(bin, reach),
  );
  const wide = waterfall.meanExcess(seeded, narrowBins) < 0.3 * waterfall.meanExcess(seeded, wideBins);
  const bins = wide ? wideBins : narrowBins;
  const power = waterfall.meanExcess(seeded, bins);
  const isOn = (at: number): boolean =>
    at >= 0 && at < waterfall.slices.length && waterfall.excess(at, bins) > power / 5;
  const range = extend(seeded, isOn, (wide ? ONE_BURST_S.wide : ONE_BURST_S.narrow) / SLICE_S);
  const middle = waterfall.centroid(range, wide ? waterfall.binsAround(bin, 2 * WIDE_REACH_HZ) : bins);

  const durationS = durationOf(range);
  const cutShort = range.from === 0 || range.to === waterfall.slices.length;
  const isBurst = waterfall.inBand[bin]
    ? durationS <= LONGEST_BURST_S && (durationS >= SHORTEST_BURST_S || cutShort)
    : durationS > 0.4 && durationS < 0.6 && startsWithCarrier(waterfall, range, bin);
  const overlong = waterfall.inBand[bin] === 1 && !wide && durationS > LONGEST_BURST_S;
  const kind = isBurst ? 'burst' : overlong ? 'overlong' : 'other';
  return { ...range, offsetHz: waterfall.offsetOf(middle), wide, power, kind };
}

/** Follows a signal both ways. A dropout or a fade splits a burst, so pieces that fit in one burst's length are joined. */
function extend(seeded: Range, isOn: (slice: number) => boolean, oneBurst: number): Range {
  const runAround = ({ from, to }: Range): Range => {
    while (isOn(from - 1)) from--;
    while (isOn(to)) to++;
    return { from, to };
  };
  let range = runAround(seeded);
  for (let slice = Math.floor(range.to - oneBurst); slice < range.from + oneBurst; slice++) {
    if (!isOn(slice)) continue;
    const piece = runAround({ from: slice, to: slice + 1 });
    const joined = { from: Math.min(range.from, piece.from), to: Math.max(range.to, piece.to) };
    if (joined.to - joined.from <= oneBurst) range = joined;
    slice = piece.to;
  }
  return range;
}

/** Tells a first-generation burst from the radiosondes and telemetry that neighbour the band. */
function startsWithCarrier(waterfall: Waterfall, { from }: Range, bin: number): boolean {
  const carrier = { from: from + 1, to: from + 7 };
  const powerWithin = (reachHz: number): number =>
    waterfall.meanExcess(carrier, waterfall.binsAround(bin, reachHz));
  return powerWithin(waterfall.binHz) > 0.85 * powerWithin(8e3);
}

/** Beside a stronger burst, a signal may be its own leakage or the noise that a gain control lets up. */
function isDistinct(signal: Signal, stronger: Signal[]): boolean {
  const plausible = !signal.wide || Math.abs(durationOf(signal) - 1) < 0.1;
  return stronger
    .filter((other) => other.kind === 'burst' && overlap(signal, { from: other.from - 1, to: other.to + 1 }))
    .every((other) => plausible && !coincide(signal, other));
}
