import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { writeSigmf } from '../captures/sigmf-write.js';
import { save } from '../captures/testing/files.js';
import { encode, iqTar, keysightTrace, sigmfMeta, wav } from '../captures/testing/formats.js';
import type { Beacon } from '../inputs/beacon.js';
import type { RunRecord } from '../record/record.js';
import { analyzeFiles } from './analyze.js';
import type { AnalyzeOptions } from './options.js';
import {
  CENTER_HZ,
  discriminate,
  messageOf,
  OFFSET_HZ,
  render,
  type Scene,
  type Transmission,
} from './testing/scene.js';

const RATE_HZ = 160e3;
/** A burst of magnitude 0.5 is then 37 dBm. */
const CALIBRATED = { fullScaleDbm: 43.0206 };
const [FIRST, SECOND] = [messageOf(1), messageOf(2)];

function record(transmissions: Transmission[], scene: Partial<Scene> = {}) {
  return render({ rateHz: RATE_HZ, seconds: 0.7, transmissions, ...scene });
}

async function analyze(samples: Float32Array, options: AnalyzeOptions = {}) {
  const path = save({ 'a.cf32': Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength) });
  return (await analyzeFiles([path], { sampleRateHz: RATE_HZ, centerFrequencyHz: CENTER_HZ, ...options }))
    .record;
}

async function analyzeSaved(files: Record<string, Buffer | string>, options: AnalyzeOptions = {}) {
  const folder = join(save(files), '..');
  return (
    await analyzeFiles(
      Object.keys(files).map((name) => join(folder, name)),
      options,
    )
  ).record;
}

const failing = ({ results }: RunRecord) =>
  results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);
const result = ({ results }: RunRecord, id: string) => results.find((each) => each.id === id)!;
const hexes = ({ bursts }: RunRecord) => bursts.map(({ message }) => message?.hex);
const swap = (samples: Float32Array) => samples.map((_, i) => samples[i ^ 1]);

describe('a wide recording', () => {
  const wide = { rateHz: 1.2e6, seconds: 0.9, snrDb: 50, dc: 0.02 };
  const options = { ...CALIBRATED, sampleRateHz: 1.2e6, centerFrequencyHz: 405.731e6 };
  const samples = record([{ atS: 0.2, offsetHz: 300e3 }], wide);

  test('gives the values of the burst, though it is moved and decimated', async () => {
    const found = await analyze(samples, options);
    const { values, start } = found.bursts[0];
    expect([hexes(found), failing(found), result(found, 'spuriousMargin').verdict]).toEqual([
      [FIRST.hex],
      [],
      'pass',
    ]);
    expect(start!.timeS).toBeCloseTo(0.2, 4);
    expect(values.frequency).toBeCloseTo(406.031e6, 1);
    expect(values.power).toBeCloseTo(37, 1);
    expect(values.modulationRiseTime).toBeCloseTo(150e-6, 5);
  });

  test('is put right when I and Q are swapped', async () => {
    const found = await analyze(swap(samples), options);
    expect([failing(found), found.bursts[0].values.frequency]).toEqual([[], expect.closeTo(406.031e6, 1)]);
  });
});

describe('inverted modulation', () => {
  const inverted = record([{ atS: 0.1, shape: { modulationSense: -1 } }]);
  const swapped = swap(record([{ atS: 0.1 }]));
  const sense = async (samples: Float32Array, options: AnalyzeOptions) =>
    result(await analyze(samples, options), 'modulationSense').verdict;

  test('fails in a calibrated recording', async () => {
    expect(failing(await analyze(inverted, CALIBRATED))).toEqual(['modulationSense']);
  });

  test('is the receiver’s doing if only the mirrored frequency fits a channel', async () => {
    const found = await analyze(swapped, CALIBRATED);
    expect([failing(found), result(found, 'nominalFrequency').value]).toEqual([
      [],
      expect.closeTo(406.031e6, 1),
    ]);
    expect(result(found, 'modulationSense')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('--iq-sense'),
    });
  });

  test('is left open without a calibration, until a flag settles it', async () => {
    expect(await sense(inverted, {})).toBe('not-measured');
    expect(await sense(inverted, { iqSense: 'normal' })).toBe('fail');
    expect(await sense(swapped, { iqSense: 'swapped' })).toBe('pass');
  });
});

