import { InputError } from '../errors.js';
import { type ByteSource, slice } from './byte-source.js';
import type { NameHints } from './file-name.js';
import {
  type ReadOptions,
  type Recording,
  type SampleStream,
  settleSampleRate,
  UNDATED_START,
} from './recording.js';
import { bytesPerValue } from './samples.js';
import { examineStereo } from './stereo.js';
import { readWavHeader } from './wav-header.js';

/** WAV and RF64: I/Q in two channels, or a receiver's audio. */
export function readWav(source: ByteSource, hints: NameHints, options: ReadOptions): Recording {
  const { encoding, channels, sampleRateHz, dataStart, dataBytes, tuning, unfinished } =
    readWavHeader(source);
  const stream: SampleStream = {
    kind: 'iq',
    bytes: slice(source, dataStart, dataBytes),
    encoding,
    stride: channels,
    firstValue: 0,
    sampleRateHz: settleSampleRate(source.name, sampleRateHz, options),
    centerFrequencyHz:
      options.centerFrequencyHz ?? (tuning?.centerFrequencyHz || hints.centerFrequencyHz) ?? null,
    fullScaleDbm: options.fullScaleDbm ?? null,
    start: hints.start ?? tuning?.start ?? UNDATED_START,
  };
  if (channels === 1 && options.signal === 'iq') {
    throw new InputError(`${source.name} has one channel, and I/Q needs two. Leave out --signal iq.`);
  }
  const part = channels === 1 ? asAudio(stream, 0) : settleStereo(stream, options.signal ?? hints.signal);
  const missingBytes = unfinished ? 0 : dataBytes - (stream.bytes.size ?? dataBytes);
  const bits = `${8 * bytesPerValue(encoding)}-bit${encoding.type.startsWith('f') ? ' float' : ''}`;
  const unknownLength = unfinished && source.size !== null;
  return {
    format: `${bits} WAV ${part.kind === 'iq' ? 'I/Q' : 'audio'}`,
    parts: [part],
    fromInstrument: false,
    device: null,
    notes: [
      ...hints.notes,
      ...(unknownLength ? ['Its header was never finished, so it was read to its end.'] : []),
    ],
    cutOff:
      missingBytes > 0
        ? `${missingBytes} of the ${dataBytes} bytes that its header announces are missing`
        : null,
  };
}

function settleStereo(stream: SampleStream, declared: ReadOptions['signal']): SampleStream {
  if (declared === 'iq') return stream;
  const content = examineStereo(stream);
  // Nobody gives a centre frequency for audio.
  const signal = declared ?? content.signal ?? (stream.centerFrequencyHz === null ? null : 'iq');
  if (signal === null && stream.bytes.read(0, 1).length > 0) {
    throw new InputError(
      `${stream.bytes.name} has two channels that may be I and Q or a receiver's audio. Say which with --signal iq or --signal audio.`,
    );
  }
  return signal === 'iq' ? stream : asAudio(stream, content.louderChannel);
}

function asAudio(stream: SampleStream, channel: number): SampleStream {
  return { ...stream, kind: 'audio', firstValue: channel, centerFrequencyHz: null, fullScaleDbm: null };
}
