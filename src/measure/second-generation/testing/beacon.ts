// A second-generation transmitter for tests, written from C/S T.018 section 2 apart from the receiver.
import type { IqCapture } from '../../../captures/capture.js';
import { BCH_SECOND_GENERATION } from '../../../coding/bch.js';
import { decimate, lowPassTaps } from '../../../dsp/filters.js';
import type { PerQuantity } from '../../measurement.js';
import { gaussian, seeded } from '../../testing/random.js';

/** Table 2.2: the first 64 chips of I and Q. */
export const FIRST_CHIPS = {
  normal: ['80000108421284A1', '3F8358BAD030F231'],
  selfTest: ['0F934A4D4CF3028D', '14973DC716CDE124'],
};

/** The most that the analysis may add on a clean capture. */
export const ACCURACY: PerQuantity<number> = {
  frequency: 0.1,
  shortTermStability: 0.1,
  chipRate: 0.03,
  preambleChipRate: 0.03,
  chipRateVariation: 0.1,
  preambleChipRateVariation: 0.1,
  iqOffset: 0.002,
  iqAmplitudeRatio: 0.005,
  evm: 0.2,
  burstDuration: 0.1e-3,
  powerRiseTime: 50e-6,
  powerFallTime: 50e-6,
  power: 0.05,
  interBurstPower: 1,
  spuriousMargin: 0.5,
  outOfBandPower: 0.1,
  preamble: 0,
  spreadingCode: 0,
};

/** Logic levels, continued from the first 23 by the recurrence of x²³ + x¹⁸ + 1. */
export function codeFrom(hex: string, count = 38_400) {
  const chips = [...BigInt(`0x${hex}`).toString(2).padStart(64, '0').slice(0, 23)].map(Number);
  while (chips.length < count) chips.push(chips[chips.length - 23] ^ chips[chips.length - 5]);
  return chips;
}

export function messageBits(seed: number) {
  const random = seeded(seed);
  const data = Array.from({ length: 202 }, () => (random() < 0.5 ? '0' : '1')).join('');
  return data + BCH_SECOND_GENERATION.parity(data);
}

function rootRaisedCosine(rollOff: number) {
  return (at: number) => {
    const t = at + 1e-7;
    const top =
      Math.sin(Math.PI * t * (1 - rollOff)) + 4 * rollOff * t * Math.cos(Math.PI * t * (1 + rollOff));
    return top / (Math.PI * t * (1 - (4 * rollOff * t) ** 2));
  };
}

/** Against chips from the middle, with a mean power of 1. */
const SHAPES = {
  'half-sine': { reach: 0, at: (t: number) => Math.SQRT2 * Math.cos(Math.PI * t) },
  square: { reach: 0, at: () => 1 },
  rrc: { reach: 5, at: rootRaisedCosine(0.8) },
};
const TABLE_STEPS = 4096;

export const DEFAULTS = {
  rateHz: 250e3,
  /** Generated this many times faster and then filtered, as by a receiver. 1 leaves the aliases in. */
  oversampling: 1,
  centreHz: 406.05e6,
  frequencyHz: 406_050_430,
  driftHzPerS: 0,
  /** Added to the carrier's phase and multiplied into the amplitude, against seconds from the first chip. */
  phaseAt: (() => 0) as (timeS: number) => number,
  gainAt: (() => 1) as (timeS: number) => number,
  shape: 'half-sine' as keyof typeof SHAPES,
  chipRate: 38_400.2,
  chipRateVariation: 0,
  iqOffset: 0.5,
  iqAmplitudeRatio: 1,
  selfTest: false,
  firstChips: null as string[] | null,
  preamble: '0'.repeat(50),
  bits: null as string | null,
  /** Indices of inverted chips, on I and on Q. */
  wrongChips: [[], []] as number[][],
  /** 10 to 90 % of a power that rises and falls in a straight line. */
  riseS: 0.2e-3,
  fallS: 0.15e-3,
  /** From the foot of the rise to that of the fall. */
  lengthS: 1,
  powerDbm: 37,
  leakDbm: -Infinity,
  spur: null as { offsetHz: number; dbc: number } | null,
  /** In 100 kHz. */
  snrDb: 57,
  beforeS: 0.04,
  afterS: 0.04,
  seed: 1,
};
export type Settings = typeof DEFAULTS;
const FULL_SCALE_DBM = 46;