describe('the receiver’s clock', () => {
  const offChannel = record([{ atS: 0.1, offsetHz: OFFSET_HZ + 1500 }]);
  const frequency = async (samples: Float32Array, options: AnalyzeOptions) =>
    result(await analyze(samples, { channelHz: 406.031e6, ...options }), 'nominalFrequency').verdict;

  test('is trusted only with a calibration, and a declared accuracy wins', async () => {
    expect(await frequency(offChannel, CALIBRATED)).toBe('fail');
    expect(await frequency(offChannel, {})).toBe('not-measured');
    expect(await frequency(offChannel, { referenceAccuracyPpm: 0.5 })).toBe('fail');
    expect(await frequency(offChannel, { ...CALIBRATED, referenceAccuracyPpm: 5 })).toBe('not-measured');
  });

  test('is blamed when carrier and bit rate are off by the same 40 ppm', async () => {
    const burst = { atS: 0.1, offsetHz: OFFSET_HZ + 406.031 * 40 };
    expect(await frequency(record([{ ...burst, shape: { bitRate: 400 * (1 + 40e-6) } }]), CALIBRATED)).toBe(
      'not-measured',
    );
    expect(await frequency(record([burst]), CALIBRATED)).toBe('fail');
  });
});

describe('several transmitters', () => {
  const other = { offsetHz: -10e3, bits: SECOND.bits };

  test('two beacons are reported apart, the declared one first', async () => {
    const samples = record([{ atS: 0.2 }, { atS: 1.2, ...other, shape: { phasePositive: 1.3 } }], {
      seconds: 2,
    });
    const found = await analyze(samples);
    expect([found, ...found.otherBeacons!].map((each) => [hexes(each), failing(each)])).toEqual([
      [[FIRST.hex], []],
      [[SECOND.hex], ['phasePositive']],
    ]);
    const beacon = {
      generation: 1,
      hexId: SECOND.hexId,
      channelHz: null,
      coding: {},
      position: null,
      type: 'EPIRB',
    } as Beacon;
    expect(hexes(await analyze(samples, { beacon }))).toEqual([SECOND.hex]);
  });

  test('a wrong bit in the identity makes no second beacon, and fails the first', async () => {
    const bits = FIRST.bits.slice(0, 50) + (FIRST.bits[50] === '1' ? '0' : '1') + FIRST.bits.slice(51);
    const found = await analyze(record([{ atS: 0.2, bits }, { atS: 1.2 }], { seconds: 2 }));
    expect([found.bursts.length, found.otherBeacons, failing(found)]).toEqual([2, undefined, ['bch1']]);
  });

  test('beacons that overlap on two channels give both messages, and fail nothing', async () => {
    const found = await analyze(
      record([{ atS: 0.5 }, { atS: 0.7, ...other, magnitude: 0.2 }], { seconds: 2 }),
      CALIBRATED,
    );
    expect([found, ...found.otherBeacons!].map((each) => [hexes(each), failing(each)])).toEqual([
      [[FIRST.hex], []],
      [[SECOND.hex], []],
    ]);
  });

  test.each([0.5, 0.1])(
    'beacons that overlap on one channel fail nothing (magnitude %d)',
    async (magnitude) => {
      const second = { atS: 0.8, bits: SECOND.bits, offsetHz: OFFSET_HZ + 200, magnitude };
      const found = await analyze(record([{ atS: 0.5 }, second, { atS: 2 }], { seconds: 2.7 }), CALIBRATED);
      expect([found, ...(found.otherBeacons ?? [])].flatMap(failing)).toEqual([]);
    },
  );

  test('beacons that start together on two channels fail nothing', async () => {
    const found = await analyze(
      record([{ atS: 0.5 }, { atS: 0.53, ...other, magnitude: 0.2 }], { seconds: 2 }),
      CALIBRATED,
    );
    expect([found, ...(found.otherBeacons ?? [])].flatMap(failing)).toEqual([]);
  });

  test('a beacon that stays on after its message fails, and a carrier that does so is only named', async () => {
    const stuck = { atS: 0.5, forS: 5 };
    const [scene, options] = [{ rateHz: 50e3, seconds: 6 }, { sampleRateHz: 50e3 }];
    expect(failing(await analyze(record([stuck], scene), options))).toContain('burstDuration');
    await expect(analyze(record([{ ...stuck, kind: 'carrier' }], scene), options)).rejects.toThrow(
      /406.031 MHz stays on/,
    );
  });

  test('a keyed carrier elsewhere in the band is no beacon', async () => {
    const found = await analyze(
      record([{ atS: 0.2 }, { kind: 'carrier', atS: 1, forS: 0.8, offsetHz: 20e3 }], { seconds: 2 }),
    );
    expect([hexes(found), found.otherBeacons, failing(found)]).toEqual([[FIRST.hex], undefined, []]);
  });

  test.each([0.02, 1])(
    'a steady carrier of magnitude %d hides no message, and is not the beacon’s spur',
    async (magnitude) => {
      const carrier = { kind: 'carrier', atS: -1, forS: 9, offsetHz: 20e3, magnitude } as const;
      const found = await analyze(record([{ atS: 1 }, carrier], { seconds: 2 }), CALIBRATED);
      expect([hexes(found), failing(found)]).toEqual([[FIRST.hex], []]);
    },
  );
});

