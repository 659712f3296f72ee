import { expect } from 'vitest';
import type { IqCapture } from '../../../captures/capture.js';
import { measure } from '../../index.js';
import type { BurstMeasurement, BurstQuantity, PerQuantity } from '../../measurement.js';
import { ACCURACY } from './beacon.js';

/** The generation is left to be recognised. Each quantity must come with a value or with a reason. */
export function measureOne(capture: IqCapture) {
  const bursts = measure(capture);
  expect(bursts.map((burst) => burst.generation)).toEqual([2]);
  const [burst] = bursts;
  expect([...Object.keys(burst.values), ...Object.keys(burst.unmeasured)].sort()).toEqual(
    Object.keys(ACCURACY).sort(),
  );
  return burst;
}

/**
 * With `strict`, every true value is measured within the promised accuracy. Otherwise whatever is given is
 * right within that and its stated noise, or lies on the stated side of the truth.
 */
export function expectTrue(burst: BurstMeasurement, truth: PerQuantity<number>, { strict = true } = {}) {
  for (const [id, value] of Object.entries(truth) as [BurstQuantity, number][]) {
    if (strict) expect.soft(burst.unmeasured[id] ?? burst.bounds[id], id).toBeUndefined();
    if (id in burst.unmeasured) continue;
    const error = burst.values[id]! - value;
    const side = burst.bounds[id]?.truth;
    const wrongBy = side === undefined ? Math.abs(error) : side === 'at-least' ? error : -error;
    expect.soft(wrongBy, id).toBeLessThanOrEqual(ACCURACY[id]! + (strict ? 0 : 4 * burst.noise[id]!));
  }
}
