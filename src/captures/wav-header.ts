import { InputError } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import type { Instant } from './capture.js';
import { stamped } from './recording.js';
import type { Encoding, ValueType } from './samples.js';
import { utcSeconds } from './timestamp.js';

interface WavFormat {
  encoding: Encoding;
  channels: number;
  sampleRateHz: number;
}

export interface WavHeader extends WavFormat {
  dataStart: number;
  /** Infinity where the samples run to the end of the file. */
  dataBytes: number;
  /** From the `auxi` chunk that SDR programs add to I/Q. */
  tuning: { start: Instant; centerFrequencyHz: number } | null;
  /** The recorder stopped before it could write the length. */
  unfinished: boolean;
}

const PCM = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const VALUE_TYPES: Record<number, Partial<Record<number, ValueType>> | undefined> = {
  [PCM]: { 8: 'u8', 16: 'i16', 24: 'i24', 32: 'i32' },
  [FLOAT]: { 32: 'f32', 64: 'f64' },
};

const MAX_CHUNKS = 1000;
const MAX_HEADER_BYTES = 64 * 2 ** 20;
/** Recorders that cannot go back write a length close to 2³¹ or 2³². */
const isPlaceholder = (bytes: number): boolean =>
  bytes <= 2 ** 32 && (bytes + 0x10000) % 2 ** 31 <= 0x10000 && bytes > 0;

export function isWav(head: Buffer): boolean {
  return ['RIFF', 'RF64', 'BW64'].includes(head.toString('latin1', 0, 4));
}

export function readWavHeader(source: ByteSource): WavHeader {
  let format: WavFormat | undefined;
  let tuning: WavHeader['tuning'] = null;
  let longBytes: number | undefined;
  let position = 12;
  for (let count = 0; count < MAX_CHUNKS && position < MAX_HEADER_BYTES; count++) {
    const chunk = source.read(position, 8 + 40);
    if (chunk.length < 8) break;
    const id = chunk.toString('latin1', 0, 4);
    const length = chunk.readUInt32LE(4);
    const body = chunk.subarray(8, 8 + length);
    position += 8;
    if (id === 'data' && format) {
      const stated = length === 0xffffffff ? (longBytes ?? length) : length;
      const unfinished = isUnfinished(source, position, stated);
      return {
        ...format,
        tuning,
        unfinished,
        dataStart: position,
        dataBytes: unfinished ? Infinity : stated,
      };
    }
    if (id === 'fmt ' && body.length >= 16) format = readFormat(source.name, body);
    if (id === 'ds64' && body.length >= 16) longBytes = Number(body.readBigUInt64LE(8));
    if (id === 'auxi' && body.length >= 36) tuning = readTuning(body);
    position += length + (length % 2);
  }
  throw new InputError(
    `${source.name} is cut off or damaged: its WAV header leads to no samples. Copy or record it again.`,
  );
}

/** A true length leads to the end of the file or to another chunk, and not into more samples. */
function isUnfinished(source: ByteSource, dataStart: number, stated: number): boolean {
  if (stated === 0) return true;
  // A pipe would have to hold all that lies before the answer.
  if (source.size === null && stated > MAX_HEADER_BYTES) return true;
  const end = dataStart + stated + (stated % 2);
  const next = source.read(end, 8);
  if (next.length < 8) return isPlaceholder(stated) && end > (source.size ?? 0) + 1;
  const fits = source.size === null || end + 8 + next.readUInt32LE(4) <= source.size;
  return !(/^[\w ]{4}$/.test(next.toString('latin1', 0, 4)) && fits);
}

function readFormat(name: string, body: Buffer): WavFormat {
  const tag =
    body.readUInt16LE(0) === EXTENSIBLE && body.length >= 26 ? body.readUInt16LE(24) : body.readUInt16LE(0);
  const channels = body.readUInt16LE(2);
  const bits = 8 * Math.ceil(body.readUInt16LE(14) / 8);
  const type = VALUE_TYPES[tag]?.[bits];
  if (type === undefined) {
    throw new InputError(
      `${name} holds compressed or unknown samples (WAV format ${tag}, ${bits} bits). Save it as PCM or float.`,
    );
  }
  if (channels < 1 || channels > 2) {
    throw new InputError(
      `${name} has ${channels} channels. Save the receiver's audio, or I and Q, as one or two.`,
    );
  }
  return { encoding: { type, bigEndian: false }, channels, sampleRateHz: body.readUInt32LE(4) };
}

/** Start and stop as Windows SYSTEMTIMEs, then the centre frequency. Some programs put XML here instead. */
function readTuning(body: Buffer): WavHeader['tuning'] {
  const startS = utcSeconds([0, 2, 6, 8, 10, 12].map((offset) => body.readUInt16LE(offset)));
  if (startS === null) return null;
  // The milliseconds are those of the computer's clock when it opened the file, not of the first sample.
  return {
    start: stamped(startS + body.readUInt16LE(14) / 1000, 1),
    centerFrequencyHz: body.readUInt32LE(32),
  };
}
