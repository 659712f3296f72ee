// A first-generation burst from its definition, with the true value of every quantity by arithmetic.
import type { IqCapture } from '../../captures/capture.js';
import type { PerQuantity } from '../measurement.js';
import { gaussian, seeded } from './random.js';

/** Step responses that go from 0 to 1, with time in their own unit. */
export const SHAPES = {
  cosine: (x: number) => (x <= 0 ? 0 : x >= 1 ? 1 : (1 - Math.cos(Math.PI * x)) / 2),
  linear: (x: number) => Math.min(1, Math.max(0, x)),
  exponential: (x: number) => (x <= 0 ? 0 : 1 - Math.exp(-x)),
  ringing: (x: number) =>
    x <= 0 ? 0 : 1 - Math.exp(-0.6 * x) * (Math.cos(0.8 * x) + 0.75 * Math.sin(0.8 * x)),
  /** Overshoots by a quarter. */
  underdamped: (x: number) =>
    x <= 0 ? 0 : 1 - Math.exp(-0.4 * x) * (Math.cos(0.9165 * x) + 0.4364 * Math.sin(0.9165 * x)),
};
export type Shape = keyof typeof SHAPES;

export const NORMAL_SYNC = '111111111111111000101111';
export const SELF_TEST_SYNC = '111111111111111011010000';
export const CENTRE_HZ = 406.05e6;

/** Random bits after a sync and the format flag. Nothing in src/measure reads further. */
export function messageBits(length = 144, seed = 1, sync = NORMAL_SYNC) {
  const random = seeded(seed);
  const rest = Array.from({ length: length - 25 }, () => (random() < 0.5 ? '0' : '1'));
  return sync + (length > 112 ? '1' : '0') + rest.join('');
}

const NOMINAL = {
  rateHz: 160e3,
  offsetHz: -19e3,
  /** The carrier's own phase on top of that, against the time from the 90 % power point. */
  wanderRad: ((): number => 0) as (timeS: number) => number,
  bits: messageBits(),
  bitRate: 400,
  sense: 1,
  positiveRad: 1.1,
  negativeRad: -1.1,
  shape: 'cosine' as Shape,
  riseS: 150e-6,
  fallS: 150e-6,
  /** Falling edges come this much late. */
  skewS: 0,
  carrierS: 0.16,
  powerShape: 'cosine' as Shape,
  powerRiseS: 1.5e-3,
  /** From the end of the last bit to the 90 % point of the fall; negative if the carrier drops early. */
  tailS: 0.4e-3,
  /** Multiplies the power, against the time from the 90 % point. */
  droop: ((): number => 1) as (timeS: number) => number,
  leakageDbc: -Infinity,
  spurs: [] as { offsetHz: number; dbc: number }[],
  snrDb: 55,
  amplitude: 0.5,
  leadS: 0.03,
  trailS: 0.03,
  seed: 1,
};
export type Beacon = typeof NOMINAL;

/** When a shape first reaches a share. */
function reaches(shape: Shape, share: number) {
  let [low, high] = [0, shape === 'ringing' || shape === 'underdamped' ? 3.5 : 20];
  for (let i = 0; i < 50; i++) {
    const middle = (low + high) / 2;
    if (SHAPES[shape](middle) < share) low = middle;
    else high = middle;
  }
  return low;
}

/** An edge with its middle at time zero, and the time at which it passes a share of the way. */
function edge(shape: Shape, lengthS: number, fromShare: number, toShare: number) {
  const unitS = lengthS / (reaches(shape, toShare) - reaches(shape, fromShare));
  const middle = reaches(shape, 0.5);
  return {
    at: (timeS: number) => SHAPES[shape](timeS / unitS + middle),
    passes: (share: number) => (reaches(shape, share) - middle) * unitS,
  };
}

