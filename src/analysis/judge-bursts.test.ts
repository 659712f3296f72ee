import { expect, test } from 'vitest';
import { measure } from '../measure/index.js';
import { judge } from './judge-bursts.js';
import { CENTER_HZ, OFFSET_HZ, render } from './testing/scene.js';

const samples = render({
  rateHz: 50e3,
  seconds: 0.6,
  transmissions: [{ atS: 0.04, offsetHz: OFFSET_HZ + 1500 }],
});

function frequencyVerdict(fullScaleDbm: number | null) {
  const bursts = measure({
    kind: 'iq',
    samples,
    sampleRateHz: 50e3,
    centerFrequencyHz: CENTER_HZ,
    fullScaleDbm,
    start: null,
  });
  const record = judge(bursts, { channelHz: 406.031e6 });
  expect(record.bursts[0]).not.toHaveProperty('traces');
  return record.results.find(({ id }) => id === 'nominalFrequency')?.verdict;
}

test('a carrier 1.5 kHz off fails only where the bursts are calibrated', () => {
  expect([frequencyVerdict(43), frequencyVerdict(null)]).toEqual(['fail', 'not-measured']);
});

test('no bursts are no pass', () => {
  expect(() => judge([])).toThrow(/no burst/);
});
