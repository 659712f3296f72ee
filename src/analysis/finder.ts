import { bytesPerInstant, type SampleStream } from '../captures/recording.js';
import { findFaintSignals } from './faint-signals.js';
import {
  coincide,
  durationOf,
  findSignals,
  LONGEST_BURST_S,
  overlap,
  type Signal,
  WIDE_REACH_HZ,
} from './signals.js';
import { SLICE_S, Spectrogram } from './spectrogram.js';
import { type Range, Waterfall } from './waterfall.js';

/** The samples of a stream that hold one burst. */
export interface Sighting extends Range {
  /** From the centre frequency; null if the stream was too short to be searched. */
  offsetHz: number | null;
  /** It may be a second-generation burst. */
  wide: boolean;
  /** Another transmitter came or went, near enough in time and frequency to be taken for part of this burst. */
  crowded: boolean;
  /** This is the beginning of a signal that stays on far longer than a burst. */
  overlong: boolean;
}

/** Each step searches its own slices, and sees some before them and enough after them for a whole burst. */
const SLICES = { before: 1 / SLICE_S, own: 4 / SLICE_S, after: 3 / SLICE_S };
const MARGIN_SLICES = { burst: 5, faint: 15, overlong: 5, other: 0 };
/** A stream this short cannot hold two bursts, and is not searched. */
const ONE_BURST_S = 0.85;
/** A stream this short was triggered by its burst, and is taken whole unless it shows two. */
const TRIGGERED_S = 1.6;
/** A stream this short may show no noise floor, and is taken whole if it shows no burst. */
const BRIEF_S = 3;
/** A weaker or farther neighbour does not touch the mask. */
const NEIGHBOUR = { leastPower: 10 ** -4.5, reachHz: 150e3 };
/** Faster streams are cut down to the burst's part of the band, so they always need its frequency. */
export const MAX_PLAIN_RATE_HZ = 600e3;

/** Searches a stream of any length. Each sighting's samples can be read until the next is asked for. */
export function* findBursts(
  stream: SampleStream,
  onProgress: (sample: number) => void,
): Generator<Sighting, void, void> {
  const rateHz = stream.sampleRateHz;
  const endsWithin = (seconds: number): boolean =>
    stream.bytes.read(Math.ceil(seconds * rateHz) * bytesPerInstant(stream), 1).length === 0;
  const whole = {
    from: 0,
    to: Math.ceil(BRIEF_S * rateHz),
    offsetHz: null,
    wide: true,
    crowded: false,
    overlong: false,
  };
  if (rateHz <= MAX_PLAIN_RATE_HZ && endsWithin(ONE_BURST_S)) return yield whole;
  const [triggered, brief] = [endsWithin(TRIGGERED_S), endsWithin(BRIEF_S)];

  const spectrogram = new Spectrogram(stream);
  let sighted: Signal[] = [];
  for (const { waterfall, first, last } of waterfalls(stream, spectrogram)) {
    const strong = findSignals(waterfall);
    const signals = [...strong, ...findFaintSignals(waterfall, strong)]
      .map((signal) => ({ ...signal, from: first + signal.from, to: first + signal.to }))
      .sort((a, b) => a.from - b.from);
    const bursts = signals.filter(({ kind }) => kind !== 'other');
    onProgress((first + waterfall.slices.length) * spectrogram.sliceSamples);
    const full = bursts.filter((burst) => durationOf(burst) >= 0.4);
    if (brief && full.length < (triggered ? 2 : 1)) {
      return yield { ...whole, offsetHz: full[0]?.offsetHz ?? strongestOffset(waterfall) };
    }
    for (const burst of bursts) {
      const own =
        (first === 0 || burst.from > first) && (last || burst.from < first + SLICES.before + SLICES.own);
      if (!own || sighted.some((other) => overlap(burst, other) && coincide(burst, other))) continue;
      sighted.push(burst);
      yield sightingOf(burst, signals, spectrogram.sliceSamples);
    }
    sighted = sighted.filter(({ to }) => to > first);
  }
}

function* waterfalls(
  stream: SampleStream,
  spectrogram: Spectrogram,
): Generator<{ waterfall: Waterfall; first: number; last: boolean }> {
  const length = SLICES.before + SLICES.own + SLICES.after;
  const slices: Float32Array[] = [];
  let spare: Float32Array[] = [];
  for (let first = 0; ; first += SLICES.own) {
    while (slices.length < length) {
      const slice = spectrogram.slice(first + slices.length, spare.pop());
      if (!slice) break;
      slices.push(slice);
    }
    if (slices.length === 0) return;
    const last = slices.length < length;
    yield { waterfall: new Waterfall(slices, spectrogram.binHz, stream.centerFrequencyHz), first, last };
    if (last) return;
    spare = slices.splice(0, SLICES.own);
    const keptFrom = first + SLICES.own - MARGIN_SLICES.faint;
    stream.bytes.release(keptFrom * spectrogram.sliceSamples * bytesPerInstant(stream));
  }
}

/** The margins stop short of the neighbours. */
function sightingOf(burst: Signal, signals: Signal[], sliceSamples: number): Sighting {
  const neighbours = signals.filter(
    (other) =>
      other !== burst &&
      other.power > NEIGHBOUR.leastPower * burst.power &&
      Math.abs(other.offsetHz - burst.offsetHz) < NEIGHBOUR.reachHz &&
      // A step in the noise, as when the gain changes, is no transmitter.
      !(other.wide && durationOf(other) > LONGEST_BURST_S),
  );
  // An edge may lie anywhere in the slice next to a signal.
  const before = neighbours.filter(({ to }) => to <= burst.from).map(({ to }) => (to + burst.from) / 2);
  const after = neighbours.filter(({ from }) => from >= burst.to).map(({ from }) => (from + burst.to) / 2);
  const margin = MARGIN_SLICES[burst.kind];
  return {
    from: Math.round(Math.max(0, burst.from - margin, ...before) * sliceSamples),
    to: Math.round(
      Math.min(burst.to + margin, burst.from + LONGEST_BURST_S / SLICE_S + margin, ...after) * sliceSamples,
    ),
    offsetHz: burst.offsetHz,
    wide: burst.wide,
    overlong: burst.kind === 'overlong',
    crowded: neighbours.some((other) => overlap(other, { from: burst.from - 1, to: burst.to + 1 })),
  };
}

/** In a stream that is all burst, nothing stands above the floor, but the burst is the strongest thing in it. */
function strongestOffset({ slices, floor, inBand, binHz }: Waterfall): number {
  const middle = floor.length / 2;
  const total = (bin: number): number => slices.reduce((sum, slice) => sum + slice[bin], 0);
  const levels = floor.map((_, bin) => (inBand[bin] && Math.abs(bin - middle) > 1 ? total(bin) : 0));
  const peak = levels.reduce((best, level, bin) => (level > levels[best] ? bin : best), 0);
  const near = levels.map((level, bin) => (Math.abs(bin - peak) * binHz < 2 * WIDE_REACH_HZ ? level : 0));
  const moment = near.reduce((sum, level, bin) => sum + level * (bin - middle), 0);
  return (binHz * moment) / near.reduce((sum, level) => sum + level) || 0;
}
