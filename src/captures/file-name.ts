import { basename, extname } from 'node:path';
import { parseQuantity } from '../inputs/quantity.js';
import type { Instant } from './capture.js';
import { type RawFormat, stamped } from './recording.js';
import { utcSeconds } from './timestamp.js';

/** What a receiver's software has put in the name of a file. */
export interface NameHints {
  format?: RawFormat;
  sampleRateHz?: number;
  centerFrequencyHz?: number;
  start?: Instant;
  signal?: 'iq' | 'audio';
  /** Says what was taken from the name. */
  notes: string[];
}

const EXTENSIONS: Record<RawFormat, string[]> = {
  cf32: ['.cf32', '.fc32', '.cfile'],
  cs16: ['.cs16', '.sc16', '.ci16'],
  cs8: ['.cs8', '.sc8', '.ci8'],
  cu8: ['.cu8'],
};

const DATE = String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)`;
const TIME = String.raw`(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)`;

const CONVENTIONS: {
  program: string;
  pattern: RegExp;
  utc?: true;
  format?: RawFormat;
  signal?: 'iq' | 'audio';
}[] = [
  {
    // gqrx_20260302_090000_406050000_2400000_fc.raw
    program: 'gqrx',
    pattern: new RegExp(String.raw`gqrx_${DATE}_${TIME}_(?<frequency>\d+)_(?<rate>\d+)_fc`, 'i'),
    utc: true,
    format: 'cf32',
  },
  {
    // gqrx_20260302_090000_406031000.wav
    program: 'gqrx',
    pattern: new RegExp(String.raw`gqrx_${DATE}_${TIME}(_\d+)?\.wav$`, 'i'),
    utc: true,
    signal: 'audio',
  },
  {
    // baseband_406050000Hz_09-00-00_02-03-2026.wav
    program: 'SDR++',
    pattern:
      /(?<signal>baseband|audio)_(?<frequency>\d+Hz)_(?<hour>\d\d)-(?<minute>\d\d)-(?<second>\d\d)_(?<day>\d\d)-(?<month>\d\d)-(?<year>\d{4})/i,
  },
  {
    // SDRSharp_20260302_090000Z_406050000Hz_IQ.wav, SDRuno_20260302_090000Z_406050kHz.wav
    program: 'SDR# or SDRuno',
    pattern: new RegExp(
      String.raw`${DATE}_${TIME}(?<utc>Z)?_(?<frequency>\d+k?Hz)(_(?<signal>IQ|RF|AF))?`,
      'i',
    ),
  },
];

export function hintsFromName(path: string): NameHints {
  const name = basename(path);
  const extension = extname(name).toLowerCase();
  const format = (Object.keys(EXTENSIONS) as RawFormat[]).find((each) =>
    EXTENSIONS[each].includes(extension),
  );
  for (const convention of CONVENTIONS) {
    const fields: Partial<Record<string, string>> | undefined = convention.pattern.exec(name)?.groups;
    if (!fields) continue;
    const { year, month, day, hour, minute, second, frequency, rate, signal, utc } = fields;
    const startS = utcSeconds([year, month, day, hour, minute, second].map(Number));
    const zone = convention.utc || utc ? '' : ' Its time has no zone, and is shown as UTC.';
    return {
      format: format ?? convention.format,
      sampleRateHz: rate ? Number(rate) : undefined,
      centerFrequencyHz: frequency ? parseQuantity(frequency, 'Hz') : undefined,
      start: startS === null ? undefined : stamped(startS, 1),
      signal: signal ? (/^a/i.test(signal) ? 'audio' : 'iq') : convention.signal,
      notes: [
        `What neither it nor a flag states is read from its name, as ${convention.program} writes it.${zone}`,
      ],
    };
  }
  return { format, notes: [] };
}
