import { expect, it } from 'vitest';
import type { RecordedBurst } from '../src/record/record.js';
import { periodsOf } from './periods.js';
import { stagesOf } from './stage.js';
import { burst, record } from './testing/records.js';

function at(timeS: number, more: Partial<RecordedBurst> = {}) {
  return burst(0, { start: { timeS, dated: false, uncertaintyS: 0 }, watchedSinceS: 0, ...more });
}

function periods(...bursts: RecordedBurst[]) {
  return [...periodsOf(stagesOf(record({ bursts }))[0])];
}

it('shows a burst that the beacon skipped as a long period', () => {
  expect(periods(at(0), at(100))).toEqual([[0, 100]]);
});

it('shows no period across a burst that the bench may have missed, or spoiled', () => {
  expect(periods(at(0), at(100, { watchedSinceS: 80 }), at(149, { watchedSinceS: null }))).toEqual([[1, 49]]);
  expect(periods(at(0), at(50, { benchFault: 'Overload.' }), at(100))).toEqual([]);
});
