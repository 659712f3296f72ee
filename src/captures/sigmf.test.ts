import { describe, expect, test } from 'vitest';
import { mainFileOf } from './open.js';
import type { ValueType } from './samples.js';
import { open, save } from './testing/files.js';
import { encode, iqTar, sigmfMeta, tar } from './testing/formats.js';

const VALUES = [0.5, -0.25, 0, 0.75, -1, 0.125, 0.25, -0.5];
const DATA = encode(VALUES, 'i16');
const NINE_O_CLOCK_S = Date.UTC(2026, 2, 2, 9) / 1000;

function pair(global: object, captures: object[] = [], data: Buffer = DATA) {
  return { 'a.sigmf-meta': sigmfMeta(global, captures), 'a.sigmf-data': data };
}

describe('SigMF', () => {
  const wide = ['f32', 'f64', 'i32', 'i16', 'u32', 'u16'].flatMap((type) => [`c${type}_le`, `c${type}_be`]);
  test.each([...wide, 'ci8', 'cu8'])('%s is scaled to ±1', async (datatype) => {
    const data = encode(VALUES, datatype.slice(1).split('_')[0] as ValueType, datatype.endsWith('be'));
    const { values } = await open(pair({ 'core:datatype': datatype }, [], data));
    expect(values()).toEqual(VALUES.map((value) => expect.closeTo(value, datatype === 'cu8' ? 2 : 4)));
  });

  test('known bytes have the values that the format gives them', async () => {
    const valuesOf = async (datatype: string, hex: string) =>
      (await open(pair({ 'core:datatype': datatype }, [], Buffer.from(hex, 'hex')))).values();
    expect(await valuesOf('ci16_le', '00400080')).toEqual([0.5, -1]);
    expect(await valuesOf('ci16_be', '40008000')).toEqual([0.5, -1]);
    expect(await valuesOf('cu8', 'ff00')).toEqual([1, -1]);
  });

  test('each segment has its own samples, frequency and time to the microsecond', async () => {
    const { streams, values } = await open(
      pair({ 'bench406:full_scale_dbm': 43 }, [
        { 'core:sample_start': 0, 'core:frequency': 406.05e6, 'core:datetime': '2026-03-02T09:00:00Z' },
        {
          'core:sample_start': 3,
          'core:frequency': 406.04e6,
          'core:datetime': '2026-03-02T10:00:47.970588+01:00',
        },
      ]),
    );
    expect([values(0), values(1)]).toEqual([VALUES.slice(0, 6), VALUES.slice(6)]);
    expect(streams[1]).toMatchObject({ centerFrequencyHz: 406.04e6, fullScaleDbm: 43, sampleRateHz: 250e3 });
    expect(streams[1].start!.timeS - NINE_O_CLOCK_S).toBeCloseTo(47.970588, 6);
    expect(streams[0].start!.uncertaintyS).toBeCloseTo(0.289, 3);
  });

  test('segments without a break are joined, lost samples move the time on, and an unknown pause is not made up', async () => {
    const { streams, values } = await open(
      pair({}, [
        { 'core:sample_start': 0, 'core:global_index': 0 },
        { 'core:sample_start': 1, 'core:global_index': 1 },
        { 'core:sample_start': 2, 'core:global_index': 250_000 },
        { 'core:sample_start': 3 },
      ]),
    );
    expect(streams.map(({ start }) => start?.timeS)).toEqual([0, 1, undefined]);
    expect(values(0)).toEqual(VALUES.slice(0, 4));
  });

  test('a data file with headers, a trailer, an offset and two channels', async () => {
    const global = {
      'core:dataset': 'b.bin',
      'core:trailing_bytes': 8,
      'core:offset': 100,
      'core:num_channels': 2,
    };
    const { values, cutOff } = await open({
      'a.sigmf-meta': sigmfMeta(global, [{ 'core:sample_start': 100, 'core:header_bytes': 3 }]),
      'b.bin': Buffer.concat([Buffer.alloc(3, 1), DATA, Buffer.alloc(8, 1)]),
    });
    expect([values(), cutOff]).toEqual([[0.5, -0.25, -1, 0.125], null]);
  });

  test('flags win over the metadata', async () => {
    const flags = { sampleRateHz: 1e5, centerFrequencyHz: 406e6, fullScaleDbm: 40 };
    const { stream } = await open(
      pair({ 'bench406:full_scale_dbm': 43 }, [{ 'core:frequency': 1e9 }]),
      flags,
    );
    expect(stream).toMatchObject(flags);
  });

  test('a cut-off data file keeps what it has, and says so', async () => {
    const { values, cutOff } = await open(
      pair({}, [{ 'core:sample_start': 0 }, { 'core:sample_start': 3 }], DATA.subarray(0, 10)),
    );
    expect([values(), cutOff]).toEqual([VALUES.slice(0, 4), expect.stringContaining('1 of its 2')]);
  });

  test('the data file and the base name stand for the pair', () => {
    const meta = save(pair({}));
    expect([meta.replace(/meta$/, 'data'), meta.replace('.sigmf-meta', '')].map(mainFileOf)).toEqual([
      meta,
      meta,
    ]);
  });

  test.each([
    [pair({ 'core:datatype': 'rf32_le' }), /core:datatype.*complex/],
    [pair({ 'core:datatype': 'ci16' }), /byte order/],
    [pair({ 'core:sample_rate': undefined }), /--sample-rate/],
    [pair({ 'core:sample_rate': '250k' }), /core:sample_rate.*number/],
    [pair({ 'core:dataset': '../b.bin' }), /without a folder/],
    [pair({}, [{ 'core:datetime': '2026-02-30T09:00:00Z' }]), /capture 1: "core:datetime"/],
    [pair({}, [{ 'core:sample_start': 2 }, { 'core:sample_start': 1 }]), /capture 2: "core:sample_start"/],
    [pair({}, [], Buffer.alloc(0)), /a.sigmf-data is empty/],
    [{ 'a.sigmf-meta': sigmfMeta() }, /a.sigmf-data.*does not exist/],
    [{ 'a.sigmf-meta': '{\n"global": {,' }, /not valid JSON at line 2/],
    [{ 'a.sigmf-meta': '['.repeat(1e5) + ']'.repeat(1e5) }, /no JSON object/],
    [{ 'a.sigmf-data': DATA }, /no .sigmf-meta file beside it/],
  ])('is refused with the cause (%#)', async (files, message) => {
    await expect(open(files)).rejects.toThrow(message);
  });
});

