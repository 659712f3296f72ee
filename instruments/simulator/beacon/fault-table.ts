import { fromDecibels, toDecibels } from '../../../src/dsp/statistics.js';
import { PREAMBLE_S } from '../signal/oqpsk.js';
import { cadenceAround } from './cadence.js';
import type { Condition } from './conditions.js';
import type { Profile } from './profile.js';
import type { Traits } from './traits.js';

/** How to put one result just outside or just inside its limit, or at any other value in its unit. */
export interface FaultRow {
  outside: number;
  inside: number;
  apply(value: number, traits: Traits): Partial<Traits>;
}

type Rows = Record<string, FaultRow | false>;
type NumericTrait = { [Id in keyof Traits]: number extends Traits[Id] ? Id : never }[keyof Traits];

/** The step is signed: it leads from the limit to the outside. */
function around(limit: number, step: number, apply: FaultRow['apply']): FaultRow {
  return { outside: limit + step, inside: limit - step, apply };
}

/** Rows for results that are traits themselves: id, limit, step. */
function direct(...rows: [NumericTrait, number, number][]): Rows {
  return Object.fromEntries(
    rows.map(([id, limit, step]) => [id, around(limit, step, (value) => ({ [id]: value }))]),
  );
}

/** Exact checks: one mistake or none. */
function mistakes(...ids: NumericTrait[]): Rows {
  return direct(...ids.map((id): [NumericTrait, number, number] => [id, 0.5, 0.5]));
}

/** Periods are timed by the host's clock, so they keep this far from their limits. */
const TIMING_STEP_S = 0.05;
/** More than the analyzer's and the path's errors together. */
const POWER_STEP_DB = 0.3;
const BAND_CENTER_HZ = 406.05e6;

const hasLongMessage = (profile: Profile): boolean => profile.navigation !== 'none';

function firstGenerationSignal(profile: Profile): Rows {
  const tracking = profile.type === 'ELT(DT)';
  const bits = hasLongMessage(profile) ? 144 : 112;
  const edgeLimitS = tracking ? 150e-6 : 250e-6;
  return {
    ...direct(
      ['power', tracking ? 36 : 35, -POWER_STEP_DB],
      ['powerRiseTime', tracking ? 2e-3 : 5e-3, 0.1e-3],
      ['burstDuration', 1.01 * (0.16 + bits / 400), 0.2e-3],
      ['carrierDuration', 0.1616, 0.2e-3],
      // Up to 404.04 bit/s, the message is still long enough.
      ['bitRate', tracking || profile.rls ? 400.4 : 404, 0.025],
      ['phasePositive', 1.2, 0.01],
      ['phaseNegative', -1, 0.01],
      ['modulationSense', 0, -1],
      ['modulationRiseTime', edgeLimitS, 8e-6],
      ['modulationFallTime', edgeLimitS, 8e-6],
      ['modulationSymmetry', 0.05, 0.003],
      ['shortTermStability', 2, 0.1],
    ),
    preBurstPower: around(-10, 1, (leakageDbm) => ({ leakageDbm })),
    // Down to 396 bit/s, the bit rate is still within its own limit.
    messageDuration: around((1.01 * bits) / 400, bits * 0.18e-6, (durationS) => ({
      bitRate: bits / durationS,
    })),
    spuriousMargin: around(0, -0.7, (marginDb) => {
      const frequencyHz = profile.channelHz < BAND_CENTER_HZ ? 31e3 : -31e3;
      return { spur: { frequencyHz, driftHzPerS: 0, levelDbc: -40 - marginDb } };
    }),
    nominalFrequency: around(
      profile.channelHz + (profile.channelHz === 406.025e6 ? 2000 : 1000),
      5,
      (hertz) => ({
        frequencyOffsetHz: hertz - profile.channelHz,
      }),
    ),
    channel: { outside: 406.034e6, inside: profile.channelHz, apply: (channelHz) => ({ channelHz }) },
    ...mistakes('bitSync', 'frameSync', 'bch1'),
    ...(hasLongMessage(profile) && mistakes('bch2')),
  };
}

function firstGenerationSeries({ standard }: Profile, condition: Condition | null): Rows {
  const relaxed = standard === 't001' && (condition === 'thermal-shock' || condition === 'gradient');
  return {
    ...direct(['meanSlope', relaxed ? 2 : 1, 0.05], ['residualVariation', 3, 0.1]),
    repetitionMin: around(47.5, -TIMING_STEP_S, (shortestS, { final }) => ({
      final: { ...final, shortestS },
    })),
    repetitionMax: around(52.5, TIMING_STEP_S, (longestS, { final }) => ({ final: { ...final, longestS } })),
    repetitionMean: around(51.5, TIMING_STEP_S, (meanS) => ({ final: cadenceAround(meanS, 0.55) })),
    repetitionDeviation: around(0.5, -TIMING_STEP_S, (deviationS) => ({
      final: cadenceAround(50, deviationS),
    })),
    ...direct(['firstBurstDelay', 47.5, -TIMING_STEP_S]),
  };
}

