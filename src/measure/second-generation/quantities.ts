import type { BurstQuantity, PerQuantity } from '../measurement.js';
import { Readings, TOO_NOISY } from '../readings.js';
import type { Estimate } from '../series.js';
import { CHIP_RATE } from './codes.js';

export const POWER_TIMES: readonly BurstQuantity[] = ['powerRiseTime', 'powerFallTime', 'burstDuration'];
export const SPECTRUM: readonly BurstQuantity[] = ['spuriousMargin', 'outOfBandPower'];
export const PREAMBLE_CLOCK: readonly BurstQuantity[] = ['preambleChipRate', 'preambleChipRateVariation'];
export const MODULATION: readonly BurstQuantity[] = [
  'frequency',
  'shortTermStability',
  'chipRate',
  'chipRateVariation',
  ...PREAMBLE_CLOCK,
  'iqOffset',
  'iqAmplitudeRatio',
  'evm',
];
export const SECOND_GENERATION: readonly BurstQuantity[] = [
  'power',
  'interBurstPower',
  ...POWER_TIMES,
  ...SPECTRUM,
  ...MODULATION,
  'preamble',
  'spreadingCode',
];

/** The most standard uncertainty that leaves a value useful: `least`, or a tenth of its way from `ideal`. */
const CEILINGS: PerQuantity<{ ideal: number; least: number }> = {
  powerRiseTime: { ideal: 0, least: 60e-6 },
  powerFallTime: { ideal: 0, least: 60e-6 },
  burstDuration: { ideal: 1, least: 0.3e-3 },
  shortTermStability: { ideal: 0, least: 1 },
  chipRate: { ideal: CHIP_RATE, least: 0.15 },
  preambleChipRate: { ideal: CHIP_RATE, least: 0.15 },
  chipRateVariation: { ideal: 0, least: 0.15 },
  preambleChipRateVariation: { ideal: 0, least: 0.15 },
  iqOffset: { ideal: 0.5, least: 0.0025 },
  iqAmplitudeRatio: { ideal: 1, least: 0.01 },
  evm: { ideal: 0, least: 0.3 },
  outOfBandPower: { ideal: 0, least: 0.1 },
};

export class SpreadReadings extends Readings {
  /** @param tooUncertain the reason given if the value's uncertainty passes its ceiling. */
  override set(id: BurstQuantity, estimate: Estimate, tooUncertain = TOO_NOISY): void {
    const { ideal, least } = CEILINGS[id] ?? { ideal: 0, least: Infinity };
    if (estimate.noise > Math.max(least, Math.abs(estimate.value - ideal) / 10))
      this.refuse([id], tooUncertain);
    else super.set(id, estimate);
  }
}
