import type { IqCapture } from '../../captures/capture.js';
import { toDecibels } from '../../dsp/statistics.js';
import { type Envelope, type PowerEdge, type PowerEdges, findPowerEdges, stepAt } from '../power-edges.js';
import { CUT_AT_END, CUT_AT_START, TOO_NOISY, difference } from '../readings.js';
import { CHIP_RATE } from './codes.js';
import { POWER_TIMES, type SpreadReadings } from './quantities.js';
import { SETTLING_S, type Span } from './span.js';

export const UNCALIBRATED = 'The capture has no power calibration: give it with --full-scale-dbm.';
/** With more ripple no smoothing finds the 90 % points. */
const MOST_RIPPLE = 0.7;
/** The envelope is a mean over one chip, which blurs an edge by about this much. */
const RESOLUTION_S = 0.4 / CHIP_RATE;
/** A burst that is cut off after this long is too long whatever follows. */
const OVERLONG_S = 1.005;
/** Half-sine chips have this share of their power beyond one chip rate, falling as the cube. */
export const HALF_SINE_TAIL = 0.011;
const LEAST_BAND_HZ = 28e3;
const SHORTEST_S = 0.999;
/** A ramp of 50 µs moves the power by less than this share within the time of a step. */
const LEAST_STEP = 0.35;

/** Null if noise hides them. */
export function edgesOf(envelope: Envelope): PowerEdges | null {
  return envelope.level > 0 && envelope.ripple < MOST_RIPPLE ? findPowerEdges(envelope) : null;
}

/** Where the power has stopped rising and not begun to fall. */
export function steadySpan({ fromS, toS }: Span, edges: PowerEdges | null): Span {
  const marginS = ({ ninety, fiftyS }: PowerEdge): number =>
    Math.min(SETTLING_S, 0.1e-3 + 3 * Math.abs(ninety.value - fiftyS));
  const { rise, fall } = edges ?? {};
  return {
    fromS: rise ? rise.ninety.value + marginS(rise) : fromS + SETTLING_S / 2,
    toS: fall ? fall.ninety.value - marginS(fall) : toS - SETTLING_S / 2,
  };
}

/** A loss that takes in a power edge leaves the chip clock whole, and only a step and a short burst. */
export function mayHaveLostEdge(envelope: Envelope, edges: PowerEdges | null): boolean {
  const { rise, fall } = edges ?? {};
  if (!rise || !fall || fall.ninety.value - rise.ninety.value >= SHORTEST_S) return false;
  return [rise, fall].some((edge) => stepAt(envelope, edge) > LEAST_STEP);
}

export function readPowerTimes(
  readings: SpreadReadings,
  { fromS, toS }: Span,
  edges: PowerEdges | null,
): void {
  if (edges === null) {
    readings.refuse(POWER_TIMES, TOO_NOISY);
    return;
  }
  const { rise, fall } = edges;
  const sides = [
    ['powerRiseTime', rise, CUT_AT_START],
    ['powerFallTime', fall, CUT_AT_END],
  ] as const;
  for (const [id, edge, cut] of sides) {
    const time = edge?.ten ? difference(edge.ninety, edge.ten) : null;
    if (time) readings.set(id, { value: Math.abs(time.value), noise: Math.hypot(time.noise, RESOLUTION_S) });
    else readings.refuse([id], cut);
  }

  const reason = rise ? CUT_AT_END : CUT_AT_START;
  const seen = { value: (fall?.ninety.value ?? toS) - (rise?.ninety.value ?? fromS), noise: 1e-3 };
  if (rise && fall) {
    // Smoothing moves both points inward, so their errors add up.
    const noise = Math.hypot(rise.ninety.noise + fall.ninety.noise, RESOLUTION_S);
    readings.set('burstDuration', { value: seen.value, noise });
  } else if (seen.value > OVERLONG_S) readings.setBound('burstDuration', seen, { truth: 'at-least', reason });
  else readings.refuse(['burstDuration'], reason);
}

/**
 * The mean over the burst.
 * @param reachHz how far the flat part of the capture's band goes to both sides of the carrier.
 * @param hiddenNoise the share of the level that may be noise, if there was no silence to show it.
 */
export function readPower(
  readings: SpreadReadings,
  { fullScaleDbm, sampleRateHz }: IqCapture,
  { level, floor, fromS, toS, power }: Envelope,
  reachHz: number,
  hiddenNoise: number,
): void {
  if (fullScaleDbm === null) readings.refuse(['power'], UNCALIBRATED);
  else if (reachHz < LEAST_BAND_HZ) {
    readings.refuse(
      ['power'],
      'The burst reaches beyond the flat part of the capture’s band: tune the receiver to it.',
    );
  } else {
    const ratio = floor / level;
    const quietS = Math.max(2e-3, power.endS - (toS - fromS) - 2 * SETTLING_S);
    const variance = ((2 * ratio + ratio ** 2) / (toS - fromS) + (1.6 * ratio ** 2) / quietS) / sampleRateHz;
    const lostShare = (HALF_SINE_TAIL / 2) * (CHIP_RATE / reachHz) ** 3;
    const noise = Math.hypot(0.002, 4.34 * Math.hypot(lostShare, Math.sqrt(variance), hiddenNoise));
    readings.set('power', { value: fullScaleDbm + toDecibels(level), noise });
  }
}
