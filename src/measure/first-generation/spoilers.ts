import { hasMessageLength, invert, syncErrors } from '../framing.js';
import { STEP_AT_EDGE } from '../power-edges.js';
import {
  DEVIATIONS,
  EDGE_SHAPE,
  FIRST_GENERATION,
  LEVELS,
  POWER_TIMES,
  type Readings,
  TOO_NOISY,
} from '../readings.js';
import type { Acquired } from './acquire.js';
import type { CarrierPhase } from './carrier-phase.js';
import { mayHaveLostEnd } from './lost-ends.js';
import type { Modulation } from './modulation.js';

const OVERLAPPED =
  'Another transmission overlaps this burst: record the beacon alone, by cable or in a screened room.';
const DROPPED =
  'The phase or the bit clock jumps, which points to dropped samples: record at a lower rate, or to a faster disk.';
const CLIPPED = 'The receiver clipped: lower the gain, or add attenuation.';
const ON_IMAGE = 'The beacon lies on its own I/Q image: tune the receiver 10 kHz away from it.';

/** What a receiver spoils when it does not keep the amplitude. */
const NEED_LINEARITY = [...LEVELS, ...POWER_TIMES, ...DEVIATIONS, ...EDGE_SHAPE, 'spuriousMargin'] as const;
const NEED_CONTINUITY = FIRST_GENERATION.filter((id) => !LEVELS.includes(id) && id !== 'powerRiseTime');
/** In noisier phase points, the jump that dropped samples leave can hide. */
const JUMPS_SHOW_RAD = 0.03;

/** Why the burst may not be in one piece, or null if it is. */
function whyBroken(acquired: Acquired, phase: CarrierPhase, modulation: Modulation | null): string | null {
  if (acquired.zeroFilled) return DROPPED;
  if (modulation === null) return phase.jumps ? DROPPED : null;
  const { demodulated, timing, framing } = modulation;
  const { bits, noisy, outOfStep } = demodulated;
  if (phase.jumps || timing.jumps || outOfStep)
    return acquired.clipped ? CLIPPED : noisy ? TOO_NOISY : DROPPED;

  if (!framing.startSeen || !framing.endSeen || hasMessageLength(bits.length)) return null;
  // An odd length is the beacon's fault only where the capture could not have hidden a bit, or a gap.
  if (noisy || phase.noiseRad > JUMPS_SHOW_RAD) return TOO_NOISY;
  // A gap over the first bits leaves no jump, since the levels take it up.
  return Math.min(syncErrors(bits), syncErrors(invert(bits))) > 2 ? DROPPED : null;
}

/** Refuses what the capture's flaws have spoiled, and says why the bits are in doubt if they are. */
export function refuseSpoiled(
  readings: Readings,
  { acquired, phase, modulation }: { acquired: Acquired; phase: CarrierPhase; modulation: Modulation | null },
): string | null {
  if (acquired.overlapped) {
    readings.refuse(FIRST_GENERATION, OVERLAPPED);
    return OVERLAPPED;
  }
  if (acquired.clipped) readings.refuse(NEED_LINEARITY, CLIPPED);
  if (acquired.onImage) readings.refuse(NEED_LINEARITY, ON_IMAGE);
  const broken = whyBroken(acquired, phase, modulation);
  if (broken !== null) readings.refuse(NEED_CONTINUITY, broken);
  else if (modulation && mayHaveLostEnd(acquired, modulation)) readings.note(STEP_AT_EDGE);
  return broken;
}