/** Half-sine chips by themselves: their highest level in 100 Hz near 49 kHz, and their share beyond ±50 kHz. */
const OWN_LEVEL_AT_49_KHZ_DBC = -44.5;
const OWN_OUT_OF_BAND_PERCENT = 0.59;

function secondGenerationSignal({ channelHz }: Profile): Rows {
  const halfPreambleToMiddleS = 0.5 - PREAMBLE_S / 2;
  const steadily = (variation: number): Partial<Traits> => ({
    chipRateVariation: variation,
    preambleChipRateVariation: variation,
  });
  return {
    ...direct(
      ['shortTermStability', 7.4, 0.3],
      ['preambleChipRateVariation', 0.6, 0.3],
      ['iqOffset', 0.51, 0.003],
      ['iqAmplitudeRatio', 0.85, -0.01],
      ['evm', 2.5, 0.25],
      ['burstDuration', 1.001, 0.2e-3],
      ['powerRiseTime', 0.5e-3, 0.06e-3],
      ['powerFallTime', 0.5e-3, 0.06e-3],
    ),
    frequency: around(channelHz + 1200, 5, (hertz) => ({ frequencyOffsetHz: hertz - channelHz })),
    // A rate that climbs keeps the preamble's own rate within its limit.
    chipRate: around(38_400.6, 0.05, (chipRate) => ({ chipRate, ...steadily(0.3) })),
    preambleChipRate: around(38_400.6, 0.05, (rate) => ({
      chipRate: rate - 0.15,
      ...steadily(-0.15 / halfPreambleToMiddleS),
    })),
    chipRateVariation: around(0.6, 0.1, (chipRateVariation) => ({ chipRateVariation })),
    interBurstPower: around(-10, 1, (leakageDbm) => ({ leakageDbm })),
    spuriousMargin: around(0, -0.8, (marginDb) => {
      const missing = fromDecibels(-39.5 - marginDb) - fromDecibels(OWN_LEVEL_AT_49_KHZ_DBC);
      return { spur: { frequencyHz: 49e3, driftHzPerS: 0, levelDbc: toDecibels(Math.max(0, missing)) } };
    }),
    // The spur sweeps through 20 kHz, and so stays under the mask.
    outOfBandPower: around(1, 0.15, (percent) => {
      const missing = Math.max(0, percent - OWN_OUT_OF_BAND_PERCENT) / 100;
      return { spur: { frequencyHz: 54e3, driftHzPerS: 20e3, levelDbc: toDecibels(missing) } };
    }),
    ...mistakes('preamble', 'spreadingCode', 'spreadingMode', 'bch', 'rotatingFieldOrder'),
  };
}

/** A stage of the schedule whose periods are random between two limits. */
function randomStage(stage: 'intermediate' | 'final', lowS: number, highS: number, deviationS: number): Rows {
  const name = stage === 'final' ? 'scheduleFinal' : 'scheduleIntermediate';
  const setting =
    (key: 'shortestS' | 'longestS' | 'deviationS'): FaultRow['apply'] =>
    (value, traits) => ({ [stage]: { ...traits[stage], [key]: value } });
  return {
    [`${name}Period`]: around(highS, TIMING_STEP_S, setting('longestS')),
    [`${name}Shortest`]: around(lowS + 0.2, TIMING_STEP_S, setting('shortestS')),
    [`${name}Longest`]: around(highS - 0.2, -TIMING_STEP_S, setting('longestS')),
    [`${name}Deviation`]: around(deviationS, deviationS > 1 ? -0.3 : -TIMING_STEP_S, setting('deviationS')),
  };
}

