import type { Random } from '../random.js';

/** The range of a repetition period. */
export interface Cadence {
  shortestS: number;
  longestS: number;
  /** Set to crowd the periods between the two ends toward the middle, for this standard deviation. */
  deviationS?: number;
}

const CYCLE = 18;
/** Evenly spread from −1 to 1. */
const STEPS = Array.from({ length: CYCLE }, (_, index) => (2 * index) / (CYCLE - 1) - 1);
const INNER_SQUARES = STEPS.slice(1, -1).reduce((sum, step) => sum + step * step, 0);
const JITTER = 0.01;

/** Periods spread evenly about a mean, with this standard deviation over 18 of them. */
export function cadenceAround(meanS: number, deviationS: number): Cadence {
  const halfS = deviationS * Math.sqrt((CYCLE - 1) / (2 + INNER_SQUARES));
  return { shortestS: meanS - halfS, longestS: meanS + halfS };
}

/**
 * Random periods that meet the standards' statistics for every seed, which independent draws do not:
 * any 18 in a row cover the range evenly and touch both its ends.
 */
export class Periods {
  private readonly steps: number[];
  private drawn = 0;

  constructor(private readonly random: Random) {
    this.steps = random.shuffled(STEPS);
  }

  next({ shortestS, longestS, deviationS }: Cadence): number {
    const halfS = (longestS - shortestS) / 2;
    const step = this.steps[this.drawn++ % CYCLE];
    if (Math.abs(step) === 1) return step < 0 ? shortestS : longestS;
    const innerSquares =
      deviationS === undefined ? INNER_SQUARES : (CYCLE - 1) * (deviationS / halfS) ** 2 - 2;
    const crowding = Math.sqrt(Math.max(0, innerSquares) / INNER_SQUARES);
    return shortestS + halfS * (1 + crowding * (step + this.random.within(JITTER)));
  }
}
