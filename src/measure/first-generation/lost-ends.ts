// Samples lost at an end of the carrier or of the message leave no jump in the phase track or the bit clock.
import { clamp } from '../../dsp/statistics.js';
import { hasMessageLength } from '../framing.js';
import { stepAt } from '../power-edges.js';
import type { Acquired } from './acquire.js';
import { startsUnsteadily } from './carrier-phase.js';
import type { Modulation } from './modulation.js';

/** A ramp of 0.2 ms moves the power by this share within the time of a step. */
const LEAST_STEP = 0.1;
const SHORTEST_CARRIER_S = 0.1584;
/** A loss between carrier and message moves both levels alike, and so their sum. */
const UNEVEN_LEVELS_RAD = 0.1;
const KINK = { leastRad: 0.03, quietRad: 0.02, widestS: 25e-6 };

/** The sharpest bend of the signal within a span, in radians. */
function sharpestKink({ baseband, burst, sampleNoiseRad }: Acquired, fromS: number, toS: number): number {
  const { rateHz, sumsRe, sumsIm } = baseband;
  const width = Math.ceil(clamp((sampleNoiseRad / KINK.quietRad) ** 2, 1, KINK.widestS * rateHz));
  const end = Math.min(sumsRe.length, toS * rateHz) - 3 * width;
  const bend = (sums: Float64Array, n: number): number =>
    sums[n + 3 * width] - 3 * sums[n + 2 * width] + 3 * sums[n + width] - sums[n];
  let most = 0;
  for (let n = Math.max(0, Math.round(fromS * rateHz)); n < end; n++) {
    most = Math.max(most, bend(sumsRe, n) ** 2 + bend(sumsIm, n) ** 2);
  }
  return Math.sqrt(most / burst.level) / width;
}

/** Whether the signal steps at such an end, where the burst is not what it should be. The beacon may do that too. */
export function mayHaveLostEnd(acquired: Acquired, { demodulated, timing, phase }: Modulation): boolean {
  const { envelope, edges, burst } = acquired;
  const { rise, fall } = edges;
  const firstS = timing.firstStepS.value;
  const bitS = 2 * timing.halfBitS.value;
  const usualKink = sharpestKink(acquired, firstS + 3 * bitS, firstS + 6 * bitS);
  const kinks = (fromS: number, toS: number): boolean =>
    sharpestKink(acquired, fromS, toS) > 2 * usualKink + KINK.leastRad;

  const shortCarrier = rise !== null && firstS - rise.ninety.value < SHORTEST_CARRIER_S;
  if (shortCarrier && (stepAt(envelope, rise) > LEAST_STEP || startsUnsteadily(phase))) return true;

  const { levels } = phase;
  const uneven =
    levels !== null && Math.abs(levels.positive.value + levels.negative.value) > UNEVEN_LEVELS_RAD;
  if ((shortCarrier || uneven) && kinks(firstS - 2 * bitS, firstS + 2 * bitS)) return true;

  const endS = firstS + demodulated.bits.length * bitS;
  const offS = fall?.ninety.value ?? burst.toS;
  // After its last bit, a beacon may leave its phase and its power as abruptly as it likes.
  if (hasMessageLength(demodulated.bits.length))
    return kinks(endS - 2 * bitS, Math.min(endS, offS) - bitS / 8);
  return stepAt(envelope, fall) > LEAST_STEP || kinks(endS - 2 * bitS, Math.min(offS, endS + 3 * bitS));
}
