import type { RunningSum } from '../dsp/running-sum.js';
import { clamp, median } from '../dsp/statistics.js';
import { plotDecibels, sampleCurve, thin } from './curves.js';
import type { BurstTraces, Curve, MeasurementMethod } from './measurement.js';
import { CUT_AT_END, CUT_AT_START, type Readings, difference } from './readings.js';
import type { Estimate } from './series.js';

/** Power against time, with one burst in it. */
export interface Envelope {
  power: RunningSum;
  /** Roughly where the burst is on. */
  fromS: number;
  toS: number;
  /** The steady power, and the noise power that comes on top of it. */
  level: number;
  floor: number;
  /** Standard deviation of one sample of `power` in the burst, as a share of `level`. */
  ripple: number;
}

/** When a rise or a fall passes 10, 50 and 90 % of the steady power. */
export interface PowerEdge {
  /** Null if the capture never shows so low a power on this side of the burst. */
  ten: Estimate | null;
  fiftyS: number;
  ninety: Estimate;
  smoothingS: number;
}

/** Null where the capture cuts the burst. */
export interface PowerEdges {
  rise: PowerEdge | null;
  fall: PowerEdge | null;
}

const QUIET_RIPPLE = 0.015;
const MOST_SMOOTHING_S = 4e-3;
/** An edge closer than this to the end of the capture may be a filter's, starting up. */
const CLEARANCE_S = 0.3e-3;
/** Longer than any message with its carrier. */
export const OVERLONG_S = 0.6;
/** The note on a burst that lost samples may have shortened, though nothing jumps inside it. */
export const STEP_AT_EDGE = 'The signal steps at an end of the burst or of its message.';
const STEP_S = 25e-6;

/** A burst that sags to near 90 % would seem to end early, so its edge is held against the power beside it. */
function levelBeside({ power, fromS, toS, level, floor }: Envelope, inward: number): number {
  const stepS = (inward > 0 ? 0.25 : 0.08) * ((toS - fromS) / 9);
  const edgeS = inward > 0 ? fromS : toS - 9 * stepS;
  const means = Array.from({ length: 9 }, (_, i) => power.mean(edgeS + i * stepS, edgeS + (i + 1) * stepS));
  const beside = median(means) - floor;
  return beside < 0.93 * level ? beside : level;
}

function findEdge(envelope: Envelope, inward: 1 | -1, level: number, smoothingS: number): PowerEdge | null {
  const { power, floor } = envelope;
  const stepS = Math.max(1 / power.rateHz, smoothingS / 4);
  const shareAt = (timeS: number): number =>
    (power.mean(timeS - smoothingS / 2, timeS + smoothingS / 2) - floor) / level;
  /** Walks toward the burst until the power is up to `share`, or away from it until it is down to it. */
  const crossing = (startS: number, direction: number, share: number): number | null => {
    const sign = direction * inward;
    let before = sign * (shareAt(startS) - share);
    if (before >= 0) return startS;
    for (let at = startS + direction * stepS; at >= 0 && at <= power.endS; at += direction * stepS) {
      const here = sign * (shareAt(at) - share);
      if (here >= 0) return at - (direction * stepS * here) / (here - before);
      before = here;
    }
    return null;
  };

  const outsideS = (inward > 0 ? envelope.fromS : envelope.toS) - inward * (2e-3 + smoothingS);
  const ninetyS = crossing(
    clamp(Math.round(outsideS * power.rateHz) / power.rateHz, 0, power.endS),
    inward,
    0.9,
  );
  if (ninetyS === null) return null;
  const onSampleS = Math.round(ninetyS * power.rateHz + inward / 2) / power.rateHz;
  const [eightyS, fiftyS, twentyS, tenS] = [0.8, 0.5, 0.2, 0.1].map((share) =>
    crossing(onSampleS, -inward, share),
  );
  if (eightyS === null || fiftyS === null) return null;
  if (Math.min(fiftyS, power.endS - fiftyS) < CLEARANCE_S) return null;

  const ripple = envelope.ripple / Math.sqrt(smoothingS * power.rateHz);
  const lengthS = Math.abs(ninetyS - (tenS ?? fiftyS));
  // Smoothing rounds the corners of the ramp, which moves the points once it reaches them.
  const blurS = 0.002 * lengthS + 0.35 * Math.max(0, smoothingS - 0.2 * lengthS);
  const point = (value: number, tenthS: number): Estimate => ({
    value,
    noise: Math.hypot(13 * ripple * Math.abs(tenthS), blurS),
  });
  const ten = tenS === null || twentyS === null ? null : point(tenS, (twentyS - tenS) / 2);
  return { ten, fiftyS, ninety: point(ninetyS, ninetyS - eightyS), smoothingS };
}

