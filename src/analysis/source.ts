import type { ObservedBurst } from '../assess/observations.js';
import type { Recording } from '../captures/recording.js';
import type { BurstMeasurement } from '../measure/measurement.js';

/** What is remembered of a recording after its samples are gone. */
export interface Source extends Omit<Recording, 'parts'> {
  name: string;
  kind: Recording['parts'][number]['kind'] | null;
  /** With a power calibration or from an instrument, and so taken to be a laboratory's. */
  calibrated: boolean;
  /** One stream, whose times come from counting its samples. */
  continuous: boolean;
  sampleRateHz: number | null;
  centerFrequencyHz: number | null;
  durationS: number;
  /** In the order of the recording; null where something was on the air that could not be measured. */
  bursts: (ObservedBurst | null)[];
  /** Offsets from the centre of signals without a message that stayed on far longer than a burst. */
  longSignalsHz: number[];
}

export const STEP = 'recording';

export function sourceOf(name: string, { parts, ...recording }: Recording): Source {
  const stream = parts.find((part) => 'bytes' in part);
  return {
    ...recording,
    name,
    kind: parts.at(0)?.kind ?? null,
    calibrated: recording.fromInstrument || (stream !== undefined && stream.fullScaleDbm !== null),
    continuous: stream !== undefined && parts.length === 1,
    sampleRateHz: stream?.sampleRateHz ?? null,
    centerFrequencyHz: stream?.centerFrequencyHz ?? null,
    durationS: 0,
    bursts: [],
    longSignalsHz: [],
  };
}

export function observedBurst(
  burst: BurstMeasurement,
  evidence: string | null,
  watchedSinceS: number | null,
): ObservedBurst {
  return { ...burst, step: STEP, attempt: 1, watchedSinceS, benchFault: null, chamberC: null, evidence };
}
