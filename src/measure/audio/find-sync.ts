import type { RunningSum } from '../../dsp/running-sum.js';
import { SYNC_BITS, SYNC_PATTERNS } from '../framing.js';
import { SLICERS, type Slicer } from './slicer.js';

/** A place where the audio looks like the 24 sync bits. */
export interface SyncMatch {
  slicer: Slicer;
  /** The middle of the first bit. */
  timeS: number;
  bitS: number;
  /** Correlation with the pattern, from -1 to 1; its sign is the audio's polarity. */
  score: number;
}

const GRID_HZ = 6400;
/** An eighth of a bit: less than the narrowest slicer is wide. */
const SEARCH_STEP = 2;
const NOMINAL_BIT_S = 1 / 400;
/** From 320 to 480 bit/s: sound cards and test generators run far off. */
const BIT_LENGTHS_S = Array.from({ length: 35 }, (_, i) => 1 / (320 * 1.012 ** i));
const MOST_WRONG_BITS = 2;
const LEAST_SCORE = 0.8;
/** The audio is searched this much at a time, so that memory does not grow with its length. */
const CHUNK = 4 * GRID_HZ;
const SIGNS = SYNC_PATTERNS.map((pattern) => [...pattern].map((bit) => (bit === '1' ? 1 : -1)));
/** Both patterns start with this many equal bits. */
const RUN_BITS = SIGNS[0].indexOf(-1);

function scoreAt(values: Float32Array, at: number, offsets: Int32Array): number {
  // Nearly everywhere, the signs of the first few bits already disagree.
  let up = 0;
  for (let bit = 0; bit < RUN_BITS; bit++) {
    if (values[at + offsets[bit]] > 0) up++;
    if (up > MOST_WRONG_BITS && bit + 1 - up > MOST_WRONG_BITS) return 0;
  }
  let best = 0;
  for (const signs of SIGNS) {
    let sum = 0;
    let squares = 0;
    for (let bit = 0; bit < SYNC_BITS; bit++) {
      const value = values[at + offsets[bit]];
      sum += signs[bit] * value;
      squares += value * value;
    }
    const score = sum / Math.sqrt(SYNC_BITS * squares);
    if (Math.abs(score) > Math.abs(best)) best = score;
  }
  return best;
}

/** For each slicer, the best match of every stretch of a third of a bit; in the order of time. */
export function findSync(audio: RunningSum): SyncMatch[] {
  const offsets = BIT_LENGTHS_S.map((bitS) =>
    Int32Array.from({ length: SYNC_BITS }, (_, bit) => Math.round(bit * bitS * GRID_HZ)),
  );
  const values = new Float32Array(CHUNK + offsets[0][SYNC_BITS - 1] + 1);
  const points = Math.floor(audio.endS * GRID_HZ);
  const matches: SyncMatch[] = [];
  for (const slicer of SLICERS) {
    let last: SyncMatch | undefined;
    for (let first = 0; first < points; first += CHUNK) {
      const count = Math.min(values.length, points - first);
      values.fill(0, count);
      for (let i = 0; i < count; i++) values[i] = slicer(audio, (first + i) / GRID_HZ, NOMINAL_BIT_S);
      for (let at = 0; at < Math.min(CHUNK, count); at += SEARCH_STEP) {
        for (let rate = 0; rate < offsets.length; rate++) {
          const score = scoreAt(values, at, offsets[rate]);
          if (Math.abs(score) < LEAST_SCORE) continue;
          const match = { slicer, timeS: (first + at) / GRID_HZ, bitS: BIT_LENGTHS_S[rate], score };
          if (!last || match.timeS - last.timeS > NOMINAL_BIT_S / 3) matches.push((last = match));
          else if (Math.abs(score) > Math.abs(last.score)) Object.assign(last, match);
        }
      }
    }
  }
  return matches.sort((a, b) => a.timeS - b.timeS);
}
