import { leastSquares } from '../../dsp/least-squares.js';
import { scratch } from '../../dsp/scratch.js';
import type { Foothold } from './acquire.js';
import { type Samples, samplesIn } from './baseband.js';
import { CHIPS, type Pair, type Rail, SYMBOL_CHIPS, eachRail } from './codes.js';
import { combOf } from './despread.js';
import type { Track } from './track.js';

/** Every chip of one rail, read at its peak. It is valid until the next burst. */
export interface RailChips {
  /** With what the neighbouring chips add taken out. */
  samples: Samples;
  /** The level of each chip as it was sent, as far as the noise lets one tell. */
  sent: Int8Array;
  /** The sign of each symbol against the code. */
  signs: number[];
  amplitude: number;
  /** What the next chip and the one after it add to a chip, as shares of `amplitude`. */
  overlap: [number, number];
  /** Standard deviation of a chip along its axis and across it, as shares of `amplitude`. */
  scatter: number;
  phaseScatter: number;
  /** Chips against the code, in each symbol; null if single chips cannot be told in the noise. */
  wrong: number[] | null;
}

/** A chip is wrong if it lies this far on the wrong side ... */
const WRONG_BEYOND = 0.25;
/** ... which with this scatter noise does in one burst of 60 000, while one wrong chip in 10 000 is missed. */
const MOST_SCATTER = 0.2;
const OWN_TAPS = [0, -2, -1, 1, 2];
const CROSS_TAPS = [-2, -1, 0, 1, 2, 3];
const FITTED_CHIPS = 700;

const sampleBuffers = eachRail(() => scratch(Float32Array));

type Decided = Pick<RailChips, 'samples' | 'sent' | 'signs' | 'wrong'>;

/** Chips spread over the symbols that are held, clear of the power's rise and fall. */
function probesOf({ held }: Track): number[] {
  const inner = held.flatMap((_, symbol) =>
    held[symbol - 1] && held[symbol] && held[symbol + 1] ? [symbol] : [],
  );
  return Array.from({ length: inner.length > 0 ? FITTED_CHIPS : 0 }, (_, i) => {
    const symbol = inner[Math.floor((i * inner.length) / FITTED_CHIPS)];
    return symbol * SYMBOL_CHIPS + ((i * 37) % SYMBOL_CHIPS);
  });
}

function decide({ baseband, codes }: Foothold, track: Track, rail: Rail, probes: number[]): Decided {
  const samples = samplesIn(sampleBuffers[rail](4 * CHIPS));
  track.locks.forEach((lock, symbol) =>
    baseband.sample(combOf(lock, rail, rail * track.delay), SYMBOL_CHIPS, samples, symbol * SYMBOL_CHIPS),
  );
  const { re } = samples;
  const code = codes[rail];
  const magnitude = probes.reduce((sum, chip) => sum + Math.abs(re[chip]), 0) / probes.length;
  const power = probes.reduce((sum, chip) => sum + re[chip] ** 2, 0) / probes.length;
  const clear = power < (1 + MOST_SCATTER ** 2) * magnitude ** 2;
  const threshold = clear ? -WRONG_BEYOND * magnitude : -Infinity;

  const sent = new Int8Array(CHIPS);
  const signs: number[] = [];
  const wrong: number[] = [];
  for (let first = 0; first < CHIPS; first += SYMBOL_CHIPS) {
    let sum = 0;
    for (let chip = first; chip < first + SYMBOL_CHIPS; chip++) sum += code[chip] * re[chip];
    const sign = sum < 0 ? -1 : 1;
    let count = 0;
    for (let chip = first; chip < first + SYMBOL_CHIPS; chip++) {
      sent[chip] = sign * code[chip];
      if (sent[chip] * re[chip] >= threshold) continue;
      sent[chip] = -sent[chip];
      count++;
    }
    signs.push(sign);
    wrong.push(count);
  }
  return { samples, sent, signs, wrong: clear ? wrong : null };
}

/**
 * Fits what the chips at `taps` from each one add to `values`, and takes that out from tap number `kept` on.
 * So the shape of the chips need not be known.
 */
function cancel(
  values: Float32Array,
  sent: Int8Array,
  taps: number[],
  kept: number,
  probes: number[],
): { weights: number[]; deviation: number } {
  const fit = leastSquares(
    probes.map((chip) => taps.map((tap) => sent[chip + tap])),
    probes.map((chip) => values[chip]),
  );
  const weights = fit?.coefficients ?? taps.map(() => NaN);
  for (let i = kept; fit && i < taps.length; i++) {
    const [tap, weight] = [taps[i], weights[i]];
    const end = Math.min(CHIPS, CHIPS - tap);
    for (let chip = Math.max(0, -tap); chip < end; chip++) values[chip] -= weight * sent[chip + tap];
  }
  return { weights, deviation: fit?.deviation ?? NaN };
}

export function readChips(foothold: Foothold, track: Track): Pair<RailChips> {
  const probes = probesOf(track);
  const decided = eachRail((rail) => decide(foothold, track, rail, probes));
  return eachRail((rail) => {
    const { samples, sent } = decided[rail];
    const before = Math.floor(rail === 0 ? -track.delay : track.delay);
    const crossTaps = CROSS_TAPS.map((tap) => before + tap);
    const { weights, deviation } = cancel(samples.re, sent, OWN_TAPS, 1, probes);
    cancel(samples.slopeRe, sent, OWN_TAPS, 1, probes);
    const across = cancel(samples.im, decided[1 - rail].sent, crossTaps, 0, probes);
    const [amplitude, farBefore, nextBefore, nextAfter, farAfter] = weights;
    return {
      ...decided[rail],
      amplitude,
      overlap: [(nextBefore + nextAfter) / (2 * amplitude), (farBefore + farAfter) / (2 * amplitude)],
      scatter: Math.abs(deviation / amplitude),
      phaseScatter: Math.abs(across.deviation / amplitude),
    };
  });
}
