import type { BurstMeasurement, BurstQuantity, MeasuredBurst } from '../measure/measurement.js';

/** Moves values to `unmeasured`, where the recording is a likelier cause of them than the beacon. */
export function withhold(
  burst: BurstMeasurement,
  quantities: BurstQuantity[],
  reason: string,
): BurstMeasurement {
  const [values, noise, bounds, unmeasured] = structuredClone([
    burst.values,
    burst.noise,
    burst.bounds,
    burst.unmeasured,
  ] as const);
  for (const quantity of quantities) {
    for (const table of [values, noise, bounds]) delete table[quantity];
    unmeasured[quantity] = reason;
  }
  return { ...burst, values, noise, bounds, unmeasured };
}

export function quantitiesOf({ values, unmeasured }: BurstMeasurement): BurstQuantity[] {
  return Object.keys({ ...values, ...unmeasured }) as BurstQuantity[];
}

export function withNote(burst: BurstMeasurement, note: string): BurstMeasurement {
  return { ...burst, notes: [...burst.notes, note] };
}

/** Plain data, which holds on to no samples and can pass between threads. */
export function withoutTraces(measured: BurstMeasurement): BurstMeasurement {
  const burst: BurstMeasurement & Partial<MeasuredBurst> = { ...measured };
  delete burst.traces;
  return burst;
}