describe('archives', () => {
  test('a .sigmf archive gives each recording, whatever the order and length of its names', async () => {
    const long = `${'folder/'.repeat(20)}b`;
    const archive = tar([
      ['a/', '', '5'],
      ['a/a.sigmf-data', DATA],
      ['a/._a.sigmf-meta', 'attributes'],
      ['a/a.sigmf-meta', sigmfMeta()],
      ['pax', `162 path=${long}.sigmf-meta\n`, 'x'],
      ['short', sigmfMeta({ 'core:sample_rate': 1e5 })],
      ['././@LongLink', `${long}.sigmf-data\0`, 'L'],
      ['short', DATA],
    ]);
    const { recordings, values } = await open({ 'both.sigmf': archive });
    expect(values()).toEqual(VALUES);
    expect(recordings).toMatchObject([
      { parts: [{ sampleRateHz: 250e3 }] },
      { parts: [{ sampleRateHz: 1e5 }] },
    ]);
  });

  test('an archive that is cut off says so', async () => {
    const [meta, data]: [string, Buffer | string][] = [
      ['a.sigmf-meta', sigmfMeta()],
      ['a.sigmf-data', DATA],
    ];
    expect((await open({ 'a.sigmf': tar([meta, data]).subarray(0, 1536 + 8) })).cutOff).toMatch(
      /ends inside/,
    );
    await expect(open({ 'a.sigmf': tar([data, meta]).subarray(0, 520) })).rejects.toThrow(/cut off/);
  });

  test('iq.tar holds RMS volts: 1 V into 50 Ω is 13.01 dBm', async () => {
    const recording = await open({ 'a.iq.tar': iqTar(encode(VALUES, 'f32'), { Samples: 4 }) });
    expect(recording.values()).toEqual(VALUES);
    expect(recording).toMatchObject({ fromInstrument: true, device: 'FSW-26', cutOff: null });
    expect(recording.stream).toMatchObject({
      sampleRateHz: 250e3,
      centerFrequencyHz: 406.05e6,
      fullScaleDbm: expect.closeTo(13.01, 2),
      start: { timeS: NINE_O_CLOCK_S, dated: true },
    });
  });

  test('iq.tar scales its integers to volts, and may hold magnitudes and angles', async () => {
    const integers = await open({
      'a.iq.tar': iqTar(DATA, { Samples: 4, DataType: 'int16', ScalingFactor: 10 / 32768 }),
    });
    expect(integers.stream.fullScaleDbm).toBeCloseTo(33.01, 2);
    const polar = await open({
      'a.iq.tar': iqTar(encode([2, Math.PI / 2], 'f32'), { Samples: 1, Format: 'polar' }),
    });
    expect(polar.values()).toEqual([expect.closeTo(0, 6), 2]);
  });

  test('iq.tar of real samples is refused', async () => {
    await expect(open({ 'a.iq.tar': iqTar(DATA, { Samples: 4, Format: 'real' }) })).rejects.toThrow(
      /<Format>/,
    );
  });
});
