import type { ResultId } from '../standards/catalogue.js';
import type { Contribution } from '../standards/result.js';
import type { BenchUncertainty } from './observations.js';

const PPB = 1e9;
/** Relative change of a power ratio for each decibel. */
const SHARE_PER_DB = Math.LN10 / 10;
/** RMS distance from their middle of 18 bursts 50 s apart, in minutes: it turns wander into slope. */
const WINDOW_SPREAD_MIN = (50 / 60) * Math.sqrt((18 ** 2 - 1) / 12);

/** A part of the bench, and what a unit of its uncertainty does to a value. */
type Term = [part: keyof BenchUncertainty, sensitivity: (value: number) => number];

const SOURCES: Record<keyof BenchUncertainty, string> = {
  levelDb: 'Instrument level',
  pathLossDb: 'Path loss',
  linearityDb: 'Linearity and flatness',
  referenceAccuracy: 'Frequency reference',
  referenceStability: 'Stability of the reference',
  phaseRad: 'Phase response',
};

const unity = (): number => 1;
const LEVEL: Term[] = [
  ['levelDb', unity],
  ['pathLossDb', unity],
];
const LINEARITY: Term[] = [['linearityDb', unity]];
const PHASE: Term[] = [['phaseRad', unity]];
const STABILITY: Term[] = [['referenceStability', () => PPB]];
const TIME_BASE: Term[] = [['referenceAccuracy', Math.abs]];

const TERMS: Partial<Record<ResultId, Term[]>> = {
  power: LEVEL,
  preBurstPower: [...LEVEL, ...LINEARITY],
  interBurstPower: [...LEVEL, ...LINEARITY],
  spuriousMargin: LINEARITY,
  outOfBandPower: [['linearityDb', (percent) => SHARE_PER_DB * percent]],
  phasePositive: PHASE,
  phaseNegative: PHASE,
  shortTermStability: STABILITY,
  residualVariation: STABILITY,
  meanSlope: [['referenceStability', () => PPB / WINDOW_SPREAD_MIN]],
};

/** Values in these units scale with the bench's clock. */
export const CLOCKED_UNITS = new Set(['s', 'Hz', 'bit/s', 'chip/s']);

/** The bench's lines of a result's budget. */
export function benchBudget(
  id: ResultId,
  unit: string,
  value: number,
  bench: BenchUncertainty,
): Contribution[] {
  const terms = TERMS[id] ?? (CLOCKED_UNITS.has(unit) ? TIME_BASE : []);
  return terms.map(([part, sensitivity]) => {
    const standard = bench[part];
    return { source: SOURCES[part], standard: standard === null ? null : standard * sensitivity(value) };
  });
}