describe('a poor recording', () => {
  test('gives the message at 0 dB in 250 kHz, and fails nothing', async () => {
    const samples = record([{ atS: 2.5, magnitude: 0.5 }], { rateHz: 250e3, seconds: 4, snrDb: 0 }).map(
      (value) => value / 4,
    );
    const found = await analyzeSaved({ 'a.cu8': encode(samples, 'u8') }, { sampleRateHz: 250e3 });
    expect([hexes(found), failing(found)]).toEqual([[FIRST.hex], []]);
  });

  test('that clips says to lower the gain', async () => {
    const found = await analyzeSaved(
      { 'a.cs8': encode(record([{ atS: 0.1, magnitude: 1.5 }]), 'i8') },
      { sampleRateHz: RATE_HZ, ...CALIBRATED },
    );
    expect([failing(found), result(found, 'power').reason]).toEqual([
      [],
      expect.stringContaining('lower the gain'),
    ]);
  });

  test('of a brief transmission without a message fails no beacon', async () => {
    const found = await analyze(record([{ atS: 0.1, kind: 'carrier', forS: 0.13 }], { snrDb: 16 }));
    expect(failing(found)).toEqual([]);
    expect(result(found, 'burstDuration').reason).toMatch(/Check the sample rate/);
  });

  test('that ends inside a burst still passes the whole one', async () => {
    const found = await analyze(record([{ atS: 0.2 }, { atS: 1.7 }], { seconds: 2 }), CALIBRATED);
    expect([hexes(found), result(found, 'burstDuration').verdict]).toEqual([[FIRST.hex], 'pass']);
    expect(found.warnings.join()).toMatch(/left out: 1/);
  });

  test.each([0, NaN])('with 60 ms of a burst filled with %d fails nothing', async (filler) => {
    const samples = record([{ atS: 1 }], { seconds: 2 }).fill(filler, 2 * 1.3 * RATE_HZ, 2 * 1.36 * RATE_HZ);
    const found = await analyze(samples, CALIBRATED);
    expect([found.bursts.length, failing(found), result(found, 'burstDuration').verdict]).toEqual([
      1,
      [],
      'not-measured',
    ]);
  });

  test('that lost samples does not fail the period', async () => {
    const rateHz = 16e3;
    const whole = record(
      [0.2, 48.2].map((atS) => ({ atS, offsetHz: 2e3 })),
      { rateHz, seconds: 49 },
    );
    const cuts = [
      [0, 0.5],
      [0.5031, 20],
      [21, 49],
    ].map(([fromS, toS]) => whole.subarray(2 * Math.round(fromS * rateHz), 2 * toS * rateHz));
    const found = await analyze(
      new Float32Array(Buffer.concat(cuts.map((part) => Buffer.from(part.slice().buffer))).buffer),
      { sampleRateHz: rateHz },
    );
    expect([failing(found), found.warnings.join()]).toEqual([[], expect.stringContaining('lost samples')]);
  });
});

