import { type Complex, against, powerOf, subtract } from '../../dsp/complex.js';
import { type Fit, leastSquares } from '../../dsp/least-squares.js';
import { clamp, mean, robustDeviation } from '../../dsp/statistics.js';
import type { Estimate } from '../series.js';
import type { Acquired } from './acquire.js';
import type { Baseband } from './baseband.js';
import { type Demodulated, readableSpan } from './demodulate.js';

export interface Transition {
  /** The half-bit that it leads into. */
  index: number;
  rising: boolean;
  /** Its own time. This is its centre of area, which lies a constant way from any point on the edge. */
  measuredS: number;
  /** The best guess between that and the fitted clock: its own where it jitters, the clock's in noise. */
  timeS: number;
}

export interface Timing {
  transitions: Transition[];
  halfBitS: Estimate;
  /** By the fitted clock: when half-bit `index` starts, moved by the asymmetry if an edge leads into it. */
  boundaryS(index: number): number;
  /** Rising edges come this much after the clock, and falling ones before it. */
  asymmetryS: number;
  /** The middle of the step from the carrier into the first bit. */
  firstStepS: Estimate;
  /** Standard deviation of the measured times about the clock. */
  scatterS: number;
  /** The clock steps, as it does where samples were dropped. */
  jumps: boolean;
}

/** Smaller steps may be a clock divider's own. */
const LEAST_JUMP_S = 40e-6;
const JUMP_EDGES = 5;

/** How far `value` lies along the way from one phasor to another. Unlike an angle, it is linear in noise. */
function progress(value: Complex, from: Complex, to: Complex): number {
  const chord = subtract(to, from);
  return against(subtract(value, from), chord).re / powerOf(chord);
}

function hasJump(residuals: number[]): boolean {
  const scatter = robustDeviation(residuals.slice(1).map((value, i) => value - residuals[i])) / Math.SQRT2;
  const least = Math.max(LEAST_JUMP_S, 7 * scatter * Math.sqrt(2 / JUMP_EDGES));
  for (let i = JUMP_EDGES; i + JUMP_EDGES <= residuals.length; i++) {
    let step = 0;
    for (let k = 0; k < JUMP_EDGES; k++) step += (residuals[i + k] - residuals[i - 1 - k]) / JUMP_EDGES;
    if (Math.abs(step) > least) return true;
  }
  return false;
}

function findFirstStep({ baseband, sampleNoiseRad }: Acquired, demodulated: Demodulated): Estimate {
  const { halfBitS, halfBits } = demodulated;
  const { startS, value: after } = halfBits[0];
  const before = baseband.mean(startS - 1.4 * halfBitS, startS - 0.4 * halfBitS);
  const sampleNoise = sampleNoiseRad * Math.sqrt(powerOf(after) / powerOf(subtract(after, before)));
  const count = clamp((sampleNoise / 0.02) ** 2, 1, 0.3 * halfBitS * baseband.rateHz);
  const widthS = count / baseband.rateHz;
  // Adding up the time spent short of the middle finds it even where noise crosses it more than once.
  const stepS = 4e-6;
  const firstS = startS - 0.4 * halfBitS;
  let shortS = 0;
  let nearS = 0;
  for (let at = firstS + stepS / 2; at < startS + 0.4 * halfBitS; at += stepS) {
    const share = progress(baseband.mean(at - widthS / 2, at + widthS / 2), before, after);
    if (share < 0.5) shortS += stepS;
    if (Math.abs(share - 0.5) < 0.25) nearS += stepS;
  }
  const noiseS = (2.4 * nearS * sampleNoise) / Math.sqrt(count);
  return { value: firstS + shortS, noise: Math.hypot(noiseS, 0.03 * widthS, 0.2 / baseband.rateHz, 1.5e-6) };
}

function edgeTime(baseband: Baseband, nearS: number, halfBitS: number): number {
  const mean = (from: number, to: number): Complex =>
    baseband.mean(nearS + from * halfBitS, nearS + to * halfBitS);
  const share = progress(mean(-0.25, 0.25), mean(-0.6, -0.25), mean(0.25, 0.6));
  return nearS + 0.5 * halfBitS * clamp(0.5 - share, -0.6, 0.6);
}

/** Times every edge, and fits the bit clock to them. Null if there are too few. */
export function timeTransitions(acquired: Acquired, demodulated: Demodulated): Timing | null {
  const { halfBits, halfBitS } = demodulated;
  const lastS = (acquired.edges.fall?.ninety.value ?? readableSpan(acquired).toS) - 0.75 * halfBitS;
  const isEdge = (index: number): boolean =>
    index > 0 && index < halfBits.length && halfBits[index].positive !== halfBits[index - 1].positive;
  const indices = [...halfBits.keys()].filter((index) => isEdge(index) && halfBits[index].startS < lastS);
  const middle = halfBits.length / 2;
  const sign = (index: number): number => (halfBits[index].positive ? 1 : -1);
  // Rising and falling edges each keep their own distance from the clock, and so do those that end a long
  // pulse, which has had more time to settle.
  const plain = indices.map((index) => [1, (index - middle) / middle, sign(index)]);
  const full = indices.map((index, i) => {
    const afterLong = index > 1 && !isEdge(index - 1) ? 1 : 0;
    return [...plain[i], afterLong, afterLong * sign(index)];
  });

  let timesS = indices.map((index) => halfBits[index].startS);
  let fit: Fit | null = null;
  // The second pass centres each window on its edge, which an asymmetric beacon has moved off the tick.
  for (let pass = 0; pass < 2; pass++) {
    const asymmetryS: number = fit?.coefficients[2] ?? 0;
    timesS = indices.map((index) =>
      edgeTime(acquired.baseband, halfBits[index].startS + asymmetryS * sign(index), halfBitS),
    );
    fit = leastSquares(full, timesS) ?? leastSquares(plain, timesS);
  }
  if (fit === null || !(fit.deviation >= 0)) return null;

  const { coefficients, residuals, deviation, sensitivities } = fit;
  const chord = mean(indices.map((k) => powerOf(subtract(halfBits[k].value, halfBits[k - 1].value))));
  const samples = halfBitS * acquired.baseband.rateHz;
  const noiseS2 = (0.45 * halfBitS ** 2 * acquired.burst.noise) / (samples * chord);
  const trust = clamp(1 - (2 * noiseS2) / deviation ** 2, 0, 1) || 0;
  return {
    transitions: indices.map((index, i) => ({
      index,
      rising: halfBits[index].positive,
      measuredS: timesS[i],
      timeS: timesS[i] - (1 - trust) * residuals[i],
    })),
    halfBitS: {
      value: coefficients[1] / middle,
      noise: Math.hypot((1.2 * deviation * sensitivities[1]) / middle, 1e-7 * halfBitS),
    },
    boundaryS: (index) =>
      coefficients[0] +
      (coefficients[1] * (index - middle)) / middle +
      (isEdge(index) ? coefficients[2] * sign(index) : 0),
    asymmetryS: coefficients[2],
    firstStepS: findFirstStep(acquired, demodulated),
    scatterS: deviation,
    jumps: hasJump(residuals),
  };
}
