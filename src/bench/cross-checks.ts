import type { Gate } from '../../instruments/drivers/roles.js';
import type { BurstMeasurement } from '../measure/measurement.js';
import type { BenchConfig, InstrumentConfig } from './config.js';

/** Standard uncertainties by which two instruments may differ: by chance, less than once in a million bursts. */
const COVERAGE = 5;
/** Levels do not scatter from burst to burst, so their check can be closer. */
const LEVEL_COVERAGE = 3;

/** Allowed where the bench file leaves an uncertainty out. These only decide what counts as a fault. */
const UNKNOWN_COUNTER_HZ = 2;
const UNKNOWN_INTERNAL_REFERENCES = 2e-6;
const UNKNOWN_LEVEL_DB = 1.5;
/** The sensor's mean and the capture's steady level differ on a burst that droops. */
const DROOP_DB = 0.1;

/**
 * Whether the counter's gate lay in steady, unmodulated carrier. Anywhere else its reading depends on how it
 * weights phase steps, and a faulty beacon would look like a faulty bench.
 */
export function gateWasClean({ values, bounds }: BurstMeasurement, gate: Gate): boolean {
  const { frequency, carrierDuration = 0, powerRiseTime = Infinity } = values;
  if (frequency === undefined || bounds.carrierDuration) return false;
  return carrierDuration > gate.delayS + gate.lengthS + 0.002 && powerRiseTime < gate.delayS;
}

export function frequencyToleranceHz(
  { values, noise }: BurstMeasurement,
  counter: InstrumentConfig,
  reference: BenchConfig['reference'],
): number {
  const { frequency = 0, frequencyS2 = frequency, frequencyS3 = frequencyS2 } = values;
  const counterHz = counter.uncertainty.frequencyHz ?? UNKNOWN_COUNTER_HZ / COVERAGE;
  // The two gates start a rise time apart and weight their time differently, which shows on a carrier that drifts.
  const driftHz = (Math.abs(frequencyS2 - frequency) + Math.abs(frequencyS3 - frequencyS2)) / 2;
  const ownReferences =
    reference.accuracy === null ? UNKNOWN_INTERNAL_REFERENCES : 2 * COVERAGE * reference.accuracy;
  const referencesHz = reference.source === 'internal' ? ownReferences * frequency : 0;
  return COVERAGE * Math.hypot(noise.frequency ?? 0, counterHz) + driftHz + referencesHz;
}

export function levelToleranceDb({ noise }: BurstMeasurement, ...instruments: InstrumentConfig[]): number {
  const parts = instruments.flatMap(({ uncertainty, pathLoss }) => [
    uncertainty.levelDb,
    pathLoss.uncertaintyDb,
  ]);
  const known = parts.filter((part) => part !== null);
  const toleranceDb = LEVEL_COVERAGE * Math.hypot(noise.power ?? 0, ...known) + DROOP_DB;
  return known.length === parts.length ? toleranceDb : Math.max(toleranceDb, UNKNOWN_LEVEL_DB);
}