describe('a series', () => {
  const burst = encode(record([{ atS: 0.1, offsetHz: 2e3 }], { rateHz: 16e3 }), 'i16');
  const dated = (name: string, time: string) => ({
    [`${name}.sigmf-meta`]: sigmfMeta({ 'core:sample_rate': 16e3 }, [
      { 'core:datetime': `2026-03-02T09:${time}.000000Z` },
    ]),
    [`${name}.sigmf-data`]: burst,
  });

  test('of files is ordered by time, and a file that is named twice counts once', async () => {
    const found = await analyzeSaved({
      ...dated('a', '01:30'),
      ...dated('b', '00:00'),
      ...dated('c', '00:50'),
    });
    expect(found.bursts.map(({ time }) => time?.slice(14))).toEqual([
      '00:00.100Z',
      '00:50.100Z',
      '01:30.100Z',
    ]);
    expect(result(found, 'repetitionMin')).toMatchObject({ verdict: 'fail', value: expect.closeTo(40, 3) });
  });

  test('makes up no period from copies, from undated files, or from bursts pasted together', async () => {
    const raw = { sampleRateHz: 16e3 };
    const all = await Promise.all([
      analyzeSaved({ ...dated('a', '00:00'), ...dated('copy', '00:00') }),
      analyzeSaved({ 'a.cs16': burst, 'b.cs16': burst }, raw),
      analyzeSaved({ 'a.cs16': Buffer.concat([burst, burst]) }, raw),
    ]);
    expect(all.map((found) => [found.bursts.length, result(found, 'repetitionMin').value])).toEqual(
      Array(3).fill([2, null]),
    );
  });

  test('goes on past a file without a burst, and says so', async () => {
    const found = await analyzeSaved(
      { 'a.cs16': burst, 'b.cs16': Buffer.alloc(64e3) },
      { sampleRateHz: 16e3 },
    );
    expect([found.bursts.length, found.warnings.join()]).toEqual([
      1,
      expect.stringMatching(/No burst was found in \S*b.cs16/),
    ]);
  });

  test('in long audio has each burst once, also on the seams of the search', async () => {
    const rateHz = 8e3;
    const starts = [0.3, 17.9, 18.9, 36.5];
    const audio = discriminate(
      record(
        starts.map((atS) => ({ atS, offsetHz: 0 })),
        { rateHz, seconds: 37.2, snrDb: 40 },
      ),
    );
    const found = await analyzeSaved({ 'a.wav': wav(audio, { rateHz, channels: 1 }) });
    expect(hexes(found)).toEqual(starts.map(() => FIRST.hex));
  });
});

