import { biphase } from '../../../instruments/simulator/signal/biphase.js';
import { Envelope } from '../../../instruments/simulator/signal/envelope.js';
import { addNoise } from '../../../instruments/simulator/signal/noise.js';
import { oqpsk } from '../../../instruments/simulator/signal/oqpsk.js';
import { memorySource } from '../../captures/byte-source.js';
import { type SampleStream, UNDATED_START } from '../../captures/recording.js';
import { encode } from '../../coding/index.js';
import { shiftFrequency } from '../../dsp/filters.js';

export const CENTER_HZ = 406.05e6;
/** Of the channel at 406.031 MHz. */
export const OFFSET_HZ = -19e3;

export function messageOf(serialNumber: number, generation: 1 | 2 = 1) {
  const identity =
    generation === 1 ? { testData: serialNumber } : { tac: 230, serialNumber, beaconType: 'EPIRB' };
  return encode({ generation, countryCode: 227, ...identity });
}

export const SHAPE = {
  carrierDuration: 0.16,
  bitRate: 400,
  phasePositive: 1.1,
  phaseNegative: -1.1,
  modulationSense: 1,
  modulationRiseTime: 150e-6,
  modulationFallTime: 150e-6,
  modulationSymmetry: 0,
};
const SPREAD = {
  chipRate: 38_400,
  chipRateVariation: 0,
  preambleChipRateVariation: 0,
  iqOffset: 0.5,
  iqAmplitudeRatio: 1,
  evm: 0,
  preamble: 0,
  spreadingCode: 0,
};

export interface Transmission {
  atS: number;
  /** Default: a first-generation burst. */
  kind?: 'second-generation' | 'carrier';
  /** Default: as long as its message needs. */
  forS?: number;
  offsetHz?: number;
  magnitude?: number;
  bits?: string;
  shape?: Partial<typeof SHAPE>;
}

export interface Scene {
  rateHz: number;
  seconds: number;
  /** Against a burst of the default magnitude, 0.5, in the whole band. */
  snrDb?: number;
  dc?: number;
  seed?: number;
  transmissions: Transmission[];
}

/** What a receiver would record: I, Q, I, Q ... */
export function render({ rateHz, seconds, snrDb = 60, dc = 0, seed = 1, transmissions }: Scene) {
  const samples = new Float32Array(2 * Math.round(seconds * rateHz));
  for (const transmission of transmissions) add(samples, rateHz, transmission);
  addNoise(samples, 0.25 / 10 ** (snrDb / 10), Math.imul(seed, 0x9e3779b1));
  if (dc !== 0) for (let i = 0; i < samples.length; i += 2) samples[i] += dc;
  return samples;
}

function add(samples: Float32Array, rateHz: number, transmission: Transmission) {
  const { atS, kind, forS = 0, magnitude = 0.5, shape } = transmission;
  const second = kind === 'second-generation';
  const { offsetHz = second ? 0 : OFFSET_HZ, bits = messageOf(1, second ? 2 : 1).bits } = transmission;
  const durationS = forS > 0 ? forS : second ? 1 : 0.1604 + bits.length / 400;
  const rampS = second ? 1e-4 : 1e-3;
  const envelope = new Envelope({ durationS, riseS: rampS, fallS: rampS });
  const first = Math.max(0, Math.floor((atS + envelope.onsetS) * rateHz));
  const target = samples.subarray(2 * first, 2 * Math.ceil((atS + envelope.endS) * rateHz));
  const firstS = first / rateHz - atS;
  const modulation = second
    ? oqpsk({ bits, selfTest: false }, SPREAD, 'half-sine', 0)
    : biphase(kind === 'carrier' ? '' : bits, { ...SHAPE, ...shape });
  const burst = new Float32Array(target.length);
  modulation.write(burst, firstS, 1 / rateHz);
  shiftFrequency(burst, offsetHz / rateHz, burst);
  for (let i = 0; i < burst.length; i++) {
    target[i] += burst[i] * magnitude * Math.sqrt(envelope.at(firstS + (i >> 1) / rateHz));
  }
}

export function streamOf(scene: Scene, overrides: Partial<SampleStream> = {}): SampleStream {
  return {
    kind: 'iq',
    bytes: memorySource('scene', Buffer.from(render(scene).buffer)),
    encoding: { type: 'f32', bigEndian: false },
    stride: 2,
    firstValue: 0,
    sampleRateHz: scene.rateHz,
    centerFrequencyHz: CENTER_HZ,
    fullScaleDbm: null,
    start: UNDATED_START,
    ...overrides,
  };
}

/** An FM receiver's output: the turn of the phase from sample to sample. */
export function discriminate(samples: Float32Array) {
  return new Float32Array(samples.length / 2 - 1).map((_, n) => {
    const turn =
      Math.atan2(samples[2 * n + 3], samples[2 * n + 2]) - Math.atan2(samples[2 * n + 1], samples[2 * n]);
    return turn / Math.PI - 2 * Math.round(turn / (2 * Math.PI));
  });
}
