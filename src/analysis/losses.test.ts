import { describe, expect, test } from 'vitest';
import { save } from '../captures/testing/files.js';
import { encode } from '../coding/index.js';
import type { RunRecord } from '../record/record.js';
import { analyzeFiles } from './analyze.js';
import type { AnalyzeOptions } from './options.js';
import { render, type Transmission } from './testing/scene.js';

const failing = ({ results }: RunRecord) =>
  results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);
const reasonOf = ({ results }: RunRecord, id: string) => results.find((each) => each.id === id)!.reason;

/** Each recording is a file of its own. */
async function analyze(recordings: Float32Array[], options: AnalyzeOptions) {
  const paths = recordings.map((samples) => save({ 'a.cf32': Buffer.from(samples.buffer) }));
  return (await analyzeFiles(paths, options)).record;
}

describe('samples lost at an end of the carrier or the message', () => {
  const sampleRateHz = 100e3;
  const record = (transmission: Partial<Transmission>, seconds = 0.7) =>
    render({ rateHz: sampleRateHz, seconds, transmissions: [{ atS: 0.1, ...transmission }] });
  function lose(samples: Float32Array, fromS: number, toS: number) {
    const [from, to] = [fromS, toS].map((timeS) => 2 * Math.round(timeS * sampleRateHz));
    return samples.copyWithin(from, to).slice(0, from - to);
  }

  test.each([
    ['the whole rise', 0.09, 0.11],
    ['the top of the rise', 0.0996, 0.11],
    ['the first milliseconds of the carrier', 0.103, 0.11013],
    ['the end of the carrier', 0.25, 0.25987],
    ['the first bit', 0.2605, 0.26067],
    ['the last bit', 0.6183, 0.61847],
    ['the fall', 0.61, 0.63],
  ])('%s: nothing fails', async (_, fromS, toS) => {
    const found = await analyze([lose(record({}), fromS, toS)], { sampleRateHz });
    expect(failing(found)).toEqual([]);
    expect(reasonOf(found, 'burstDuration')).toMatch(/dropped samples/);
  });

  test('the rise of a second-generation burst: nothing fails', async () => {
    const samples = lose(record({ kind: 'second-generation' }, 1.2), 0.09, 0.11);
    const found = await analyze([samples], { sampleRateHz });
    expect(failing(found)).toEqual([]);
    expect(reasonOf(found, 'burstDuration')).toMatch(/dropped samples/);
  });

  test('are not what shortens two bursts alike, or one that has its ramp', async () => {
    const abrupt = () => lose(record({}), 0.09, 0.11);
    const ramped = record({ shape: { carrierDuration: 0.15 }, forS: 0.5104 });
    for (const recordings of [[abrupt(), abrupt()], [ramped]]) {
      expect(failing(await analyze(recordings, { sampleRateHz }))).toEqual([
        'burstDuration',
        'carrierDuration',
      ]);
    }
  });
});

describe('samples lost between bursts', () => {
  const sampleRateHz = 8e3;
  const record = (...timesS: number[]) =>
    render({
      rateHz: sampleRateHz,
      seconds: timesS.at(-1)! + 1,
      transmissions: timesS.map((atS) => ({ atS, offsetHz: 500 })),
    });
  const oneShort = record(0.2, 40, 88);

  test('are the likelier cause of one short period, except in a laboratory', async () => {
    const found = await analyze([oneShort], { sampleRateHz });
    expect([failing(found), found.warnings.join()]).toEqual([[], expect.stringContaining('samples lost')]);
    expect(failing(await analyze([oneShort], { sampleRateHz, fullScaleDbm: 43 }))).toEqual(['repetitionMin']);
  });

  test("are the likelier cause of one short period of an ELT(DT)'s schedule too", async () => {
    const { bits } = encode({
      generation: 1,
      protocol: 'elt-dt',
      countryCode: 227,
      aircraftAddress: '000000',
    });
    const transmissions = [0.2, 5.1, 9.5, 14.4].map((atS) => ({ atS, offsetHz: 500, bits }));
    const samples = render({ rateHz: sampleRateHz, seconds: 15.5, transmissions });
    const schedule = async (options) =>
      failing(await analyze([samples], { sampleRateHz, ...options })).filter((id) =>
        id.startsWith('schedule'),
      );
    expect(await schedule({})).toEqual([]);
    expect(await schedule({ fullScaleDbm: 43 })).toContain('schedulePeriod');
  });

  test('do not explain periods that are all short', async () => {
    expect(failing(await analyze([record(0.2, 10, 20)], { sampleRateHz }))).toEqual(['repetitionMin']);
  });
});