describe('the second generation', () => {
  const spread = { kind: 'second-generation', atS: 1.3 } as const;
  const { hex } = messageOf(1, 2);

  test('gives its message at −10 dB in 100 kHz, beside a first-generation beacon, each under its own standard', async () => {
    const samples = record([{ atS: 0.1, magnitude: 5 }, spread], { rateHz: 100e3, seconds: 3.2, snrDb: -10 });
    const found = await analyze(samples, { sampleRateHz: 100e3 });
    expect(
      [found, ...found.otherBeacons!].map((each) => [each.standard.id, hexes(each), failing(each)]),
    ).toEqual([
      ['t001', [FIRST.hex], []],
      ['t018', [hex], []],
    ]);
  });

  test('keeps its out-of-band power in a wide recording', async () => {
    const at = (rateHz: number, offsetHz: number) =>
      analyze(record([{ ...spread, atS: 0.05, offsetHz }], { rateHz, seconds: 1.1 }), {
        sampleRateHz: rateHz,
        centerFrequencyHz: CENTER_HZ - offsetHz,
      });
    const [plain, moved] = [await at(600e3, 0), await at(1.2e6, -200e3)].map(
      ({ bursts }) => bursts[0].values,
    );
    expect(moved.frequency).toBeCloseTo(CENTER_HZ, 1);
    expect(moved.outOfBandPower).toBeCloseTo(plain.outOfBandPower!, 1);
  });
});

describe('instruments’ files', () => {
  test('samples from the simulated bench stay marked', async () => {
    const capture = {
      kind: 'iq',
      samples: record([{ atS: 0.1 }]),
      sampleRateHz: RATE_HZ,
      centerFrequencyHz: null,
      fullScaleDbm: null,
      start: null,
    } as const;
    const [path] = writeSigmf(join(scratch(), 'burst'), capture, { simulated: true });
    expect((await analyzeFiles([path])).record.simulated).toBe(true);
  });

  test('iq.tar gives the power once the path loss is known', async () => {
    // 7 dBm is 0.5006 V RMS.
    const samples = record([{ atS: 0.1, magnitude: 0.5006 }]);
    const file = {
      'a.iq.tar': iqTar(Buffer.from(samples.buffer), { Samples: samples.length / 2, Clock: RATE_HZ }),
    };
    expect(result(await analyzeSaved(file), 'power')).toMatchObject({
      verdict: 'not-measured',
      reason: expect.stringContaining('--path-loss'),
    });
    expect(result(await analyzeSaved(file, { pathLossDb: 30 }), 'power')).toMatchObject({
      verdict: 'pass',
      value: expect.closeTo(37, 2),
    });
  });

  test('a counter’s table gives the stability figures', async () => {
    // 2 ppb/min, and S3 1 Hz above S2: 2.463 ppb, divided by √2.
    const rows = Array.from({ length: 19 }, (_, n) => {
      const timeS = 50.001 * n + (n % 2);
      const hertz = 406.031e6 * (1 + (2e-9 * timeS) / 60);
      return `${timeS},${hertz},${hertz},${hertz + 1}\n`;
    });
    const found = await analyzeSaved({ 'a.csv': `time,s1,s2,s3\n${rows.join('')}` });
    expect([found.verdict, failing(found)]).toEqual(['fail', ['meanSlope']]);
    expect(result(found, 'meanSlope').value).toBeCloseTo(2, 3);
    expect(result(found, 'shortTermStability').value).toBeCloseTo(1.7415, 3);
  });

  test('a held trace gives the mask, and a single sweep does not', async () => {
    const levelAt = (offsetHz: number) =>
      offsetHz === 0 ? 7 : offsetHz === 30e3 ? -30 : Math.abs(offsetHz) < 2e3 ? -10 : -60;
    const rows = Array.from({ length: 2001 }, (_, n) => [406e6 + 50 * n, levelAt(50 * n - 31e3)]);
    const held = await analyzeSaved({ 'a.csv': keysightTrace(rows) });
    expect(result(held, 'spuriousMargin')).toMatchObject({ verdict: 'fail', value: expect.closeTo(-3, 1) });
    expect((await analyzeSaved({ 'a.csv': keysightTrace(rows, 'Clearwrite') })).verdict).toBe('incomplete');
  });
});
