import { describe, expect, test } from 'vitest';
import { hintsFromName } from './file-name.js';
import { open } from './testing/files.js';
import { auxi, chunk, encode, wav } from './testing/formats.js';

const VALUES = [0.5, -0.25, 0, 0.75, -1, 0.125, 0.25, -0.5];
const IQ = { signal: 'iq' } as const;
const rateHz = 48_000;
const NINE_O_CLOCK_S = Date.UTC(2026, 2, 2, 9) / 1000;

function stereo(left: (n: number) => number, right: (n: number) => number) {
  return Array.from({ length: 8000 }, (_, i) => (i % 2 ? right : left)(i >> 1));
}
const tone = (step: number) => (n: number) => 0.5 * Math.sin(step * n);

describe('WAV', () => {
  test.each(['u8', 'i16', 'i24', 'i32', 'f32', 'f64'] as const)(
    '%s, plain, extensible and as RF64',
    async (type) => {
      for (const variant of [{}, { extensible: true }, { rf64: true }]) {
        const file = wav(VALUES, {
          rateHz,
          type,
          ...variant,
          before: chunk('JUNK', Buffer.alloc(3)),
          after: chunk('LIST', Buffer.alloc(24, 1)),
        });
        const { values, stream, cutOff } = await open({ 'a.wav': file }, IQ);
        expect(values()).toEqual(VALUES.map((value) => expect.closeTo(value, type === 'u8' ? 2 : 6)));
        expect([stream.sampleRateHz, cutOff]).toEqual([rateHz, null]);
      }
    },
  );

  test.each([0, 4, 0x7fffffff, 0x7ffff000, 0xffffffff])(
    'a header that was left at %i bytes is read to the end',
    async (statedBytes) => {
      const { values, notes, cutOff } = await open({ 'a.wav': wav(VALUES, { rateHz, statedBytes }) }, IQ);
      expect([values(), notes, cutOff]).toEqual([VALUES, [expect.stringContaining('never finished')], null]);
    },
  );

  test('a cut-off file keeps its whole samples', async () => {
    const { values, cutOff } = await open({ 'a.wav': wav(VALUES, { rateHz }).subarray(0, -5) }, IQ);
    expect([values(), cutOff]).toEqual([VALUES.slice(0, 4), expect.stringContaining('5 of the 16 bytes')]);
  });

  test('the auxi chunk gives the centre frequency and the start', async () => {
    const { stream } = await open({ 'a.wav': wav(VALUES, { rateHz, before: auxi(406_050_000) }) });
    expect(stream).toMatchObject({
      kind: 'iq',
      centerFrequencyHz: 406.05e6,
      start: { timeS: NINE_O_CLOCK_S + 1.25 },
    });
  });

  test.each([
    ['an empty left channel', stereo(() => 0.01, tone(0.3)), { kind: 'audio', firstValue: 1 }],
    ['the same in both channels', stereo(tone(0.3), tone(0.3)), { kind: 'audio', firstValue: 0 }],
    ['a turning phasor', stereo((n) => 0.5 * Math.cos(0.3 * n), tone(0.3)), { kind: 'iq' }],
  ])('stereo with %s is told by its content', async (_, values, expected) => {
    expect((await open({ 'a.wav': wav(values, { rateHz }) })).stream).toMatchObject(expected);
  });

  test('two unrelated channels need a flag', async () => {
    const file = {
      'a.wav': wav(
        stereo(
          (n) => tone(0.3)(n) * tone(0.01)(n),
          (n) => tone(0.77)(n) * tone(0.01)(n),
        ),
        { rateHz },
      ),
    };
    await expect(open(file)).rejects.toThrow(/--signal iq or --signal audio/);
    expect((await open(file, { signal: 'audio' })).stream.kind).toBe('audio');
  });

  test.each([
    [wav(VALUES, { rateHz }).subarray(0, 30), /cut off/],
    [wav(VALUES, { rateHz, channels: 4 }), /4 channels/],
    [wav(VALUES, { rateHz }).fill(0x55, 20, 21), /compressed/],
    [wav(VALUES, { rateHz: 0 }), /sample rate/],
    [Buffer.from('ID3\x04\0\0\0\0'), /compressed audio/],
    [Buffer.alloc(0), /is empty/],
  ])('is refused with the cause (%#)', async (file, message) => {
    await expect(open({ 'a.wav': file })).rejects.toThrow(message);
  });
});

describe('file names', () => {
  test.each([
    [
      'gqrx_20260302_090000_406050000_2400000_fc.raw',
      { format: 'cf32', sampleRateHz: 2.4e6, centerFrequencyHz: 406.05e6 },
    ],
    ['gqrx_20260302_090000_406031000.wav', { signal: 'audio' }],
    ['SDRSharp_20260302_090000Z_406050000Hz_IQ.wav', { signal: 'iq', centerFrequencyHz: 406.05e6 }],
    ['SDRSharp_20260302_090000Z_406031kHz_AF.wav', { signal: 'audio' }],
    ['SDRuno_20260302_090000Z_406050kHz.wav', { centerFrequencyHz: 406.05e6 }],
    ['baseband_406050000Hz_09-00-00_02-03-2026.wav', { signal: 'iq', centerFrequencyHz: 406.05e6 }],
    ['audio_406031000Hz_09-00-00_02-03-2026.wav', { signal: 'audio' }],
  ])('%s', (name, expected) => {
    expect(hintsFromName(`folder/${name}`)).toMatchObject({
      ...expected,
      start: { timeS: NINE_O_CLOCK_S, dated: true },
    });
  });
});

describe('raw I/Q', () => {
  test('takes its format from a telling extension', async () => {
    expect((await open({ 'a.CS16': encode(VALUES, 'i16') }, { sampleRateHz: rateHz })).values()).toEqual(
      VALUES,
    );
  });

  test('is never guessed', async () => {
    const file = { 'a.iq': encode(VALUES, 'f32') };
    await expect(open(file)).rejects.toThrow(/--format cf32\|cs16\|cs8\|cu8 and --sample-rate/);
    await expect(open(file, { format: 'cf32' })).rejects.toThrow(/--sample-rate/);
  });
});
