import type { Generation } from '../coding/message.js';
import { BAND_HZ } from './path-loss.js';

/** Levels at the beacon's port. C/S T.001 2.3.2 allows 35 to 39 dBm. */
export const MAX_BEACON_DBM = 39;
/** Room for a beacon that is too strong, and for the peaks of shaped chips. */
export const RANGE_DBM = 43;
/** Under the 10 % point of any beacon near its limits, and well over what one may leak before a burst. */
export const TRIGGER_DBM = 17;

/** Both makes of I/Q analyzer are flat over this share of the sample rate. */
export const USABLE_SHARE = 0.8;

export interface CapturePlan {
  sampleRateHz: number;
  /** At zero span. */
  bandwidthHz: number;
  preTriggerS: number;
  durationS: number;
}

export const CAPTURE_PLANS: Record<Generation, CapturePlan> = {
  // 112 000 samples. A long message lasts 520 ms, so one that is a fifth too long still shows its end.
  1: { sampleRateHz: 160e3, bandwidthHz: 100e3, preTriggerS: 0.05, durationS: 0.7 },
  // 480 000 samples, over ±160 kHz for the power out of band.
  2: { sampleRateHz: 400e3, bandwidthHz: 300e3, preTriggerS: 0.08, durationS: 1.2 },
};

/** As near the carrier as a capture can lie and still cover the whole band. */
export function centreFor(channelHz: number, { sampleRateHz }: CapturePlan): number {
  const reachHz = (USABLE_SHARE * sampleRateHz) / 2 - 1000;
  return Math.min(BAND_HZ.low + reachHz, Math.max(BAND_HZ.high - reachHz, channelHz));
}
