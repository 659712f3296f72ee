import type { Load } from '../../operator.js';
import type { BiphaseShape } from '../signal/biphase.js';
import type { Emission } from '../signal/emission.js';
import type { OqpskShape } from '../signal/oqpsk.js';
import type { Cadence } from './cadence.js';
import type { Profile } from './profile.js';

/** What the beacon is going through. */
export interface Circumstances {
  beaconC: number;
  rateCPerHour: number;
  load: Load;
  /** Hours drawn from its battery, over its declared lifetime. */
  drained: number;
  shocked: boolean;
  selfTest: boolean;
}

/** Mistakes in the message: 0 for none. The first five count wrong bits. */
const MISTAKES = {
  bitSync: 0,
  frameSync: 0,
  bch1: 0,
  bch2: 0,
  bch: 0,
  hexId: 0,
  codingRules: 0,
  declaredCoding: 0,
  spreadingMode: 0,
  rotatingFieldOrder: 0,
  schedule3ldOrder: 0,
  selfTestPosition: 0,
  selfTest3ld: 0,
  positionDefault: 0,
  cancellationMessage: 0,
};

/** Results that come from the maker's tables, with the values that faults have given them. */
export type Papers = Partial<Record<string, number>>;

type Mistakes = typeof MISTAKES;

/** All that a fault can change. A trait that is named like a result has that result's unit and definition. */
export interface Traits extends BiphaseShape, OqpskShape, Mistakes {
  channelHz: number;
  power: number;
  powerRiseTime: number;
  powerFallTime: number;
  /** Null: the transmitter goes off right after the message. */
  burstDuration: number | null;
  leakageDbm: number;
  spur: Emission['spur'];
  shortTermStability: number;
  /** Null leaves these three to the oscillator. */
  frequencyOffsetHz: number | null;
  meanSlope: number | null;
  residualVariation: number | null;

  firstBurstDelay: number;
  /** The periods of the schedule's three stages. An ordinary first-generation beacon has only the last. */
  initial: Cadence;
  intermediate: Cadence;
  final: Cadence;
  /** How late the bursts that carry the 3LD come. */
  late3ldS: number;
  selfTestBursts: number;
  cancellationDelay: number;
  cancellationCount: number;
  cancellationPeriod: number;
  continuousTransmission: number;
  lifetime: number;

  firstFixTime: number;
  positionRetention: number;
  positionError: number;

  papers: Papers;
}

const fixed = (periodS: number): Cadence => ({ shortestS: periodS, longestS: periodS });

/** The ends of each random range lie 0.1 s inside its limits (C/S T.001 2.2.1, C/S T.018 2.2.1). */
function nominalSchedule({
  type,
  generation,
}: Profile): Pick<Traits, 'firstBurstDelay' | 'intermediate' | 'final'> {
  if (type === 'ELT(DT)') {
    return { firstBurstDelay: 3, intermediate: fixed(9.9), final: { shortestS: 27.1, longestS: 29.9 } };
  }
  if (generation === 2) {
    const intermediate = { shortestS: 25.1, longestS: 34.9 };
    return { firstBurstDelay: 3, intermediate, final: { shortestS: 115.1, longestS: 124.9 } };
  }
  const final = { shortestS: 47.6, longestS: 52.4 };
  return { firstBurstDelay: 51, intermediate: final, final };
}

/** The share of the power that a 3:1 load takes. */
const MISMATCH_DB = -1.25;

/** A good beacon. Heat, a mismatch and a tired battery move it, but never past a limit. */
export function nominalTraits(profile: Profile, now: Circumstances): Traits {
  const warmerC = now.beaconC - 22;
  const mismatched = now.load === 'vswr-3';
  const edgeS = (profile.type === 'ELT(DT)' ? 110e-6 : 150e-6) * (1 - 0.001 * warmerC);
  const second = profile.generation === 2;
  return {
    channelHz: profile.channelHz,
    power: 37.4 - 0.008 * warmerC - 0.6 * Math.min(1, now.drained) + (mismatched ? MISMATCH_DB : 0),
    powerRiseTime: second ? 0.2e-3 : 1.2e-3,
    powerFallTime: second ? 0.15e-3 : 0.4e-3,
    burstDuration: second ? 0.9997 : null,
    leakageDbm: -45,
    spur: null,
    shortTermStability: second ? 1.5 : 0.4,
    frequencyOffsetHz: null,
    meanSlope: null,
    residualVariation: null,

    carrierDuration: 0.1601,
    bitRate: 400.06 - 0.001 * warmerC,
    phasePositive: 1.11 - 0.0004 * warmerC + (mismatched ? 0.015 : 0),
    phaseNegative: -1.09 + 0.0004 * warmerC,
    modulationSense: 1,
    modulationRiseTime: edgeS,
    modulationFallTime: edgeS * 0.96,
    modulationSymmetry: 0.008,

    chipRate: 38_400.05 - 0.001 * warmerC,
    chipRateVariation: 0.04,
    preambleChipRateVariation: 0.04,
    iqOffset: 0.501,
    iqAmplitudeRatio: 0.995,
    evm: 0.6,
    preamble: 0,
    spreadingCode: 0,

    initial: fixed(4.9),
    late3ldS: 0,
    selfTestBursts: 1,
    cancellationDelay: 2,
    cancellationCount: 10,
    cancellationPeriod: 10,
    continuousTransmission: 20,
    lifetime: 1.25 * Math.max(48, profile.lifetimeHours),

    firstFixTime: profile.type === 'ELT(DT)' || profile.navigation === 'external' ? 1 : second ? 40 : 130,
    // A second-generation beacon keeps its last position, and sends its age.
    positionRetention: second ? Infinity : 4 * 3600,
    positionError: 0,
    papers: {},
    // Spreads come last: in front, they make this object ten times dearer to build.
    ...nominalSchedule(profile),
    ...MISTAKES,
  };
}
