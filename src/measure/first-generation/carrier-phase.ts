import { angleOf, unwrap } from '../../dsp/complex.js';
import { leastSquares, powersOf } from '../../dsp/least-squares.js';
import { robustDeviation } from '../../dsp/statistics.js';
import type { Estimate } from '../series.js';
import type { Acquired } from './acquire.js';
import { type Demodulated, readableSpan } from './demodulate.js';
import type { Timing } from './transitions.js';

export interface PhasePoint {
  timeS: number;
  rad: number;
}

/** The phase that the carrier would have had without modulation, about once a half-bit. */
export interface CarrierPhase {
  points: PhasePoint[];
  /** Standard deviation of one point. */
  noiseRad: number;
  /** The settled levels against it; null if there is no carrier before the message to hold them against. */
  levels: { positive: Estimate; negative: Estimate } | null;
  /** The phase steps, as it does where samples were dropped. */
  jumps: boolean;
}

/** The part of a half-bit that is clear of the edges on both sides, in half-bits from its start and its end. */
const SETTLED = { afterStart: 0.42, beforeEnd: 0.24, least: 0.1 };
const NOMINAL_HALF_BIT_S = 1.25e-3;
const LEAST_JUMP_RAD = 0.05;
const LARGE_JUMP_RAD = 0.5;
/** Between noisier points than this, whole turns are lost. */
const TURNS_SLIP_RAD = 0.3;
/** Six standard deviations of the test for a jump, in those of a point. */
const JUMP_TO_NOISE = 6 * Math.sqrt(5);
/** The power amplifier may pull the phase for this many points after the rise. */
const START_POINTS = 5;

function unmodulatedPoints({ baseband }: Acquired, fromS: number, toS: number, stepS: number): PhasePoint[] {
  const widthS = (1 - SETTLED.afterStart - SETTLED.beforeEnd) * stepS;
  const points: PhasePoint[] = [];
  let rad = 0;
  let step = 0;
  for (let timeS = toS - 0.6 * stepS; timeS > fromS + widthS; timeS -= stepS) {
    const next = unwrap(angleOf(baseband.mean(timeS - widthS / 2, timeS + widthS / 2)), rad + step);
    // Following the recent slope keeps hold of a carrier that starts far from its frequency.
    if (points.length > 0) step += 0.3 * (next - rad - step);
    rad = next;
    points.push({ timeS, rad });
  }
  return points.reverse();
}

/**
 * Takes the modulation out, but for one constant. The first half-bit after an edge may not have settled, so
 * it has a level of its own; the levels that count are those of the second half of the long pulses.
 */
function modulatedPoints(
  acquired: Acquired,
  { halfBits }: Demodulated,
  timing: Timing,
): { points: PhasePoint[]; swing: Estimate } | null {
  const halfBitS = timing.halfBitS.value;
  const lastS = acquired.edges.fall?.ninety.value ?? readableSpan(acquired).toS;
  const points: PhasePoint[] = [];
  const kinds: number[][] = [];
  halfBits.forEach(({ positive, centreRad }, index) => {
    // The step from the carrier is half the size of the others, and so is its ringing.
    if (index === 0) return;
    // Each ends as if an edge followed, so that all of a kind see the same part of the ringing.
    const shiftS =
      halfBits.at(index + 1)?.positive === !positive ? 0 : (positive ? -1 : 1) * timing.asymmetryS;
    const toS = timing.boundaryS(index + 1) + shiftS - SETTLED.beforeEnd * halfBitS;
    const fromS = Math.min(
      timing.boundaryS(index) + SETTLED.afterStart * halfBitS,
      toS - SETTLED.least * halfBitS,
    );
    if (toS > lastS && index >= halfBits.length - 4) return;
    points.push({
      timeS: (fromS + toS) / 2,
      rad: unwrap(angleOf(acquired.baseband.mean(fromS, toS)), centreRad),
    });
    const fresh = halfBits[index - 1].positive !== positive;
    kinds.push([+positive, +(fresh && positive), +(fresh && !positive)]);
  });

  // Steps from point to point show the levels, and hardly see how the carrier drifts or bends.
  const steps = points.slice(1).map((point, i) => point.rad - points[i].rad);
  const rows = steps.map((_, i) => {
    const span = (points[i + 1].timeS - points[i].timeS) / halfBitS;
    return [span, (span * i) / steps.length, ...kinds[i + 1].map((value, k) => value - kinds[i][k])];
  });
  const fit =
    leastSquares(rows, steps) ??
    leastSquares(
      rows.map((row) => row.slice(0, 3)),
      steps,
    );
  if (fit === null) return null;
  const levels = fit.coefficients.slice(2);
  points.forEach((point, i) => levels.forEach((level, k) => (point.rad -= level * kinds[i][k])));
  return { points, swing: { value: levels[0], noise: fit.deviation * fit.sensitivities[2] } };
}

/**
 * The constant that makes the phase run smoothly from the carrier into the message. The fit is as short as
 * the noise allows, so that the carrier's drift elsewhere in the burst does not bend it.
 */
