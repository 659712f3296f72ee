/** A point in time. */
export interface Instant {
  /** Seconds since the Unix epoch, or since the start of the recording if that has no date. */
  timeS: number;
  dated: boolean;
  /** Standard uncertainty of this instant against the others of its series; null if unknown. */
  uncertaintyS: number | null;
}

/** Complex samples around at most one burst. */
export interface IqCapture {
  kind: 'iq';
  /** I, Q, I, Q ...; integers are scaled to ±1. */
  samples: Float32Array;
  sampleRateHz: number;
  centerFrequencyHz: number | null;
  /** Power at the beacon's port of a sample of magnitude 1. */
  fullScaleDbm: number | null;
  /** Of the first sample. */
  start: Instant | null;
  /** The band over which the response is flat, centred on the centre frequency. Default: 0.8 of the rate. */
  usableBandwidthHz?: number;
  /** The share of samples at the converter's limit, counted before any filtering. */
  clippedFraction?: number;
  /** The radio frequency at which the receiver puts its own DC spike. Default: the centre frequency. */
  dcSpikeHz?: number;
}

/** The output of an FM receiver, in either polarity. */
export interface AudioCapture {
  kind: 'audio';
  samples: Float32Array;
  sampleRateHz: number;
  start: Instant | null;
}

/** Power against time from a swept analyzer at zero span. */
export interface EnvelopeCapture {
  kind: 'envelope';
  /** At the beacon's port. */
  levelsDbm: Float32Array;
  intervalS: number;
  resolutionBandwidthHz: number;
  start: Instant | null;
}

/** A peak-hold trace from a swept analyzer. */
export interface SpectrumCapture {
  kind: 'spectrum';
  levelsDbm: Float32Array;
  startHz: number;
  stepHz: number;
  resolutionBandwidthHz: number | null;
  /** Level of the unmodulated carrier on the same scale, where it was measured apart from the trace. */
  carrierDbm: number | null;
}

export type Capture = IqCapture | AudioCapture | EnvelopeCapture | SpectrumCapture;
