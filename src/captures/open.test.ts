import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../tests/support/cli.js';
import { InputError } from '../errors.js';
import { openRecordings } from './open.js';
import { readSamples } from './recording.js';
import { open } from './testing/files.js';
import { auxi, encode, iqTar, keysightTrace, sigmfMeta, tar, wav } from './testing/formats.js';

const VALUES = Array.from({ length: 16 }, (_, i) => Math.sin(i));
const META = sigmfMeta({ 'core:num_channels': 1 }, [
  { 'core:sample_start': 0, 'core:datetime': '2026-03-02T09:00:00.5Z', 'core:header_bytes': 4 },
  { 'core:sample_start': 4, 'core:global_index': 9, 'core:frequency': 406.05e6 },
]);

const SOUND_FILES = {
  'a.wav': wav(VALUES, { rateHz: 48e3, before: auxi(406e6) }),
  'b.wav': wav(VALUES, { rateHz: 48e3, channels: 1, type: 'i24', rf64: true, extensible: true }),
  'a.sigmf-meta': META,
  'a.sigmf': tar([
    ['pax', '21 path=a.sigmf-meta\n', 'x'],
    ['a', META],
    ['a.sigmf-data', encode(VALUES, 'i16')],
  ]).subarray(0, -1480),
  'a.iq.tar': iqTar(encode(VALUES, 'f32'), { Samples: 8 }).subarray(0, -1024),
  'iq.csv': 'Sample rate,100,kHz\nTime (s),I,Q\n0,0.5,0.25\n1e-5,0.5,0.25\n',
  'trace.csv': keysightTrace([
    [406e6, -50],
    [406.1e6, -50],
  ]),
  'counter.csv':
    'date;time;s2 (MHz);s3\n2.3.2026;09:00:00;406,031;406031000\n2.3.2026;09:00:50;406,031;406031000\n',
};

const bytes = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...Buffer.from('09e-,;"\n<>')));
const damage = fc.record({
  edits: fc.array(fc.tuple(fc.nat(4000), bytes), { maxLength: 4 }),
  length: fc.option(fc.nat(4000), { freq: 2 }),
});

test.each(Object.entries(SOUND_FILES))(
  'a damaged %s is read or refused, and crashes nothing',
  async (name, sound) => {
    const folder = scratch();
    const codePageWarnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => codePageWarnings.mockRestore());
    writeFileSync(join(folder, 'a.sigmf-data'), encode(VALUES, 'i16'));
    const read = async (content: Buffer) => {
      writeFileSync(join(folder, name), content);
      const file = await openRecordings(join(folder, name), {});
      for (const part of file.recordings.flatMap(({ parts }) => parts))
        if ('bytes' in part) readSamples(part, 0, 100);
      file.close();
    };
    await read(Buffer.from(sound));
    await fc.assert(
      fc.asyncProperty(damage, async ({ edits, length }) => {
        const content = Buffer.from(sound);
        for (const [at, byte] of edits) content[at % content.length] = byte;
        await read(content.subarray(0, length === null ? undefined : length % content.length)).catch(
          (error) => expect(error).toBeInstanceOf(InputError),
        );
      }),
      { seed: 406, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
    );
  },
);

test('a missing file, a folder and a compressed file are named as such', async () => {
  await expect(openRecordings(join(scratch(), 'none.wav'), {})).rejects.toThrow(/none.wav does not exist/);
  await expect(openRecordings(scratch(), {})).rejects.toThrow(/is a folder/);
  await expect(open({ 'a.gz': Buffer.from('1f8b0800', 'hex') })).rejects.toThrow(/Unpack it/);
});
