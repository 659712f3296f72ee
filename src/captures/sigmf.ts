import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { type ByteSource, openBytes, slice } from './byte-source.js';
import type { Instant, IqCapture } from './capture.js';
import {
  bytesPerInstant,
  captureOf,
  later,
  type ReadOptions,
  readSamples,
  type Recording,
  type SampleStream,
  settleSampleRate,
  UNDATED_START,
} from './recording.js';
import { readSigmfMeta, type SigmfMeta, type SigmfSegment } from './sigmf-meta.js';

export type SigmfRecording = Recording & { parts: SampleStream[] };

/** Opens the samples that belong to a metadata file. */
export function openSigmfData(metaPath: string, meta: SigmfMeta): ByteSource {
  const path =
    meta.dataset === undefined
      ? metaPath.replace(/meta$/i, (ending) => (ending === 'META' ? 'DATA' : 'data'))
      : join(dirname(metaPath), meta.dataset);
  if (!existsSync(path)) {
    throw new InputError(
      `${path}, which holds the samples of ${metaPath}, does not exist. Put the two files in one folder.`,
    );
  }
  return openBytes(path);
}

/** One stream for each run of capture segments that follow each other without a break. */
export function readSigmf(meta: SigmfMeta, data: ByteSource, options: ReadOptions): SigmfRecording {
  if (data.size === 0) throw new InputError(`${data.name} is empty. Copy or record it again.`);
  const sampleRateHz = settleSampleRate(data.name, meta.sampleRateHz, options);
  const layout = { encoding: meta.encoding, stride: 2 * meta.channels, firstValue: 0 };
  const size = bytesPerInstant(layout);
  const end = (data.size ?? Infinity) - meta.trailingBytes;
  const segments = joinUnbroken(placeInTime(meta.segments, sampleRateHz), sampleRateHz);

  let headerBytes = 0;
  const parts = segments.map((segment, index): SampleStream => {
    headerBytes += segment.headerBytes;
    const from = headerBytes + segment.firstSample * size;
    const to = Math.min(end, headerBytes + (segments[index + 1]?.firstSample ?? Infinity) * size);
    return {
      kind: 'iq',
      bytes: slice(data, from, Math.max(0, to - from)),
      ...layout,
      sampleRateHz,
      // Recorders that do not know the frequency write zero.
      centerFrequencyHz: options.centerFrequencyHz ?? (segment.frequencyHz || null),
      fullScaleDbm: options.fullScaleDbm ?? meta.fullScaleDbm ?? null,
      start: segment.start ?? null,
      usableBandwidthHz: segment.usableBandwidthHz,
      clippedFraction: segment.clippedFraction,
      dcSpikeHz: segment.dcSpikeHz,
    };
  });

  const missing = segments.filter((segment) => segment.firstSample * size >= end).length;
  const endsInSample = Number.isFinite(end) && (end - headerBytes) % size !== 0;
  return {
    format: `SigMF ${meta.datatype}`,
    parts: parts.filter((part) => part.bytes.size !== 0),
    fromInstrument: false,
    simulated: meta.simulated,
    device: meta.hardware ?? null,
    notes: meta.channels > 1 ? [`Only the first of its ${meta.channels} channels is analysed.`] : [],
    cutOff:
      missing > 0
        ? `the samples of ${missing} of its ${segments.length} capture segments are missing`
        : endsInSample
          ? 'it ends in the middle of a sample'
          : null,
  };
}

/** A segment without a time gets one from its index in the receiver's stream; without either, nothing says how long the pause was. */
function placeInTime(segments: SigmfSegment[], sampleRateHz: number): SigmfSegment[] {
  let anchor: { start: Instant | null; index: number } | undefined;
  return segments.map((segment) => {
    if (anchor && segment.start === undefined) {
      if (segment.globalIndex === undefined) return segment;
      return { ...segment, start: later(anchor.start, (segment.globalIndex - anchor.index) / sampleRateHz) };
    }
    const start = segment.start === undefined ? UNDATED_START : segment.start;
    anchor = { start, index: segment.globalIndex ?? segment.firstSample };
    return { ...segment, start };
  });
}

/** Some recorders stamp a new segment every so often, and a burst may lie across two. */
function joinUnbroken(segments: SigmfSegment[], sampleRateHz: number): SigmfSegment[] {
  return segments.filter((segment, index) => {
    const before = segments[index - 1] as SigmfSegment | undefined;
    if (!before?.start || !segment.start || segment.headerBytes > 0) return true;
    const pauseS =
      segment.start.timeS - before.start.timeS - (segment.firstSample - before.firstSample) / sampleRateHz;
    // Stamps are good to a microsecond at best.
    return segment.frequencyHz !== before.frequencyHz || Math.abs(pauseS) > 1.5e-6;
  });
}

/** Reads back what `writeSigmf` stored. */
export function readSigmfCapture(metaPath: string): IqCapture {
  const opened = [openBytes(metaPath)];
  try {
    const meta = readSigmfMeta(opened[0]);
    opened.push(openSigmfData(metaPath, meta));
    const { parts, cutOff } = readSigmf(meta, opened[1], {});
    if (cutOff !== null) throw new InputError(`${opened[1].name} is cut off: ${cutOff}. Copy it again.`);
    if (parts.length !== 1) {
      throw new InputError(
        `${metaPath} holds ${parts.length} captures, not one. Use bench406 analyze for it.`,
      );
    }
    const [stream] = parts;
    return captureOf(stream, 0, readSamples(stream, 0, (stream.bytes.size ?? 0) / bytesPerInstant(stream)));
  } finally {
    for (const source of opened) source.close();
  }
}
