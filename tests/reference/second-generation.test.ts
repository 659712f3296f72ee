import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { RunRecord } from '../../src/record/record.js';
import { SHARED, bench406 } from '../support/cli.js';

const REFERENCE = join(SHARED, 'reference');
const truth = JSON.parse(readFileSync(join(REFERENCE, 'synthetic/truth.json'), 'utf8'));

async function analyze(path: string): Promise<RunRecord> {
  return (await bench406(['analyze', join(REFERENCE, path), '--json'])).json();
}

test.each(Object.keys(truth.recordings).filter((name) => name.startsWith('second')))(
  '%s is measured within tolerance, and fails what it should and nothing else',
  async (name) => {
    const { fails, bursts } = truth.recordings[name];
    const record = await analyze(`synthetic/${name}.sigmf-meta`);
    expect(record.bursts.map((burst) => burst.message?.hex)).toEqual([bursts[0].hex]);
    for (const [id, value] of Object.entries<number>(bursts[0].values)) {
      expect(Math.abs(record.bursts[0].values[id] - value), id).toBeLessThanOrEqual(truth.tolerance[id]);
    }
    expect(record.bursts[0].unmeasured).toEqual({});
    expect(record.results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id)).toEqual(fails);
  },
);

test('747_washington.wav, with square chips and no silence, gives its message and no failure of the signal', async () => {
  const record = await analyze('recordings/747_washington.wav');
  expect(record.bursts.map((burst) => burst.message?.hex)).toEqual([
    '00801D325BA17C546BCAD5A942668A69A00FFFF1000F56826006F1D777358E0',
  ]);
  expect(record.bursts[0].values).toMatchObject({ preamble: 0, spreadingCode: 0 });
  // Its operator field holds a code that is no Baudot letter.
  expect(record.results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id)).toEqual([
    'codingRules',
  ]);
});