function junctionStep(before: PhasePoint[], after: PhasePoint[], noiseRad: number): Estimate | null {
  let best: Estimate | null = null;
  for (const reach of [8, 16, 32, 64]) {
    const left = before.slice(-reach);
    const near = [...left, ...after.slice(0, reach)];
    const rows = near.map(({ timeS }, i) => [
      i < left.length ? 0 : 1,
      ...powersOf((timeS - after[0].timeS) / (reach * NOMINAL_HALF_BIT_S), 3),
    ]);
    const fit = leastSquares(
      rows,
      near.map((point) => point.rad),
    );
    if (fit === null) break;
    const step = {
      value: fit.coefficients[0],
      noise: Math.max(noiseRad, fit.deviation) * fit.sensitivities[0],
    };
    if (best && (step.noise > best.noise || Math.abs(step.value - best.value) > 2.5 * best.noise)) break;
    best = step;
    if (best.noise < 6e-4) break;
  }
  return best;
}

function bendsOf(points: PhasePoint[]): number[] {
  return points.slice(2).map((point, i) => point.rad - 2 * points[i + 1].rad + points[i].rad);
}

function noiseOf(points: PhasePoint[]): number {
  return robustDeviation(bendsOf(points)) / Math.sqrt(6);
}

function hasJump(points: PhasePoint[], noiseRad: number): boolean {
  // A large jump upsets the levels, and so passes for noise in the message; the carrier before it does not.
  const least = Math.min(
    Math.max(LEAST_JUMP_RAD, JUMP_TO_NOISE * noiseRad),
    Math.max(LARGE_JUMP_RAD, 1.5 * JUMP_TO_NOISE * noiseOf(points.slice(0, 100))),
  );
  const slope = (from: number, to: number): number =>
    (points[to].rad - points[from].rad) / (points[to].timeS - points[from].timeS);
  for (let i = START_POINTS + 3; i + 4 < points.length; i++) {
    const excess = slope(i - 1, i + 1) - (slope(i - 3, i - 1) + slope(i + 1, i + 3)) / 2;
    if (Math.abs(excess) * (points[i + 1].timeS - points[i - 1].timeS) > least) return true;
  }
  return false;
}

/** Whether the phase is unsteady in the first points, where `jumps` does not look. */
export function startsUnsteadily({ points, noiseRad }: CarrierPhase): boolean {
  const least = Math.max(LEAST_JUMP_RAD, JUMP_TO_NOISE * noiseRad);
  return bendsOf(points.slice(0, START_POINTS + 4)).some((bend) => Math.abs(bend) > least);
}

function track(points: PhasePoint[], levels: CarrierPhase['levels']): CarrierPhase {
  const noiseRad = noiseOf(points);
  return { points, noiseRad, levels, jumps: hasJump(points, noiseRad) };
}

export function trackBareCarrier(acquired: Acquired): CarrierPhase {
  const { fromS, toS } = readableSpan(acquired);
  return track(unmodulatedPoints(acquired, fromS, toS, NOMINAL_HALF_BIT_S), null);
}

export function trackCarrier(
  acquired: Acquired,
  demodulated: Demodulated,
  timing: Timing,
): CarrierPhase | null {
  const message = modulatedPoints(acquired, demodulated, timing);
  if (message === null) return null;
  const { fromS } = readableSpan(acquired);
  const before = unmodulatedPoints(acquired, fromS, timing.firstStepS.value, timing.halfBitS.value);
  const step = before.length >= 4 ? junctionStep(before, message.points, noiseOf(message.points)) : null;
  if (step === null) return track(message.points, null);

  for (const point of message.points) point.rad -= step.value;
  const { swing } = message;
  const negativeRad = unwrap(step.value, -swing.value / 2);
  // The fit that was chosen is the one that looked best, and so is a little worse than it looks.
  const noise = Math.hypot(1.3 * step.noise, 0.7 * swing.noise, 2e-4);
  return track([...before, ...message.points], {
    positive: { value: negativeRad + swing.value, noise },
    negative: { value: negativeRad, noise },
  });
}

/** A parabola through the points around an instant, fewer where the phase kinks; null beyond the track. */
export function phaseAt({ points, noiseRad }: CarrierPhase, timeS: number): Estimate | null {
  if (points.length < 8 || timeS < points[0].timeS - 3e-3 || timeS > points[points.length - 1].timeS + 3e-3) {
    return null;
  }
  let estimate: Estimate | null = null;
  for (const reachS of noiseRad > 0.01 ? [0.025, 0.009] : [0.009, 0.0035]) {
    const near = points.filter((point) => Math.abs(point.timeS - timeS) < reachS);
    const rows = near.map((point) => powersOf((point.timeS - timeS) / reachS, 2));
    const fit =
      near.length > 4
        ? leastSquares(
            rows,
            near.map((point) => point.rad),
          )
        : null;
    if (fit === null) break;
    estimate = {
      value: fit.coefficients[0],
      noise: 1.1 * Math.max(noiseRad, fit.deviation) * fit.sensitivities[0],
    };
    if (fit.deviation < 2 * noiseRad) break;
  }
  return estimate;
}

/** The mean frequency over a gate, against the baseband's zero: the phase that it gains, over its length. */
export function gateFrequency(phase: CarrierPhase, fromS: number, toS: number): Estimate | null {
  const [first, last] = [phaseAt(phase, fromS), phaseAt(phase, toS)];
  if (first === null || last === null) return null;
  if (phase.noiseRad > TURNS_SLIP_RAD) return { value: 0, noise: Infinity };
  const toHertz = 1 / (2 * Math.PI * (toS - fromS));
  return {
    value: toHertz * (last.value - first.value),
    noise: toHertz * Math.hypot(first.noise, last.noise, 5e-5),
  };
}
