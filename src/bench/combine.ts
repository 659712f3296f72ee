import type { Instant } from '../captures/capture.js';
import type { Generation } from '../coding/message.js';
import type { BurstQuantity } from '../measure/measurement.js';
import type { Acquisition } from './bench.js';
import type { BenchConfig } from './config.js';
import type { Connection } from './connection.js';
import { NO_BITS, beyondRack, quantitiesOf } from './coverage.js';
import { frequencyToleranceHz, gateWasClean, levelToleranceDb } from './cross-checks.js';
import { hasIq } from './rack.js';
import { NO_COUNT } from './status.js';
import type { Sighting, Target } from './watch.js';

export type Burst = Acquisition['burst'];

/** Outside these, a wrong path loss is as likely as a faulty beacon. */
const PLAUSIBLE_POWER_DBM = { min: 27, max: 43 };
/** The counter finds the band's carrier, or it has counted something else. */
const MAX_COUNTER_OFFSET_HZ = 1e6;

export function emptyBurst(generation: Generation, start: Instant | null): Burst {
  return {
    generation,
    start,
    bits: null,
    bitsDoubt: null,
    selfTest: false,
    values: {},
    noise: {},
    bounds: {},
    unmeasured: {},
    snrDb: null,
    notes: [],
    watchedSinceS: null,
    benchFault: null,
  };
}

export function give(burst: Burst, id: BurstQuantity, value: number, noise: number | null): void {
  forget(burst, id);
  burst.values[id] = value;
  if (noise !== null) burst.noise[id] = noise;
}

function forget({ values, noise, bounds, unmeasured }: Burst, id: BurstQuantity): void {
  for (const part of [values, noise, bounds, unmeasured]) delete part[id];
}

function withhold(burst: Burst, id: BurstQuantity, reason: string): void {
  forget(burst, id);
  burst.unmeasured[id] = reason;
}

/** An envelope does not show its generation, and has no bits. */
function narrow(burst: Burst, generation: Generation): void {
  const own = quantitiesOf(generation);
  for (const id of quantitiesOf(burst.generation)) if (!own.includes(id)) forget(burst, id);
  burst.generation = generation;
  burst.bitsDoubt = NO_BITS;
}

function noteCheck(
  burst: Burst,
  instrument: Connection,
  quantity: BurstQuantity,
  value: number,
  difference: number,
): void {
  (burst.crossChecks ??= []).push({ instrument: instrument.name, quantity, value, difference });
}

/**
 * Adds the other instruments' readings to what the capture gave.
 * Returns the instruments that gave no reading of a burst that they should have read.
 */
export function combine(burst: Burst, sighting: Sighting, target: Target, config: BenchConfig): Connection[] {
  const { rack, generation } = target;
  const { power } = burst.values;
  const plausible =
    power === undefined || (power >= PLAUSIBLE_POWER_DBM.min && power <= PLAUSIBLE_POWER_DBM.max);
  if (!plausible)
    burst.notes.push("The power is far from any beacon's: check the path loss in the bench file.");
  if (!hasIq(rack)) narrow(burst, generation);
  // The fall can lie anywhere between two points of a trace, and is read at the earlier one.
  if (sighting.capture?.kind === 'envelope' && burst.noise.burstDuration !== undefined) {
    burst.noise.burstDuration = Math.max(burst.noise.burstDuration, sighting.capture.intervalS / 2);
  }
  for (const [id, reason] of Object.entries(beyondRack(rack, generation)))
    withhold(burst, id as BurstQuantity, reason);

  const silent: Connection[] = [];
  const { counter, powerSensor } = rack;
  if (counter && !addCounter(burst, sighting, target, counter, config)) silent.push(counter);
  if (powerSensor && !addSensor(burst, sighting, target, powerSensor)) silent.push(powerSensor);
  return plausible ? silent : [];
}

function addCounter(
  burst: Burst,
  { gate: reading }: Sighting,
  { rack, gate, channelHz }: Target,
  counter: Connection<'counter'>,
  { reference }: BenchConfig,
): boolean {
  if (!hasIq(rack)) {
    const burstHeldGate = (burst.values.burstDuration ?? Infinity) > gate.delayS + gate.lengthS;
    const valid = reading !== null && Math.abs(reading.frequencyHz - channelHz) < MAX_COUNTER_OFFSET_HZ;
    if (!burstHeldGate) withhold(burst, 'frequency', "The burst ended before the counter's gate did.");
    else if (!valid) withhold(burst, 'frequency', NO_COUNT);
    else give(burst, 'frequency', reading.frequencyHz, counter.config.uncertainty.frequencyHz);
    return valid || !burstHeldGate;
  }
  const clean = gateWasClean(burst, gate);
  if (!clean || !reading) {
    const why = clean ? 'it gave no reading' : 'its gate did not lie in steady, unmodulated carrier';
    burst.notes.push(`The frequency was not held against the counter: ${why}.`);
    return !clean;
  }
  const differenceHz = reading.frequencyHz - (burst.values.frequency ?? NaN);
  const toleranceHz = frequencyToleranceHz(burst, counter.config, reference);
  noteCheck(burst, counter, 'frequency', reading.frequencyHz, differenceHz);
  if (Math.abs(differenceHz) > toleranceHz) {
    burst.benchFault ??= `The counter and the analyzer disagree by ${differenceHz.toFixed(2)} Hz, where ${toleranceHz.toFixed(2)} Hz is allowed. Check that both run from the same reference.`;
  }
  return true;
}

/** The sensor gives `power`, since the budget states its uncertainty; the analyzer's value checks it. */
function addSensor(
  burst: Burst,
  { sensorDbm }: Sighting,
  { rack }: Target,
  sensor: Connection<'powerSensor'>,
): boolean {
  const { analyzer } = rack;
  const { power: analyzerDbm } = burst.values;
  if (analyzer && analyzerDbm !== undefined) {
    const differenceDb = analyzerDbm - (sensorDbm ?? analyzerDbm);
    const toleranceDb = levelToleranceDb(burst, analyzer.config, sensor.config);
    noteCheck(burst, analyzer, 'power', analyzerDbm, differenceDb);
    if (Math.abs(differenceDb) > toleranceDb) {
      burst.benchFault ??= `The analyzer and the power sensor disagree by ${differenceDb.toFixed(2)} dB, where ${toleranceDb.toFixed(2)} dB is allowed. Check the path loss to each.`;
    }
  }
  if (sensorDbm === null)
    withhold(burst, 'power', 'The power sensor gave no reading. Check its cable and input level.');
  else give(burst, 'power', sensorDbm, burst.noise.power ?? null);
  // These stay on the analyzer's scale, whose uncertainty the budget then lacks.
  for (const id of ['preBurstPower', 'interBurstPower'] as const) {
    const [noiseDb, levelDb] = [burst.noise[id], analyzer?.config.uncertainty.levelDb ?? null];
    if (noiseDb !== undefined && levelDb !== null) burst.noise[id] = Math.hypot(noiseDb, levelDb);
    else delete burst.noise[id];
  }
  // A carrier that outlasts the capture has not ended for the sensor either.
  return (
    sensorDbm !== null ||
    (analyzer !== undefined && (burst.values.burstDuration === undefined || !!burst.bounds.burstDuration))
  );
}
