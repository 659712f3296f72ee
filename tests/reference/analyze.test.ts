import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openRecordings } from '../../src/captures/open.js';
import { readSamples, type SampleStream } from '../../src/captures/recording.js';
import { save } from '../../src/captures/testing/files.js';
import type { RunRecord } from '../../src/record/record.js';
import { bench406, SHARED } from '../support/cli.js';

type Values = Record<string, number>;
interface Truth {
  tolerance: Values;
  recordings: Record<string, { fails: string[]; results: Values; bursts: { hex: string; values: Values }[] }>;
}

const reference = (path: string) => join(SHARED, 'reference', path);
const truth = JSON.parse(readFileSync(reference('synthetic/truth.json'), 'utf8')) as Truth;

async function analyze(path: string, ...flags: string[]) {
  const { status, json } = await bench406(['analyze', path, ...flags, '--json']);
  const record = json() as RunRecord;
  const failed = record.results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);
  return { status, record, failed: failed.sort(), hexes: record.bursts.map(({ message }) => message?.hex) };
}

function expectWithinTolerance(found: Record<string, number | null | undefined>, expected: Values) {
  for (const [id, value] of Object.entries(expected)) {
    expect(Math.abs((found[id] ?? NaN) - value), id).toBeLessThanOrEqual(truth.tolerance[id]);
  }
}

describe('synthetic recordings', () => {
  test.each(Object.entries(truth.recordings))('%s', async (name, { fails, results, bursts }) => {
    const { status, record, failed, hexes } = await analyze(reference(`synthetic/${name}.sigmf-meta`));
    expect(hexes).toEqual(bursts.map(({ hex }) => hex));
    bursts.forEach(({ values }, index) => expectWithinTolerance(record.bursts[index].values, values));
    expectWithinTolerance(Object.fromEntries(record.results.map(({ id, value }) => [id, value])), results);
    expect(failed).toEqual([...fails].sort());
    // One burst cannot show a series.
    expect(status).toBe(fails.length > 0 ? 1 : bursts.length > 1 ? 0 : 3);
  });

  const { bursts } = truth.recordings['compliant-19-bursts'];
  const samples = readFileSync(reference('synthetic/compliant-19-bursts.sigmf-data'));

  test('the same samples as raw I/Q give the same values', async () => {
    const flags = ['--sample-rate', '200000', '--center-frequency', '406050000', '--full-scale-dbm', '43.1'];
    const { record, failed } = await analyze(save({ 'all.bin': samples }), '--format', 'cs16', ...flags);
    expect([record.bursts.length, failed]).toEqual([19, []]);
    bursts.forEach(({ values }, index) => expectWithinTolerance(record.bursts[index].values, values));
  });

  test('cut off in the eleventh burst, they still give ten', async () => {
    const meta = readFileSync(reference('synthetic/compliant-19-bursts.sigmf-meta'));
    const path = save({
      'a.sigmf-meta': meta,
      'a.sigmf-data': samples.subarray(0, Math.round((samples.length * 10.5) / 19)),
    });
    const { status, record, hexes } = await analyze(path);
    expect([status, hexes]).toEqual([3, bursts.slice(0, 10).map(({ hex }) => hex)]);
    expect(record.warnings.join()).toMatch(/cut off/);
  });
});

describe('recordings made by others', () => {
  test.each([
    ['406discri_N42_39_16_E2_57_8.wav', '8E3E0425A72AC0626AE5B716C2DB8E', false],
    ['ExerciceADRASEC02_30_11_2014.wav', '8E3E0425A8318074FE44B735CD7B46', false],
    ['lanester_N47_45_44_W3_18_16.wav', '8E3F33EBCBEF034F439A7709380E08', true],
    ['trame_257_NAT_Loc_N43_31_56_E1_25_52.wav', '901A0A804AE001769AC9B4028AA140', true],
    ['trame_257_STANDARD_LocN43_43_56_E0_58_52.wav', '90127B92922BC02B4968F50450220B', true],
    ['trame_477_USER_LocN43_32_E01_28.wav', 'DDD6AF7252000C8C236CA570017151', true],
    ['beacon_signal_V3.iq', '8E3301E240298056CF99F61503780B', true],
  ])('%s gives its message, and a reason for what it cannot show', async (name, hex, selfTest) => {
    const flags = name.endsWith('.iq') ? ['--format', 'cf32', '--sample-rate', '40000'] : [];
    const { status, record } = await analyze(reference(`recordings/${name}`), ...flags);
    expect([status, record.bursts]).toMatchObject([3, [{ time: null, message: { hex, selfTest } }]]);
    const unmeasured = record.results.filter(({ verdict }) => verdict === 'not-measured');
    expect(unmeasured.map(({ id }) => id)).toEqual(
      expect.arrayContaining(['power', 'powerRiseTime', 'nominalFrequency']),
    );
    expect(unmeasured.filter(({ reason }) => !reason)).toEqual([]);
  });

  test('747_washington.wav is taken for I/Q, and gives its message', async () => {
    const { hexes } = await analyze(reference('recordings/747_washington.wav'));
    expect(hexes).toEqual(['00801D325BA17C546BCAD5A942668A69A00FFFF1000F56826006F1D777358E0']);
  });
});

describe('instruments’ exports', () => {
  test('the FSW’s iq.tar is read as its XML describes it', async () => {
    const file = await openRecordings(reference('exports/FromFSW_1ch_WithPreview.iq.tar'), {});
    const stream = file.recordings[0].parts[0] as SampleStream;
    expect(file.recordings).toMatchObject([{ device: 'FSW-26', cutOff: null }]);
    expect(stream).toMatchObject({ sampleRateHz: 32e6, centerFrequencyHz: 13.25e9 });
    expect(readSamples(stream, 0, 2000)).toHaveLength(2 * 1001);
    file.close();
  });

  test.each([
    ['FromFSW_1ch_WithPreview.iq.tar', /No burst.*13250 MHz/],
    ['Trace_0001.csv', /3343.887 to 3466.312 MHz/],
  ])('%s holds no beacon, and is told so', async (name, message) => {
    const { status, stderr } = await bench406(['analyze', reference(`exports/${name}`)]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