function modulationOf(beacon: Beacon) {
  const { positiveRad: high, negativeRad: low, shape } = beacon;
  const swing = high - low;
  const up = edge(shape, beacon.riseS, (-0.1 * low) / swing, 1 - (0.1 * high) / swing);
  const down = edge(shape, beacon.fallS, (0.1 * high) / swing, 1 + (0.1 * low) / swing);
  const halfS = 0.5 / beacon.bitRate;
  const levels = [...beacon.bits].flatMap((bit) =>
    (bit === '1') === beacon.sense > 0 ? [high, low] : [low, high],
  );
  const phaseAt = (timeS: number) => {
    const now = Math.floor(timeS / halfS);
    const first = Math.min(levels.length, Math.max(0, now - 3));
    let rad = levels[first - 1] ?? 0;
    for (let k = first; k <= now + 1 && k < levels.length; k++) {
      const step = levels[k] - (levels[k - 1] ?? 0);
      if (step > 0) rad += step * up.at(timeS - k * halfS);
      if (step < 0) rad += step * down.at(timeS - k * halfS - (k > 0 ? beacon.skewS : 0));
    }
    return rad;
  };
  const topS =
    halfS + beacon.skewS + down.passes((0.9 * high) / swing) - up.passes((0.1 * high - low) / swing);
  const bottomS =
    halfS - beacon.skewS + up.passes((-0.9 * low) / swing) - down.passes((high - 0.1 * low) / swing);
  return { phaseAt, symmetry: Math.abs(topS - bottomS) / (topS + bottomS) };
}

export const FULL_SCALE_DBM = 43;

export function transmit(changes: Partial<Beacon> = {}) {
  const beacon = { ...NOMINAL, ...changes };
  const { rateHz, offsetHz, carrierS, amplitude, leadS } = beacon;
  const modulation = modulationOf(beacon);
  const rise = edge(beacon.powerShape, beacon.powerRiseS, 0.1, 0.9);
  const fall = edge('cosine', 0.2e-3, 0.1, 0.9);
  const [riseNinetyS, fallNinetyS] = [rise.passes(0.9), fall.passes(0.1)];
  const messageS = beacon.bits.length / beacon.bitRate;
  const burstS = carrierS + messageS + beacon.tailS;
  const leakage = 10 ** (beacon.leakageDbc / 10);
  const sigma = amplitude * Math.sqrt(10 ** (-beacon.snrDb / 10) / 2);
  const random = seeded(beacon.seed);
  const startRad = 2 * Math.PI * random();
  const noise = gaussian(random);

  const samples = new Float32Array(2 * Math.round((leadS + burstS + beacon.trailS) * rateHz));
  for (let i = 0; i < samples.length; i += 2) {
    const timeS = i / 2 / rateHz - leadS;
    const on = Math.min(1, rise.at(timeS + riseNinetyS)) * (1 - fall.at(timeS - burstS + fallNinetyS));
    const size = amplitude * Math.sqrt(Math.max(on * beacon.droop(timeS), timeS < 0 ? leakage : 0));
    const carrierRad = startRad + 2 * Math.PI * offsetHz * timeS + beacon.wanderRad(timeS);
    const rad = carrierRad + modulation.phaseAt(timeS - carrierS);
    samples[i] = size * Math.cos(rad) + sigma * noise();
    samples[i + 1] = size * Math.sin(rad) + sigma * noise();
    for (const spur of beacon.spurs) {
      const spurRad = carrierRad + 2 * Math.PI * spur.offsetHz * timeS + 1;
      samples[i] += size * 10 ** (spur.dbc / 20) * Math.cos(spurRad);
      samples[i + 1] += size * 10 ** (spur.dbc / 20) * Math.sin(spurRad);
    }
  }

  const gate = (fromS: number, lengthS: number) =>
    CENTRE_HZ +
    offsetHz +
    (beacon.wanderRad(fromS + lengthS) - beacon.wanderRad(fromS)) / (2 * Math.PI * lengthS);
  const power = FULL_SCALE_DBM + 20 * Math.log10(amplitude);
  // The last window before the burst is the highest, and may lie on the foot of a slow rise.
  const footS = rise.passes(0.1) - 2e-3;
  const foot = Array.from({ length: 100 }, (_, i) => Math.max(leakage, rise.at(footS + (i + 0.5) * 1e-5)));
  const footPower = leakage > 0.1 ? leakage : foot.reduce((sum, value) => sum + value) / foot.length;
  const truth: PerQuantity<number> = {
    power,
    powerRiseTime: beacon.powerRiseS,
    ...(leakage > 0 && { preBurstPower: power + 10 * Math.log10(footPower) }),
    burstDuration: burstS,
    carrierDuration: carrierS,
    messageDuration: messageS + Math.min(0, beacon.tailS),
    bitRate: beacon.bitRate,
    phasePositive: beacon.positiveRad,
    phaseNegative: beacon.negativeRad,
    modulationSense: beacon.sense,
    modulationRiseTime: beacon.riseS,
    modulationFallTime: beacon.fallS,
    modulationSymmetry: modulation.symmetry,
    frequency: gate(0.012, 0.1),
    frequencyS2: gate(carrierS + 22 / beacon.bitRate, 40 / beacon.bitRate),
    frequencyS3: gate(carrierS + 62 / beacon.bitRate, 40 / beacon.bitRate),
  };
  const capture: IqCapture = {
    kind: 'iq',
    samples,
    sampleRateHz: rateHz,
    centerFrequencyHz: CENTRE_HZ,
    fullScaleDbm: FULL_SCALE_DBM,
    start: { timeS: 1000, dated: false, uncertaintyS: 0 },
  };
  return { capture, truth, bits: beacon.bits, beacon };
}

