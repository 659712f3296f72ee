import { InputError } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import type { NameHints } from './file-name.js';
import {
  bytesPerInstant,
  RAW_FORMATS,
  type RawFormat,
  type ReadOptions,
  type Recording,
  type SampleStream,
  settleSampleRate,
  UNDATED_START,
} from './recording.js';
import type { ValueType } from './samples.js';

const VALUE_TYPES: Record<RawFormat, ValueType> = { cf32: 'f32', cs16: 'i16', cs8: 'i8', cu8: 'u8' };

/** Little-endian I, Q, I, Q ... without a header. */
export function readRaw(bytes: ByteSource, hints: NameHints, options: ReadOptions): Recording {
  const format = options.format ?? hints.format;
  if (format === undefined) {
    const rate = (options.sampleRateHz ?? hints.sampleRateHz) ? '' : ' and --sample-rate HZ';
    throw new InputError(
      `${bytes.name} does not say what it holds. If it is raw I/Q, give --format ${RAW_FORMATS.join('|')}${rate}.`,
    );
  }
  const stream: SampleStream = {
    kind: 'iq',
    bytes,
    encoding: { type: VALUE_TYPES[format], bigEndian: false },
    stride: 2,
    firstValue: 0,
    sampleRateHz: settleSampleRate(bytes.name, hints.sampleRateHz, options),
    centerFrequencyHz: options.centerFrequencyHz ?? hints.centerFrequencyHz ?? null,
    fullScaleDbm: options.fullScaleDbm ?? null,
    start: hints.start ?? UNDATED_START,
  };
  return {
    format: `raw ${format}`,
    parts: [stream],
    fromInstrument: false,
    device: null,
    notes: hints.notes,
    cutOff: (bytes.size ?? 0) % bytesPerInstant(stream) === 0 ? null : 'it ends in the middle of a sample',
  };
}