/** Smooths as much as the noise asks for, and then as much as the edge's own length allows. */
function smoothedEdge(envelope: Envelope, inward: 1 | -1): PowerEdge | null {
  const intervalS = 1 / envelope.power.rateHz;
  const level = levelBeside(envelope, inward);
  const neededS = Math.min(MOST_SMOOTHING_S, intervalS * (envelope.ripple / QUIET_RIPPLE) ** 2);
  const rough = findEdge(envelope, inward, level, Math.max(intervalS, neededS));
  if (rough === null) return null;
  const allowedS = Math.abs(rough.ninety.value - rough.fiftyS) / 8;
  return allowedS > rough.smoothingS ? findEdge(envelope, inward, level, allowedS) : rough;
}

export function findPowerEdges(envelope: Envelope): PowerEdges {
  return { rise: smoothedEdge(envelope, 1), fall: smoothedEdge(envelope, -1) };
}

/** The share of the steady power that comes or goes at the 90 % point at once, as far as the noise lets that show. */
export function stepAt({ power, level }: Envelope, edge: PowerEdge | null): number {
  if (edge === null) return 0;
  const [atS, widthS] = [edge.ninety.value, Math.max(STEP_S, edge.smoothingS)];
  return Math.abs(power.mean(atS, atS + widthS) - power.mean(atS - widthS, atS)) / level;
}

/** `powerRiseTime` and `burstDuration`. The instrument takes `responseS` to follow a step. */
export function readPowerTimes(
  readings: Readings,
  { toS, fromS }: Envelope,
  { rise, fall }: PowerEdges,
  responseS: number,
): void {
  if (rise?.ten) {
    const time = difference(rise.ninety, rise.ten);
    const reason = 'The power rises faster than the capture can follow.';
    if (time.value > 4 * responseS || rise.smoothingS > 1.5 * responseS) readings.set('powerRiseTime', time);
    else readings.setBound('powerRiseTime', time, { truth: 'at-most', reason });
  } else readings.refuse(['powerRiseTime'], CUT_AT_START);

  const cut = rise ? CUT_AT_END : CUT_AT_START;
  const seen = { value: (fall?.ninety.value ?? toS) - (rise?.ninety.value ?? fromS), noise: 1e-3 };
  if (rise && fall) readings.set('burstDuration', difference(fall.ninety, rise.ninety));
  else if (seen.value > OVERLONG_S)
    readings.setBound('burstDuration', seen, { truth: 'at-least', reason: cut });
  else readings.refuse(['burstDuration'], cut);
}

/** The strongest window before the rise, noise included; null if the capture has no room for one. */
export function strongestBefore(
  power: RunningSum,
  rise: PowerEdge | null,
  { preBurstWindowS, preBurstGuardS }: MeasurementMethod,
): { fromS: number; toS: number; power: number } | null {
  // Leakage above 10 % leaves no such point; it shows as a long stretch before the 50 % point instead.
  const footS = rise?.ten?.value ?? (rise && rise.fiftyS > 0.02 ? rise.fiftyS - 0.01 : null);
  if (rise === null || footS === null) return null;
  const stepS = Math.max(preBurstWindowS / 16, 0.5 / power.rateHz);
  // Where the time of the rise is in real doubt, the window stays clear of it.
  const lastS = footS - preBurstGuardS - Math.max(0, 2 * (rise.ten?.noise ?? 0) - 0.05 * preBurstGuardS);
  let strongest = null;
  for (let toS = lastS; toS >= preBurstWindowS; toS -= stepS) {
    const here = power.mean(toS - preBurstWindowS, toS);
    if (strongest === null || here > strongest.power) {
      strongest = { fromS: toS - preBurstWindowS, toS, power: here };
    }
  }
  return strongest;
}

export function envelopeTraces(
  { power, level, floor, fromS, toS }: Envelope,
  { rise }: PowerEdges,
): BurstTraces {
  const zeroS = rise?.ninety.value ?? fromS;
  const curve = (firstS: number, lastS: number, widthS: number, show: (power: number) => number): Curve => {
    const valueAt = (x: number): number => show(power.mean(zeroS + x - widthS / 2, zeroS + x + widthS / 2));
    const stepS = Math.max(1 / power.rateHz, (lastS - firstS) / 4000);
    return thin(
      sampleCurve(Math.max(0, firstS) - zeroS, Math.min(power.endS, lastS) - zeroS, stepS, valueAt),
    );
  };
  const widthS = Math.max(1 / power.rateHz, 0.2e-3);
  const envelope = curve(fromS - 0.04, toS + 0.04, widthS, (value) => plotDecibels(value / level));
  if (!rise?.ten) return { envelope };
  const marginS = Math.max(2e-3, zeroS - rise.ten.value);
  const share = (value: number): number => (value - floor) / level;
  return { envelope, powerRise: curve(rise.ten.value - marginS, zeroS + marginS, rise.smoothingS, share) };
}
