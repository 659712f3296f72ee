import { clamp, mean } from '../../dsp/statistics.js';
import type { Curve } from '../measurement.js';
import { DEVIATIONS, EDGE_SHAPE, type Readings, difference } from '../readings.js';
import type { Estimate } from '../series.js';
import type { Acquired } from './acquire.js';
import type { Baseband } from './baseband.js';
import type { CarrierPhase, PhasePoint } from './carrier-phase.js';
import type { Timing, Transition } from './transitions.js';

/** All edges of one direction, laid over each other: phase against the time from their centre. */
export interface MeanEdge extends Curve {
  rising: boolean;
  /** Standard deviation of a point. */
  noiseRad: number;
}

/** In half-bits around the centre of the edge. */
const REACH = { before: 0.45, after: 0.6 };
const FINEST_HZ = 600e3;
/** With less band than this on one side of the carrier, the receiver rings on through the half-bit. */
const LEAST_ROOM_HZ = 4e3;
const QUIET_RAD = 0.003;
const WIDEST_POINT_S = 20e-6;

/** The carrier's phase at each transition, between the points on both sides of it. */
function carrierAt(points: PhasePoint[], transitions: Transition[]): number[] {
  let next = 1;
  return transitions.map(({ timeS }) => {
    while (next < points.length - 1 && points[next].timeS < timeS) next++;
    const [a, b] = [points[next - 1], points[next]];
    return a.rad + ((b.rad - a.rad) * (timeS - a.timeS)) / (b.timeS - a.timeS);
  });
}

/** The edges that fall alike between two samples, added up. */
interface Stack {
  /** I, Q, I, Q ... */
  sums: Float64Array;
  count: number;
  /** The sum of how far each edge's first sample lies after the start of the reach, in samples. */
  lag: number;
}

function addTo(sums: Float64Array, { sumsRe, sumsIm }: Baseband, first: number, carrierRad: number): void {
  const cos = Math.cos(carrierRad);
  const sin = Math.sin(carrierRad);
  for (let i = 0, n = first; i < sums.length; i += 2, n++) {
    const re = sumsRe[n + 1] - sumsRe[n];
    const im = sumsIm[n + 1] - sumsIm[n];
    sums[i] += re * cos + im * sin;
    sums[i + 1] += im * cos - re * sin;
  }
}

/** The stacks' samples in the order of time, joined into points of at least `perPoint`; x is in samples. */
function interleave(stacks: Stack[], length: number, perPoint: number): Curve {
  const curve: Curve = { x: [], y: [] };
  let re = 0;
  let im = 0;
  let position = 0;
  let count = 0;
  for (let n = 0; n < length; n++) {
    for (const stack of stacks) {
      re += stack.sums[2 * n];
      im += stack.sums[2 * n + 1];
      position += n * stack.count + stack.lag;
      count += stack.count;
      if (count < perPoint) continue;
      curve.x.push(position / count);
      curve.y.push(Math.atan2(im, re));
      re = im = position = count = 0;
    }
  }
  return curve;
}

/** Averages phasors, not angles, so that noise cancels instead of biasing. */
export function meanEdge(acquired: Acquired, timing: Timing, phase: CarrierPhase, rising: boolean): MeanEdge {
  const { baseband, sampleNoiseRad } = acquired;
  const { rateHz } = baseband;
  const transitions = timing.transitions.filter((transition) => transition.rising === rising);
  const carrier = carrierAt(phase.points, transitions);
  const before = REACH.before * timing.halfBitS.value * rateHz;
  const length = Math.floor(before + REACH.after * timing.halfBitS.value * rateHz);
  // Where the bit clock slides against the sample clock, the edges fill in between the samples.
  const stacks = Array.from({ length: clamp(Math.round(FINEST_HZ / rateHz), 1, 8) }, () => ({
    sums: new Float64Array(2 * length),
    count: 0,
    lag: 0,
  }));
  transitions.forEach(({ timeS }, i) => {
    const from = timeS * rateHz - before;
    const first = Math.ceil(from);
    if (first < 0 || first + length >= baseband.sumsRe.length) return;
    const stack = stacks[Math.floor((first - from) * stacks.length)];
    addTo(stack.sums, baseband, first, carrier[i]);
    stack.count++;
    stack.lag += first - from;
  });

  const count = transitions.length;
  const quiet = Math.min((sampleNoiseRad / QUIET_RAD) ** 2, WIDEST_POINT_S * rateHz * count);
  const curve = interleave(stacks, length, Math.max(1, quiet, (0.3 * count) / stacks.length));
  const drift = (carrier[count - 1] - carrier[0]) / (transitions[count - 1].timeS - transitions[0].timeS);
  const x = curve.x.map((position) => (position - before) / rateHz);
  const y = curve.y.map((rad, i) => rad - drift * x[i]);
  return { x, y, rising, noiseRad: sampleNoiseRad * Math.sqrt(x.length / (length * count)) };
}

