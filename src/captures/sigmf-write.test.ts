import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import type { IqCapture } from './capture.js';
import { writeSigmf } from './sigmf-write.js';
import { readSigmfCapture } from './sigmf.js';

const positive = (min: number, max: number) => fc.double({ min, max, noNaN: true });

const captures = fc.record(
  {
    kind: fc.constant('iq' as const),
    samples: fc.float32Array({ minLength: 2, maxLength: 40 }).map((all) => all.subarray(all.length % 2)),
    sampleRateHz: positive(1e4, 1e7),
    centerFrequencyHz: fc.option(positive(4e8, 4.1e8)),
    fullScaleDbm: fc.option(positive(1, 60)),
    start: fc.option(
      fc.record({ timeS: positive(0, 2e9), dated: fc.boolean(), uncertaintyS: fc.option(positive(0, 1)) }),
    ),
    usableBandwidthHz: positive(1e4, 1e6),
    clippedFraction: positive(0, 1),
    dcSpikeHz: positive(4e8, 4.1e8),
  },
  { requiredKeys: ['kind', 'samples', 'sampleRateHz', 'centerFrequencyHz', 'fullScaleDbm', 'start'] },
);

const CAPTURE: IqCapture = {
  kind: 'iq',
  samples: Float32Array.of(1, -0.5),
  sampleRateHz: 250e3,
  centerFrequencyHz: 406.05e6,
  fullScaleDbm: 43,
  start: { timeS: Date.UTC(2026, 2, 2, 9, 0, 47) / 1000 + 0.970588, dated: true, uncertaintyS: null },
};

test('a stored capture reads back exactly', () => {
  const base = join(scratch(), 'burst');
  fc.assert(
    fc.property(captures, (capture) => {
      expect(readSigmfCapture(writeSigmf(base, capture)[0])).toEqual(capture);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('other programs find the time, frequency and samples in the core fields', () => {
  const [metaPath, dataPath] = writeSigmf(join(scratch(), 'burst'), CAPTURE);
  expect(JSON.parse(readFileSync(metaPath, 'utf8'))).toMatchObject({
    global: { 'core:datatype': 'cf32_le', 'core:sample_rate': 250e3, 'bench406:full_scale_dbm': 43 },
    captures: [
      { 'core:sample_start': 0, 'core:frequency': 406.05e6, 'core:datetime': '2026-03-02T09:00:47.970588Z' },
    ],
  });
  expect(readFileSync(dataPath).toString('hex')).toBe('0000803f000000bf');
});

test('evidence that ends in the middle of a sample is refused', () => {
  const [metaPath, dataPath] = writeSigmf(join(scratch(), 'burst'), CAPTURE);
  truncateSync(dataPath, 5);
  expect(() => readSigmfCapture(metaPath)).toThrow(/cut off/);
});