/** A beacon from anywhere in the range that the analysis is made for, good or bad. */
export function randomBeacon(seed: number): Partial<Beacon> {
  const random = seeded(7919 * seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const pick = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
  const [drift, bend, ripple] = [between(-10, 10), between(-20, 20), between(0, 0.1)];
  const shape = pick<Shape>('cosine', 'linear', 'exponential', 'ringing');
  // Slower ringing has not died away by the next edge, which then has another length than its own.
  const riseS = between(30e-6, shape === 'ringing' ? 260e-6 : 320e-6);
  return {
    seed,
    rateHz: pick(160e3, 200e3, 250e3, 312.5e3),
    offsetHz: between(-25e3, 26e3),
    wanderRad: (t) => 2 * Math.PI * ((drift * t ** 2) / 2 + (bend * t ** 3) / 3) + ripple * Math.sin(25 * t),
    bits: messageBits(pick(112, 144), seed, pick(NORMAL_SYNC, SELF_TEST_SYNC)),
    bitRate: pick(400, between(380, 420)),
    sense: pick(1, 1, -1),
    positiveRad: between(0.7, 1.5),
    negativeRad: -between(0.7, 1.5),
    shape,
    riseS,
    fallS: riseS * between(1, 1.1),
    skewS: between(-120e-6, 120e-6),
    carrierS: between(0.13, 0.19),
    powerShape: pick<Shape>('cosine', 'linear', 'exponential'),
    powerRiseS: between(0.2e-3, 7e-3),
    leadS: between(0.03, 0.04),
  };
}

/** What docs/measurements.md promises on a clean capture. */
export const ACCURACY: PerQuantity<number> = {
  power: 0.05,
  powerRiseTime: 50e-6,
  preBurstPower: 1,
  burstDuration: 1e-4,
  carrierDuration: 1e-4,
  messageDuration: 1e-4,
  bitRate: 0.02,
  phasePositive: 0.005,
  phaseNegative: 0.005,
  modulationSense: 0,
  modulationRiseTime: 5e-6,
  modulationFallTime: 5e-6,
  modulationSymmetry: 0.002,
  frequency: 0.1,
  // So that the short-term stability is good to 0.02 ppb.
  frequencyS2: 0.005,
  frequencyS3: 0.005,
  spuriousMargin: 0.5,
};
