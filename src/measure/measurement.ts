import type { Instant } from '../captures/capture.js';
import type { Generation } from '../coding/message.js';

/** What one burst can show. The ids are public; docs/measurements.md defines each. */
export const BURST_UNITS = {
  power: 'dBm',
  powerRiseTime: 's',
  preBurstPower: 'dBm',
  burstDuration: 's',
  carrierDuration: 's',
  messageDuration: 's',
  bitRate: 'bit/s',
  phasePositive: 'rad',
  phaseNegative: 'rad',
  /** 1 as in C/S T.001 Figure 2.5, -1 inverted. */
  modulationSense: '',
  modulationRiseTime: 's',
  modulationFallTime: 's',
  modulationSymmetry: '',
  /** First generation: gate S1. */
  frequency: 'Hz',
  frequencyS2: 'Hz',
  frequencyS3: 'Hz',
  spuriousMargin: 'dB',

  // Second generation only.
  shortTermStability: 'ppb',
  chipRate: 'chip/s',
  preambleChipRate: 'chip/s',
  chipRateVariation: 'chip/s²',
  preambleChipRateVariation: 'chip/s²',
  iqOffset: 'chips',
  iqAmplitudeRatio: '',
  evm: '%',
  powerFallTime: 's',
  outOfBandPower: '%',
  /** Level before and after the burst. */
  interBurstPower: 'dBm',
  /** Wrong bits in the preamble. */
  preamble: 'bits',
  /** Wrong chips in the I and Q spreading codes. */
  spreadingCode: 'chips',
} as const;

export type BurstQuantity = keyof typeof BURST_UNITS;
export type PerQuantity<T> = Partial<Record<BurstQuantity, T>>;

/** The capture shows only that the true value lies on one side of the measured one. */
export interface Bound {
  truth: 'at-least' | 'at-most';
  reason: string;
}

/** Each quantity of the burst's generation is in `values` or in `unmeasured`, never in both. */
export interface BurstMeasurement {
  generation: Generation;
  /** The 90 % point of the power rise. */
  start: Instant | null;
  /** As transmitted: bits 1 on (112 or 144 of them); second generation: the 250 after the preamble. */
  bits: string | null;
  /** Why there are no bits, or why a wrong one may be the capture's fault and not the beacon's. */
  bitsDoubt: string | null;
  /** Sent with the self-test frame sync or spreading code. */
  selfTest: boolean;
  values: PerQuantity<number>;
  /** Standard uncertainty (k = 1) that the capture's noise and the analysis add to each value. */
  noise: PerQuantity<number>;
  /** For example a level hidden by the noise floor, or a mask that the capture covers in part. */
  bounds: PerQuantity<Bound>;
  /** The reason, with advice. */
  unmeasured: PerQuantity<string>;
  /** Signal to noise in the capture's bandwidth. */
  snrDb: number | null;
  /** What was corrected or assumed. */
  notes: string[];
}

export interface Curve {
  x: number[];
  y: number[];
}

/** Plot data, thinned to about 2000 points a curve with peaks kept. Times are seconds from the burst's start. */
export interface BurstTraces {
  /** dB against the steady level, whole burst. */
  envelope?: Curve;
  /** Share of the steady power, around the rise. */
  powerRise?: Curve;
  /** Radians, from just before the first phase step through the first bits. */
  phase?: Curve;
  /** Radians, one mean edge each way; time from the edge's middle. */
  risingEdge?: Curve;
  fallingEdge?: Curve;
  /** dBc against hertz from the carrier, and the mask it was held against. */
  spectrum?: Curve;
  mask?: Curve;
  /** Second generation: Q against I at symbol level. */
  constellation?: Curve;
  /** Second generation: chips against time. */
  chipTimingError?: Curve;
  /** Hertz from the burst's `frequency`, against time. */
  frequency?: Curve;
}

/** Where the frequency gates lie. C/S T.001 leaves this open; a plan may change it. */
export interface GateMethod {
  /** S1 starts this long after the 90 % power point. */
  s1DelayS: number;
  s1LengthS: number;
  /** S2 starts with this bit, and S3 follows it. */
  s2FirstBit: number;
  gateBits: number;
}

export interface MeasurementMethod extends GateMethod {
  /** `preBurstPower` is the highest mean over this long ... */
  preBurstWindowS: number;
  /** ... that ends at least this long before the 10 % point. */
  preBurstGuardS: number;
}

export const DEFAULT_METHOD: Readonly<MeasurementMethod> = {
  s1DelayS: 0.012,
  s1LengthS: 0.1,
  s2FirstBit: 23,
  gateBits: 40,
  preBurstWindowS: 0.001,
  preBurstGuardS: 0.001,
};

export interface MeasureOptions {
  /** Default: recognised from the signal. */
  generation?: Generation;
  method?: Partial<MeasurementMethod>;
}

/** A measurement with its plots, which cost time and so are made only when asked for. */
export interface MeasuredBurst extends BurstMeasurement {
  traces(): BurstTraces;
}