/** The crossing of `rad` that is nearest to the middle of the edge, with the distance between its points. */
function crossing({ x, y, rising }: MeanEdge, rad: number): { timeS: number; spacingS: number } | null {
  const passed = (i: number): boolean => y[i] > rad === rising;
  let i = Math.max(
    1,
    x.findIndex((timeS) => timeS >= 0),
  );
  while (i < x.length && !passed(i)) i++;
  while (i > 0 && i < x.length && passed(i - 1)) i--;
  if (i === 0 || i >= x.length) return null;
  const spacingS = x[i] - x[i - 1];
  return { timeS: x[i - 1] + (spacingS * (rad - y[i - 1])) / (y[i] - y[i - 1]), spacingS };
}

/** When the edge passes a share of a level. */
function timeAt(edge: MeanEdge, level: Estimate, share: number): Estimate | null {
  const [here, inner] = [share, share - 0.08].map((each) => crossing(edge, each * level.value));
  if (here === null || inner === null) return null;
  const secondsPerRad = (1.2 * Math.abs(here.timeS - inner.timeS)) / (0.08 * Math.abs(level.value));
  // An error of the carrier's phase moves both the edge and the level, and so cancels near the level.
  const noiseS = secondsPerRad * Math.hypot(edge.noiseRad, Math.max(0.4, 1 - share) * level.noise);
  // Only the ends of an edge bend enough for the straight line between two points to miss them.
  return { value: here.timeS, noise: Math.hypot(noiseS, (share > 0.5 ? 0.2 : 0.03) * here.spacingS) };
}

function between(later: Estimate | null, earlier: Estimate | null): Estimate | null {
  return later && earlier && difference(later, earlier);
}

type Levels = NonNullable<CarrierPhase['levels']>;

/** C/S T.001 Figure 2.6: from 0.9 of one level to 0.9 of the other. */
function readEdgeTime(readings: Readings, edge: MeanEdge, levels: Levels, responseS: number): void {
  const id = edge.rising ? 'modulationRiseTime' : 'modulationFallTime';
  const [from, to] = edge.rising ? [levels.negative, levels.positive] : [levels.positive, levels.negative];
  const time = between(timeAt(edge, to, 0.9), timeAt(edge, from, 0.9));
  if (time === null) {
    const reason = 'The phase does not settle between one edge and the next.';
    const seen = { value: edge.x[edge.x.length - 1], noise: 0 };
    if (edge.noiseRad < 2 * QUIET_RAD) readings.setBound(id, seen, { truth: 'at-least', reason });
    return;
  }
  // The receiver's own rise time adds to the beacon's, about in quadrature.
  const addedS = time.value - Math.sqrt(Math.max(0, time.value ** 2 - responseS ** 2));
  const estimate = { value: time.value, noise: Math.hypot(time.noise, addedS / 2, 0.002 * time.value) };
  const reason =
    'The edges are faster than this band can show: record at least 160 kS/s, centred on the beacon.';
  if (time.value > 2 * responseS && addedS < 10e-6) readings.set(id, estimate);
  else if (responseS < 20e-6 && time.noise < 8e-6)
    readings.setBound(id, estimate, { truth: 'at-most', reason });
  else readings.refuse([id], reason);
}

/** C/S T.001 Figure 2.7: the time that the half-bit pulses spend beyond 0.1 of their level. */
function pulseWidth(timing: Timing, leading: MeanEdge, trailing: MeanEdge, level: Estimate): Estimate | null {
  const { transitions } = timing;
  const widthsS = transitions
    .slice(1)
    .flatMap((next, i) =>
      transitions[i].rising === leading.rising && next.index === transitions[i].index + 1
        ? [next.measuredS - transitions[i].measuredS]
        : [],
    );
  const shape = between(timeAt(trailing, level, 0.1), timeAt(leading, level, 0.1));
  if (shape === null || widthsS.length === 0) return null;
  return {
    value: mean(widthsS) + shape.value,
    noise: Math.hypot(shape.noise, timing.scatterS / Math.sqrt(widthsS.length)),
  };
}

/** Rise time, fall time and symmetry of the modulation. */
export function readEdgeShape(
  readings: Readings,
  { band, baseband }: Acquired,
  timing: Timing,
  levels: Levels,
  [rising, falling]: MeanEdge[],
): void {
  const roomHz = Math.min(-band.lowHz, band.highHz);
  if (roomHz < LEAST_ROOM_HZ) {
    const reason =
      'The capture’s band cuts into the modulation: record at least 160 kS/s, centred near the beacon.';
    readings.refuse([...DEVIATIONS, ...EDGE_SHAPE], reason);
    return;
  }
  if (rising.noiseRad > 3 * QUIET_RAD) return;
  const responseS = 0.5 / roomHz;
  for (const edge of [rising, falling]) readEdgeTime(readings, edge, levels, responseS);

  const positive = pulseWidth(timing, rising, falling, levels.positive);
  const negative = pulseWidth(timing, falling, rising, levels.negative);
  if (positive === null || negative === null) return;
  const edgeS = between(timeAt(rising, levels.positive, 0.9), timeAt(rising, levels.negative, 0.9))?.value;
  // A step that falls between two samples may lie anywhere between them.
  const unresolvedS = edgeS !== undefined && edgeS < 2 / baseband.rateHz ? 0.6 / baseband.rateHz : 0;
  const sumS = positive.value + negative.value;
  readings.set('modulationSymmetry', {
    value: Math.abs(positive.value - negative.value) / sumS,
    noise: Math.hypot(positive.noise + negative.noise, unresolvedS, 0.5e-6) / sumS,
  });
}
