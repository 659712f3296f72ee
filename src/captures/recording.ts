import { InputError } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import type { Instant, IqCapture, SpectrumCapture } from './capture.js';
import { bytesPerValue, decodeValues, type Encoding } from './samples.js';

export const RAW_FORMATS = ['cf32', 'cs16', 'cs8', 'cu8'] as const;
export type RawFormat = (typeof RAW_FORMATS)[number];

/** What the user says about a recording. It wins over the file's metadata and its name. */
export interface ReadOptions {
  format?: RawFormat;
  sampleRateHz?: number;
  centerFrequencyHz?: number;
  fullScaleDbm?: number;
  /** What a stereo WAV file holds. */
  signal?: 'iq' | 'audio';
}

/** Samples taken without a break, left where they are stored until they are asked for. */
export interface SampleStream extends Omit<IqCapture, 'kind' | 'samples'> {
  kind: 'iq' | 'audio';
  bytes: ByteSource;
  encoding: Encoding;
  /** Values stored for each instant, of all channels. */
  stride: number;
  /** Which of them is I, with Q after it, or the audio. */
  firstValue: number;
  /** Magnitude and angle are stored in place of I and Q. */
  polar?: boolean;
}

/** A counter's gates on one burst. */
export interface CounterReading {
  kind: 'counter';
  start: Instant;
  s1Hz: number | null;
  s2Hz: number | null;
  s3Hz: number | null;
}

export interface Trace {
  kind: 'trace';
  capture: SpectrumCapture;
  /** Why the trace may have missed a peak. */
  doubt: string | null;
}

export interface Recording {
  /** In words, for the report: `SigMF ci16_le`. */
  format: string;
  parts: (SampleStream | Trace | CounterReading)[];
  /** Saved by a laboratory instrument, whose levels are those at its own input. */
  fromInstrument: boolean;
  /** Stored by a run on the simulated bench. */
  simulated?: boolean;
  /** The make or model, where the file names it. */
  device: string | null;
  /** What was assumed in reading it. */
  notes: string[];
  /** Says how the file is cut off, if it is. */
  cutOff: string | null;
}

/** The level of 1 V RMS into 50 Ω, which is how Rohde & Schwarz scale I/Q. */
export const RMS_VOLT_DBM = 10 * Math.log10(1000 / 50);

/** Below the least, a burst's modulation does not fit; above the most, a rate is a mistake. */
const SAMPLE_RATES_HZ = { least: 4e3, most: 250e6 };

/** The declared rate, or else the file's. */
export function settleSampleRate(
  name: string,
  stated: number | null | undefined,
  options: ReadOptions,
): number {
  const rateHz = options.sampleRateHz ?? stated;
  if (rateHz === null || rateHz === undefined) {
    throw new InputError(`${name} does not state its sample rate. Give it with --sample-rate.`);
  }
  if (!(rateHz >= SAMPLE_RATES_HZ.least && rateHz <= SAMPLE_RATES_HZ.most)) {
    throw new InputError(
      `${name}: a sample rate of ${rateHz} S/s is outside 4 kS/s to 250 MS/s. Give the true rate in hertz with --sample-rate.`,
    );
  }
  return rateHz;
}

/** A start time that was written to the nearest `resolutionS`. */
export function stamped(timeS: number, resolutionS: number): Instant {
  return { timeS, dated: true, uncertaintyS: resolutionS / Math.sqrt(12) };
}

export const UNDATED_START: Instant = { timeS: 0, dated: false, uncertaintyS: 0 };

export function later(start: Instant | null, seconds: number): Instant | null {
  return start && { ...start, timeS: start.timeS + seconds };
}

export function bytesPerInstant(stream: Pick<SampleStream, 'stride' | 'encoding'>): number {
  return stream.stride * bytesPerValue(stream.encoding);
}

/** Up to `count` samples from sample `first` on: I, Q, I, Q ... or audio. Fewer mean the end. */
export function readSamples(
  stream: SampleStream,
  first: number,
  count: number,
  into?: Float32Array,
): Float32Array {
  const size = bytesPerInstant(stream);
  const width = stream.kind === 'iq' ? 2 : 1;
  const bytes = stream.bytes.read(first * size, count * size);
  const whole = bytes.subarray(0, bytes.length - (bytes.length % size));
  const samples =
    stream.stride === width
      ? decodeValues(whole, stream.encoding, into)
      : pickChannel(decodeValues(whole, stream.encoding), stream, width, into);
  return stream.polar ? toRectangular(samples) : samples;
}

function pickChannel(
  all: Float32Array,
  stream: SampleStream,
  width: number,
  into?: Float32Array,
): Float32Array {
  const length = (all.length / stream.stride) * width;
  const picked = into?.subarray(0, length) ?? new Float32Array(length);
  for (let from = stream.firstValue, to = 0; to < length; from += stream.stride) {
    for (let i = 0; i < width; i++) picked[to++] = all[from + i];
  }
  return picked;
}

function toRectangular(samples: Float32Array): Float32Array {
  for (let i = 0; i < samples.length; i += 2) {
    const magnitude = samples[i];
    samples[i] = magnitude * Math.cos(samples[i + 1]);
    samples[i + 1] = magnitude * Math.sin(samples[i + 1]);
  }
  return samples;
}

/** The capture that holds these samples of an I/Q stream, the first of them being sample `first`. */
export function captureOf(stream: SampleStream, first: number, samples: Float32Array): IqCapture {
  const { sampleRateHz, centerFrequencyHz, fullScaleDbm, usableBandwidthHz, clippedFraction, dcSpikeHz } =
    stream;
  return {
    kind: 'iq',
    samples,
    sampleRateHz,
    centerFrequencyHz,
    fullScaleDbm,
    start: later(stream.start, first / sampleRateHz),
    ...(usableBandwidthHz !== undefined && { usableBandwidthHz }),
    ...(clippedFraction !== undefined && { clippedFraction }),
    ...(dcSpikeHz !== undefined && { dcSpikeHz }),
  };
}