/** Beacons with a schedule of three stages and a cancellation function. */
function stagedSchedule({ type, generation, sends3ld }: Profile): Rows {
  const tracking = type === 'ELT(DT)';
  const fixedStage = (stage: 'initial' | 'intermediate', limitS: number): FaultRow =>
    around(limitS, TIMING_STEP_S, (periodS) => ({ [stage]: { shortestS: periodS, longestS: periodS } }));
  return {
    ...direct(
      ['firstBurstDelay', generation === 2 && type === 'EPIRB' ? 8 : 5, TIMING_STEP_S],
      ['cancellationDelay', 5, TIMING_STEP_S],
      ['cancellationCount', 9.5, -0.5],
      ['cancellationPeriod', 10.5, TIMING_STEP_S],
    ),
    ...mistakes('cancellationMessage'),
    scheduleInitialPeriod: fixedStage('initial', 5),
    ...(tracking
      ? { scheduleIntermediatePeriod: fixedStage('intermediate', 10), ...randomStage('final', 27, 30, 0.8) }
      : { ...randomStage('intermediate', 25, 35, 2.5), ...randomStage('final', 115, 125, 2.5) }),
    // Its value is the first stage's period. The last stage's longest lies as far from its own limit.
    schedulePeriod: around(5, TIMING_STEP_S, (periodS, { final }) => ({
      initial: { shortestS: periodS, longestS: periodS },
      final: { ...final, longestS: (tracking ? 30 : 125) + periodS - 5 },
    })),
    ...(sends3ld && mistakes('schedule3ldOrder', 'selfTest3ld')),
    schedule3ldDelay: sends3ld && around(0.5, TIMING_STEP_S, (late3ldS) => ({ late3ldS })),
  };
}

/** A position shows only in the next burst, so these keep one period from their limits. */
function positionEncoding({ type, generation, navigation }: Profile): Rows {
  const tracking = type === 'ELT(DT)';
  const periodS = tracking ? 31 : generation === 2 ? 36 : 53;
  const quick = tracking || (generation === 2 && navigation === 'external');
  const firstFixS = navigation === 'external' ? 60 : generation === 2 ? 120 : 600;
  // The first generation encodes steps of 124 m; these errors are whole steps.
  const error: [number, number] = generation === 2 ? [30, 5] : tracking ? [185, 62] : [556, 62];
  return {
    ...mistakes('selfTestPosition', 'positionDefault'),
    ...direct(
      ['positionError', ...error],
      quick ? ['firstFixTime', 5.5, 3] : ['firstFixTime', firstFixS, periodS],
    ),
    // The last fix may have been two periods old when the signal went, which takes that much more inside.
    ...(generation === 1 && direct(['positionRetention', 4 * 3600 + 300 - periodS, 2 * periodS])),
  };
}

/** Faults in what the maker hands in: the antenna's and the oscillator's tables. */
function paperwork({ generation, type, standard, channelHz }: Profile): Rows {
  const entered = (...rows: [string, number, number][]): Rows =>
    Object.fromEntries(
      rows.map(([id, limit, step]) => [
        id,
        around(limit, step, (value, { papers }) => ({ papers: { ...papers, [id]: value } })),
      ]),
    );
  const tracking = type === 'ELT(DT)';
  const narrow = channelHz === 406.028e6 || (standard === 'gb14391' && channelHz !== 406.025e6);
  return {
    ...entered(['antennaVswr', 1.5, 0.02], ['antennaPolarisation', 0.5, 0.5]),
    ...entered(generation === 1 ? ['antennaGain', 90, -1.5] : ['eirp', 65, -1.5]),
    ...(generation === 2 && !tracking && entered(['eirpLowElevation', 90, -1.5])),
    ...(standard === 'itu633' && entered(['antennaAzimuthVariation', 3, 0.1])),
    // With the carrier on its channel, the budget is the ageing alone.
    frequencyBudget: around(
      generation === 2 ? 1200 : narrow ? 2000 : 5000,
      20,
      (frequencyBudget, { papers }) => ({
        frequencyOffsetHz: 0,
        papers: { ...papers, frequencyBudget },
      }),
    ),
    ...(standard === 't001' &&
      !tracking &&
      entered(
        ['tcxoResidual', 3, 0.1],
        ['tcxoSteadySlopePositive', 1, 0.05],
        ['tcxoSteadySlopeNegative', -1, -0.05],
        ['tcxoChangingSlopePositive', 2, 0.05],
        ['tcxoChangingSlopeNegative', -2, -0.05],
      )),
  };
}

/** The faults that this beacon can have. The limits are written down here apart from those that judge it. */
export function faultTable(profile: Profile, condition: Condition | null): Map<string, FaultRow> {
  const staged = profile.generation === 2 || profile.type === 'ELT(DT)';
  const rows: Rows = {
    ...(profile.generation === 1 ? firstGenerationSignal(profile) : secondGenerationSignal(profile)),
    ...(staged ? stagedSchedule(profile) : firstGenerationSeries(profile, condition)),
    ...paperwork(profile),
    ...mistakes('hexId', 'codingRules', 'declaredCoding'),
    ...(profile.navigation !== 'none' && positionEncoding(profile)),
    ...direct(
      ['selfTestBursts', 1.5, 0.5],
      ['lifetime', profile.lifetimeHours, -0.1],
      ['continuousTransmission', 45, 0.3],
    ),
  };
  return new Map(Object.entries(rows).filter((entry): entry is [string, FaultRow] => entry[1] !== false));
}
