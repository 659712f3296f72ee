import { type Complex, against, angleOf, multiply, unwrap } from '../../dsp/complex.js';
import { median, quantile, robustDeviation, strongestRun } from '../../dsp/statistics.js';
import { hasMessageLength } from '../framing.js';
import type { Acquired } from './acquire.js';
import { recoverClock } from './bit-clock.js';

export interface HalfBit {
  /** By the recovered clock, which is good to a few percent of a half-bit. */
  startS: number;
  /** The mean over its middle. */
  value: Complex;
  positive: boolean;
  /** The phase halfway between the two levels of its bit, continuous from bit to bit. */
  centreRad: number;
}

export interface Demodulated {
  halfBitS: number;
  /** Two a bit, from the first bit to the last whole one. */
  halfBits: HalfBit[];
  /** A 1 is a positive half-bit and then a negative one. */
  bits: string;
  /** The first bit, from 1, that has no clear step in its middle. */
  brokenBit: number | null;
  /** Noise could have turned a bit. */
  noisy: boolean;
  /** There is more modulation, out of step with these bits. */
  outOfStep: boolean;
}

/** A step counts from this share of the usual one. The step from the carrier into the first bit is half. */
const STEP_SHARE = 0.68;
const FEWEST_BITS = 8;
const LEAST_STEP_RAD = 0.04;
/** Steps this many standard deviations clear of zero give one wrong bit in a million bursts. */
const SAFE_STEP = 6;
/** No first-generation message is this long; the rest of a stuck carrier need not be searched. */
const LONGEST_S = 2;

/** The span of the burst in which phase can be read. */
export function readableSpan({ burst, edges, baseband }: Acquired): { fromS: number; toS: number } {
  const fromS = edges.rise?.fiftyS ?? burst.fromS;
  const toS = edges.fall?.fiftyS ?? Math.min(burst.toS + 1e-3, baseband.power.endS);
  return { fromS, toS: Math.min(toS, fromS + LONGEST_S) };
}

/** The size of a step, from the largest: a short message after a long carrier has few. */
function usualOf(steps: number[]): number {
  return quantile(steps, Math.max(0, 1 - (2 * FEWEST_BITS) / steps.length));
}

/** How far the carrier turns from each half-bit to the next, followed wherever there is no step between. */
function carrierDrifts(turns: number[]): number[] {
  const most = usualOf(turns.map(Math.abs)) / 4;
  let drift = 0;
  return turns.map((turn) => (drift += Math.abs(turn - drift) < most ? 0.2 * (turn - drift) : 0));
}

/** Mid-bit steps are always there and those between bits are not, which tells the two apart. */
function findMessage(steps: number[], threshold: number): { first: number; bits: number } {
  const [even, odd] = [0, 1].map((parity) => {
    const present = steps.filter((_, k) => k % 2 === parity).map((step) => (step > threshold ? 1 : 0));
    const { from, to } = strongestRun(present, 0.6);
    const score = present.slice(from, to).reduce((sum: number, one) => sum + one - 0.6, 0);
    return { first: 2 * from + parity, bits: to - from, score };
  });
  return even.score >= odd.score ? even : odd;
}

/** From -1 to 1: how far a phasor lies ahead of a phase. */
function sideOf(value: Complex, rad: number): number {
  return Math.sin(angleOf(value) - rad);
}

/** Reads the bits as they were sent, assuming nothing about them. Null if the burst has no modulation. */
export function demodulate(acquired: Acquired): Demodulated | null {
  const { baseband } = acquired;
  const { fromS, toS } = readableSpan(acquired);
  const clock = recoverClock(baseband, fromS, toS);
  const { halfBitS } = clock;
  const ticksS = clock.ticksS.filter(
    (tickS) => tickS > fromS - 0.2 * halfBitS && tickS + 0.45 * halfBitS < toS,
  );
  const values = ticksS.map((tickS) =>
    baseband.mean(tickS + 0.2 * halfBitS, Math.min(toS, tickS + 0.8 * halfBitS)),
  );
  const turns = values.slice(1).map((value, k) => angleOf(against(value, values[k])));
  const drifts = carrierDrifts(turns);
  const steps = turns.map((turn, k) => Math.abs(unwrap(turn - drifts[k], 0)));

  const usualStep = usualOf(steps);
  const stepNoise = acquired.sampleNoiseRad * Math.sqrt(2 / (0.6 * halfBitS * baseband.rateHz));
  if (!(usualStep > Math.max(LEAST_STEP_RAD, 4 * stepNoise))) return null;
  // The largest steps are large by their noise, too.
  const threshold = STEP_SHARE * (usualStep - 1.5 * stepNoise);
  const { first, bits: count } = findMessage(steps, threshold);
  if (count < FEWEST_BITS) return null;

  const halfBits: HalfBit[] = [];
  const margins: number[] = [];
  let bits = '';
  const [a0, b0] = [values[first], values[first + 1]];
  let centreRad = angleOf(first >= 2 ? values[first - 2] : { re: a0.re + b0.re, im: a0.im + b0.im });
  for (let k = first; k < first + 2 * count; k += 2) {
    // The product of a bit's halves is the same for a 0 and a 1, at any deviation.
    const [a, b] = [values[k], values[k + 1]];
    centreRad = unwrap(angleOf(multiply(a, b)) / 2, centreRad + 2 * drifts[k], Math.PI);
    const margin = sideOf(a, centreRad - drifts[k] / 2) - sideOf(b, centreRad + drifts[k] / 2);
    bits += margin > 0 ? '1' : '0';
    margins.push(Math.abs(margin));
    halfBits.push(
      { startS: ticksS[k], value: a, positive: margin > 0, centreRad },
      { startS: ticksS[k + 1], value: b, positive: !(margin > 0), centreRad },
    );
  }

  // The power may go off inside the last bit, whose first half then says what it is.
  const next = first + 2 * count;
  if (values.length === next + 1 && hasMessageLength(count + 1)) {
    bits += sideOf(values[next], centreRad) > 0 ? '1' : '0';
  }

  const usualMargin = median(margins);
  const broken = margins.findIndex((margin) => margin < 0.25 * usualMargin);
  const strays = steps.filter((step, k) => step > threshold && (k < first - 1 || k > next));
  return {
    halfBitS,
    halfBits,
    bits,
    brokenBit: broken < 0 ? null : broken + 1,
    noisy: usualStep < 2 * SAFE_STEP * stepNoise || usualMargin < SAFE_STEP * robustDeviation(margins),
    outOfStep: strays.length >= 3,
  };
}
