import { RunningSum } from '../../dsp/running-sum.js';
import { scratch } from '../../dsp/scratch.js';
import { clamp, mean, median, robustDeviation } from '../../dsp/statistics.js';
import type { Envelope } from '../power-edges.js';
import { type Baseband, samplesIn } from './baseband.js';
import type { RailChips } from './chips.js';
import { CHIP_RATE, type Pair, RAILS, SYMBOLS, SYMBOL_CHIPS } from './codes.js';
import { advance, combOf } from './despread.js';
import { SETTLING_S, type Span, blockPowers, samplesOver, silencesAround } from './span.js';
import type { Track } from './track.js';

/** What it takes to read the power chip by chip. */
export interface ChipReader {
  baseband: Baseband;
  track: Track;
  chips: Pair<RailChips>;
}

const RATE_HZ = 2 * CHIP_RATE;
/** With less ripple than this, the samples' own power shows the edges well enough. */
const SMOOTH_RIPPLE = 0.02;
/** To each side of an edge. */
const EDGE_S = 0.015;
const BLOCK_S = 1e-3;

const sumBuffer = scratch(Float64Array);
const seriesBuffer = scratch(Float64Array);

/** The mean power over one chip, twice a chip. Unequal I and Q make the power ripple at just that period. */
function meanOverChips(samples: Float32Array, rateHz: number): Float64Array {
  const count = samples.length / 2;
  const sums = sumBuffer(count + 1);
  sums[0] = 0;
  for (let n = 0; n < count; n++) sums[n + 1] = sums[n] + samples[2 * n] ** 2 + samples[2 * n + 1] ** 2;
  const power = new RunningSum(sums, rateHz);
  const series = seriesBuffer(Math.floor(power.endS * RATE_HZ) + 1);
  for (let i = 0; i < series.length; i++) series[i] = power.mean((i - 1) / RATE_HZ, (i + 1) / RATE_HZ);
  return series;
}

/** As if the points were independent, though each overlaps the next. Slow changes do not count. */
function rippleOf(series: Float64Array, level: number): number {
  const lag = 16;
  const stride = Math.ceil(series.length / 1000);
  const count = Math.max(0, Math.floor((series.length - lag) / stride));
  const differences = Array.from({ length: count }, (_, i) => series[i * stride + lag] - series[i * stride]);
  return robustDeviation(differences) / level;
}

function symbolAt({ locks }: Track, timeS: number): number {
  const next = locks.findIndex((lock) => lock.timeS >= timeS);
  return next < 0 ? SYMBOLS - 1 : next;
}

/** The power at the chips' peaks, where it does not depend on their neighbours, as a share of the steady power. */
function powerAtPeaks({ baseband, track, chips }: ChipReader, first: number, count: number): Float64Array {
  const { locks, delay } = track;
  const anchor = locks[symbolAt(track, (first + count / 2) / RATE_HZ)];
  const margin = 8;
  const earlier = Math.floor((first / RATE_HZ - anchor.timeS) / anchor.chipS) + SYMBOL_CHIPS / 2 - margin;
  const lock = advance(anchor, earlier / SYMBOL_CHIPS);
  const chipCount = Math.ceil(count / RATE_HZ / lock.chipS) + 2 * margin;
  const samples = samplesIn(new Float32Array(4 * chipCount));
  const shares = new Float64Array(count);
  for (const rail of RAILS) {
    const comb = combOf(lock, rail, rail * delay);
    baseband.sample(comb, chipCount, samples);
    const { re } = samples;
    const { amplitude, overlap } = chips[rail];
    const at = (chip: number): number =>
      ((re[chip] - overlap[0] * (re[chip - 1] + re[chip + 1]) - overlap[1] * (re[chip - 2] + re[chip + 2])) /
        amplitude) **
      2;
    for (let i = 0; i < count; i++) {
      const position = clamp(((first + i) / RATE_HZ - comb.timeS) / comb.stepS, 2, chipCount - 4);
      const chip = Math.floor(position);
      shares[i] += (at(chip) + (position - chip) * (at(chip + 1) - at(chip))) / 2;
    }
  }
  return shares;
}

/**
 * Root-raised-cosine chips have no constant envelope, so around the edges the power is read at the chips'
 * peaks instead, if that is much steadier. Gives the ripple that is left.
 */
function steadyEdges(series: Float64Array, envelope: Omit<Envelope, 'power'>, reader: ChipReader): number {
  const { fromS, toS, level, floor } = envelope;
  const reach = Math.round(EDGE_S * RATE_HZ);
  const inner = powerAtPeaks(reader, Math.round(((fromS + toS) / 2) * RATE_HZ), 2 * reach);
  const ripple = rippleOf(inner, 1);
  const isHeld = (timeS: number): boolean => reader.track.held[symbolAt(reader.track, timeS)];
  const inStep = isHeld(fromS + EDGE_S) && isHeld(toS - EDGE_S);
  if (!inStep || !(ripple < 0.7 * envelope.ripple)) return envelope.ripple;
  for (const edgeS of [fromS, toS]) {
    const first = Math.max(0, Math.round(edgeS * RATE_HZ) - reach);
    const shares = powerAtPeaks(reader, first, Math.min(2 * reach, series.length - first));
    series.set(
      shares.map((share) => floor + level * share),
      first,
    );
  }
  return ripple;
}

/** `floor` is 0 if the capture has no silence to show it. The result is valid until the next one. */
export function envelopeOf(
  samples: Float32Array,
  rateHz: number,
  { fromS, toS }: Span,
  reader: ChipReader | null,
): Envelope {
  const series = meanOverChips(samples, rateHz);
  const quiet = silencesAround({ fromS, toS }, series.length / RATE_HZ, SETTLING_S).flatMap((silence) => [
    ...blockPowers(samplesOver(samples, rateHz, silence), Math.round(BLOCK_S * rateHz)),
  ]);
  const floor = quiet.length > 1 ? median(quiet) : 0;
  const inside = series.subarray(
    Math.round((fromS + SETTLING_S) * RATE_HZ),
    Math.round((toS - SETTLING_S) * RATE_HZ),
  );
  const level = mean(inside) - floor;
  const rough = { fromS, toS, level, floor, ripple: rippleOf(inside, level) };
  const ripple = reader && rough.ripple > SMOOTH_RIPPLE ? steadyEdges(series, rough, reader) : rough.ripple;
  return { ...rough, ripple, power: RunningSum.of(series, RATE_HZ) };
}
