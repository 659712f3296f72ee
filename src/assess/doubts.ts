import type { Bound } from '../measure/measurement.js';
import type { ResultId } from '../standards/catalogue.js';
import { COVERAGE, type Doubt } from '../standards/judge.js';
import type { Setup } from './observations.js';
import { CLOCKED_UNITS } from './uncertainty.js';

/** The worst of some hundreds of noisy values strays about three deviations, so a failure needs more. */
const DEVIATIONS_TO_FAIL = 4;
/** RMS about the line, in ppb, that 1 ppb/min gives when it reverses in the middle of 15 minutes. */
const RESIDUAL_PER_DRIFT = 7.5 / Math.sqrt(12);
/** Between the middles of gates S2 and S3, and the longest span of C/S T.018, in minutes. */
const GATE_MIN = 0.1667 / 60;

export function eitherWay(width: number, reason: string): Doubt {
  return { below: width, above: width, reason };
}

export function boundDoubt({ truth, reason }: Bound): Doubt {
  return truth === 'at-least' ? { below: 0, above: Infinity, reason } : { below: Infinity, above: 0, reason };
}

/**
 * Noise within the accuracy of the analysis leaves the verdict to the decision rule. More than that must not
 * fail a beacon; and on a recording, which has no calibrated budget behind it, it must not pass one either.
 */
export function noiseDoubt(
  noise: number,
  accuracy: number,
  within: boolean,
  { source }: Setup,
): Doubt | null {
  if (COVERAGE * noise <= accuracy) return null;
  if (within && source !== 'recording') return null;
  return eitherWay(
    (within ? COVERAGE : DEVIATIONS_TO_FAIL) * noise,
    'The noise or the timing of the capture is too coarse to tell on which side of the limit the value lies. ' +
      'Capture a stronger signal, with exact time stamps.',
  );
}

/** What a receiver's own clock could have done to a value. */
export function clockDoubt(
  id: ResultId,
  unit: string,
  value: number,
  { untrustedClock: clock }: Setup,
): Doubt | null {
  if (!clock) return null;
  if (CLOCKED_UNITS.has(unit)) {
    const ppm = Number((clock.maxError * 1e6).toPrecision(3));
    return eitherWay(
      Math.abs(value) * clock.maxError,
      `The receiver's clock, ${clock.declared ? 'declared' : 'assumed'} to be within ${ppm} ppm, could turn this either way. ` +
        'Lock the receiver to a reference, and declare its accuracy.',
    );
  }

  const drift = clock.maxDriftPpbPerMin ?? Infinity;
  const reason =
    "The receiver's own drift could account for this. Lock the receiver to a stable reference, and declare it.";
  if (id === 'meanSlope') return eitherWay(drift, reason);
  // The receiver's wander adds to the beacon's, so a value within the limit stands.
  if (id === 'residualVariation') return { below: drift * RESIDUAL_PER_DRIFT, above: 0, reason };
  if (id === 'shortTermStability') return { below: drift * GATE_MIN, above: 0, reason };
  return null;
}
