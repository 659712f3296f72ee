import type { CounterReading, Trace } from '../captures/recording.js';
import { measure } from '../measure/index.js';
import type { BurstMeasurement, BurstQuantity } from '../measure/measurement.js';
import { FIRST_GENERATION } from '../measure/readings.js';
import { withhold, withoutTraces } from './withhold.js';

export function burstOfReading({ start, s1Hz, s2Hz, s3Hz }: CounterReading): BurstMeasurement {
  const gates = Object.entries({ frequency: s1Hz ?? s2Hz, frequencyS2: s2Hz, frequencyS3: s3Hz });
  const values = Object.fromEntries(gates.filter(([, hertz]) => hertz !== null));
  const onlyFrequencies =
    "A counter's table shows only times and frequencies. Analyze an I/Q recording for this.";
  const reasonFor = (id: BurstQuantity): string =>
    id.startsWith('frequencyS')
      ? 'The table has no columns S2 and S3. Log both gates of each burst.'
      : onlyFrequencies;
  return {
    generation: 1,
    start,
    bits: null,
    bitsDoubt: onlyFrequencies,
    selfTest: false,
    values,
    noise: {},
    bounds: {},
    unmeasured: Object.fromEntries(
      FIRST_GENERATION.filter((id) => !(id in values)).map((id) => [id, reasonFor(id)]),
    ),
    snrDb: null,
    notes: s1Hz === null ? ['Gate S2 stands in for S1.'] : [],
  };
}

/** A trace that may have missed the carrier or a spur can neither pass nor fail the mask. */
export function burstOfTrace({ capture, doubt }: Trace): BurstMeasurement | null {
  const [measured] = measure(capture);
  if (!measured) return null;
  return doubt === null
    ? withoutTraces(measured)
    : withhold(withoutTraces(measured), ['spuriousMargin'], doubt);
}
