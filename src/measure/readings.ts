import type { Instant } from '../captures/capture.js';
import type { Bound, BurstMeasurement, BurstQuantity, PerQuantity } from './measurement.js';
import type { Estimate } from './series.js';

export const POWER_TIMES: readonly BurstQuantity[] = ['powerRiseTime', 'burstDuration', 'carrierDuration'];
export const LEVELS: readonly BurstQuantity[] = ['power', 'preBurstPower'];
export const FREQUENCIES: readonly BurstQuantity[] = ['frequency', 'frequencyS2', 'frequencyS3'];
export const DEVIATIONS: readonly BurstQuantity[] = ['phasePositive', 'phaseNegative'];
export const EDGE_SHAPE: readonly BurstQuantity[] = [
  'modulationRiseTime',
  'modulationFallTime',
  'modulationSymmetry',
];
export const FIRST_GENERATION: readonly BurstQuantity[] = [
  ...LEVELS,
  ...POWER_TIMES,
  'messageDuration',
  'bitRate',
  ...DEVIATIONS,
  'modulationSense',
  ...EDGE_SHAPE,
  ...FREQUENCIES,
  'spuriousMargin',
];

/** The most standard uncertainty with which a value still says something about the beacon. */
const NOISE_CEILINGS: PerQuantity<(value: number) => number> = {
  power: () => 0.1,
  powerRiseTime: (value) => Math.max(0.2e-3, 0.04 * value),
  burstDuration: () => 0.6e-3,
  carrierDuration: () => 0.25e-3,
  messageDuration: () => 0.4e-3,
  bitRate: () => 0.06,
  phasePositive: () => 0.012,
  phaseNegative: () => 0.012,
  modulationRiseTime: (value) => Math.max(8e-6, 0.04 * value),
  modulationFallTime: (value) => Math.max(8e-6, 0.04 * value),
  modulationSymmetry: (value) => Math.max(0.004, 0.05 * value),
  frequency: () => 1,
  frequencyS2: () => 0.08,
  frequencyS3: () => 0.08,
};

export const CUT_AT_START = 'The capture starts after the power has begun to rise: start it 20 ms earlier.';
export const CUT_AT_END = 'The capture ends before the burst does: record for longer.';
export const TOO_NOISY =
  'The capture is too noisy to show this: use less attenuation, or bring the receiver closer.';

type Collected = Pick<BurstMeasurement, 'values' | 'noise' | 'bounds' | 'unmeasured' | 'notes'>;

/** Collects a burst's quantities, so that each ends up with either a value or a reason. */
export class Readings {
  private readonly collected: Collected = { values: {}, noise: {}, bounds: {}, unmeasured: {}, notes: [] };

  /** @param tooUncertain the reason given for a value whose uncertainty passes its ceiling. */
  constructor(private readonly tooUncertain = TOO_NOISY) {}

  /** Does nothing for a quantity that has been refused. */
  set(id: BurstQuantity, estimate: Estimate): void {
    const ceiling = NOISE_CEILINGS[id]?.(estimate.value) ?? Infinity;
    if (estimate.noise > ceiling) this.refuse([id], this.tooUncertain);
    else this.store(id, estimate);
  }

  setBound(id: BurstQuantity, estimate: Estimate, bound: Bound): void {
    if (this.store(id, estimate)) this.collected.bounds[id] = bound;
  }

  /** Withdraws any value. The first reason stands. */
  refuse(ids: readonly BurstQuantity[], reason: string): void {
    const { values, noise, bounds, unmeasured } = this.collected;
    for (const id of ids) {
      unmeasured[id] ??= reason;
      if (!(id in values)) continue;
      delete values[id];
      delete noise[id];
      delete bounds[id];
    }
  }

  note(text: string): void {
    this.collected.notes.push(text);
  }

  /** @param otherwise the reason for every quantity that was neither set nor refused. */
  finish(otherwise: string, quantities = FIRST_GENERATION): Collected {
    const missing = quantities.filter((id) => !(id in this.collected.values));
    this.refuse(missing, otherwise);
    return this.collected;
  }

  private store(id: BurstQuantity, { value, noise }: Estimate): boolean {
    if (!Number.isFinite(value + noise)) this.refuse([id], this.tooUncertain);
    if (id in this.collected.unmeasured) return false;
    this.collected.values[id] = value;
    this.collected.noise[id] = noise;
    return true;
  }
}

/** The instant that lies `offsetS` into a capture. */
export function instantAt(start: Instant | null, offsetS: Estimate | null): Instant | null {
  if (start === null || offsetS === null) return null;
  return {
    timeS: start.timeS + offsetS.value,
    dated: start.dated,
    uncertaintyS: start.uncertaintyS === null ? null : Math.hypot(start.uncertaintyS, offsetS.noise),
  };
}

export function difference(later: Estimate, earlier: Estimate): Estimate {
  return { value: later.value - earlier.value, noise: Math.hypot(later.noise, earlier.noise) };
}