function railOf(settings: Settings, frame: string, rail: number) {
  const first = settings.firstChips ?? FIRST_CHIPS[settings.selfTest ? 'selfTest' : 'normal'];
  // The chips go on for as long as the power is on.
  const levels = Float32Array.from(codeFrom(first[rail], 40_000 * Math.ceil(settings.lengthS)), (chip, i) =>
    chip ^ Number(frame[2 * (i >> 8) + rail] ?? 0) ? -1 : 1,
  );
  for (const chip of settings.wrongChips[rail]) levels[chip] *= -1;
  const { reach, at } = SHAPES[settings.shape];
  const table = Float32Array.from({ length: (2 * reach + 1) * TABLE_STEPS }, (_, i) =>
    at((i + 0.5) / TABLE_STEPS - reach - 0.5),
  );
  return (position: number) => {
    const chip = Math.floor(position);
    const step = Math.floor((position - chip) * TABLE_STEPS);
    let sum = 0;
    for (let k = Math.max(0, chip - reach); k <= chip + reach; k++)
      sum += levels[k] * table[(chip - k + reach) * TABLE_STEPS + step];
    return sum;
  };
}

function emission(settings: Settings, bits: string, rateHz: number) {
  const { beforeS, lengthS, riseS, fallS, iqAmplitudeRatio: ratio, spur } = settings;
  const [i, q] = [0, 1].map((rail) => railOf(settings, settings.preamble + bits, rail));
  const amplitude = 10 ** ((settings.powerDbm - FULL_SCALE_DBM) / 20);
  const leak = 10 ** ((settings.leakDbm - FULL_SCALE_DBM) / 20);
  const samples = new Float32Array(2 * Math.round((beforeS + lengthS + settings.afterS) * rateHz));
  for (let n = 0; 2 * n < samples.length; n++) {
    const t = n / rateHz - beforeS;
    const ramp = Math.sqrt(Math.max(0, Math.min(1, (0.8 * t) / riseS, (0.8 * (lengthS - t)) / fallS)));
    let re = leak;
    let im = 0;
    if (ramp > 0) {
      const position = settings.chipRate * t + (settings.chipRateVariation * t * (t - 1)) / 2;
      const gain = (amplitude * ramp * settings.gainAt(t)) / Math.hypot(1, ratio);
      re = gain * i(position);
      im = gain * ratio * q(position - settings.iqOffset);
      if (spur) {
        re += amplitude * ramp * 10 ** (spur.dbc / 20) * Math.cos(2 * Math.PI * spur.offsetHz * t);
        im += amplitude * ramp * 10 ** (spur.dbc / 20) * Math.sin(2 * Math.PI * spur.offsetHz * t);
      }
    }
    const cycles = (settings.frequencyHz - settings.centreHz) * t + (settings.driftHzPerS * t * (t - 1)) / 2;
    const phase = 2 * Math.PI * (cycles - Math.round(cycles)) + settings.phaseAt(t) + settings.seed;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    samples[2 * n] = re * cos - im * sin;
    samples[2 * n + 1] = re * sin + im * cos;
  }
  return samples;
}

/** A capture of one burst, and the true values that follow from the settings alone. */
export function transmit(changes: Partial<Settings> = {}) {
  const settings = { ...DEFAULTS, ...changes };
  const { rateHz, oversampling, riseS, fallS, chipRate, chipRateVariation, seed } = settings;
  const bits = settings.bits ?? messageBits(seed);
  const sent = emission(settings, bits, rateHz * oversampling);
  const samples =
    oversampling === 1
      ? sent
      : decimate(sent, lowPassTaps(0.4 / oversampling, 0.55 / oversampling, 60), oversampling);
  const noise = gaussian(seeded(seed));
  const deviation = Math.sqrt(
    (10 ** ((settings.powerDbm - FULL_SCALE_DBM - settings.snrDb) / 10) * rateHz) / 100e3 / 2,
  );
  for (let i = 0; i < samples.length; i++) samples[i] += deviation * noise();

  const capture: IqCapture = {
    kind: 'iq',
    samples,
    sampleRateHz: rateHz,
    centerFrequencyHz: settings.centreHz,
    fullScaleDbm: FULL_SCALE_DBM,
    start: { timeS: 100, dated: false, uncertaintyS: 0 },
  };
  const truth: PerQuantity<number> = {
    frequency: settings.frequencyHz,
    shortTermStability: Math.abs(settings.driftHzPerS) / 6 / 0.40605,
    chipRate,
    preambleChipRate: chipRate + chipRateVariation * (1 / 12 - 1 / 2),
    chipRateVariation,
    preambleChipRateVariation: chipRateVariation,
    iqOffset: settings.iqOffset,
    iqAmplitudeRatio: settings.iqAmplitudeRatio,
    evm: 0,
    burstDuration: settings.lengthS - (9 / 8) * (riseS + fallS),
    powerRiseTime: riseS,
    powerFallTime: fallS,
    power: settings.powerDbm,
    preamble: settings.preamble.replaceAll('0', '').length,
    spreadingCode: settings.wrongChips.flat().length,
  };
  return { capture, truth, bits, startS: 100 + settings.beforeS + (9 / 8) * riseS };
}
