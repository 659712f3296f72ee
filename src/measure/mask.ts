import { fromDecibels } from '../dsp/statistics.js';
import type { Curve } from './measurement.js';

/** C/S T.001 Figure 2.4. It defines `spuriousMargin`; the limit on that margin is the standard's. */
const STEPS = [
  { fromHz: 3e3, dbc: -20 },
  { fromHz: 7e3, dbc: -30 },
  { fromHz: 12e3, dbc: -35 },
  { fromHz: 24e3, dbc: -40 },
].map((step) => ({ ...step, share: fromDecibels(step.dbc) }));
export const MASK_STARTS_HZ = STEPS[0].fromHz;
export const MASK_BAND = { lowHz: 406.0e6, highHz: 406.1e6 };
export const MASK_RESOLUTION_HZ = 100;

/** Offsets from the carrier. */
export interface OffsetRange {
  lowHz: number;
  highHz: number;
}

function stepAt(offsetHz: number): (typeof STEPS)[number] | undefined {
  return STEPS.findLast((step) => Math.abs(offsetHz) >= step.fromHz);
}

/** Infinite near the carrier, where there is no mask. */
export function maskDbc(offsetHz: number): number {
  return stepAt(offsetHz)?.dbc ?? Infinity;
}

/** The same, as a share of the carrier's power. */
export function maskShare(offsetHz: number): number {
  return stepAt(offsetHz)?.share ?? Infinity;
}

/** The part of the mask's band that a capture shows, and whether that is all of it. */
export function maskCoverage(
  carrierHz: number,
  shown: OffsetRange,
  slackHz: number,
): OffsetRange & { whole: boolean } {
  const lowHz = MASK_BAND.lowHz - carrierHz;
  const highHz = MASK_BAND.highHz - carrierHz;
  return {
    lowHz: Math.max(lowHz, shown.lowHz),
    highHz: Math.min(highHz, shown.highHz),
    whole: shown.lowHz <= lowHz + slackHz && shown.highHz >= highHz - slackHz,
  };
}

/** The outline of Figure 2.4, drawn up to 0 dBc around the carrier. */
export function maskCurve({ lowHz, highHz }: OffsetRange): Curve {
  const corners = STEPS.flatMap((step) => [-step.fromHz, step.fromHz])
    .filter((offsetHz) => offsetHz > lowHz && offsetHz < highHz)
    .sort((a, b) => a - b);
  const ends = [lowHz, ...corners, highHz];
  const curve: Curve = { x: [], y: [] };
  for (let i = 1; i < ends.length; i++) {
    const dbc = Math.min(0, maskDbc((ends[i - 1] + ends[i]) / 2));
    curve.x.push(ends[i - 1], ends[i]);
    curve.y.push(dbc, dbc);
  }
  return curve;
}
