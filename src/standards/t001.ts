import { T001_CLAUSES } from './clauses/t001.js';
import { NOTES } from './notes.js';
import { HOUR_S, MINUTE_S } from './standard.js';
import type { Channel, DesignatorScheme, Requirement, Standard } from './standard.js';
import { cospasSarsatGradient } from './thermal.js';

const eltDt = { eltDt: true };
const mismatched = { mismatched: true };
const NO_MEDIUM_TERM = 'Medium-term stability is not required of an ELT(DT).';

// prettier-ignore
const REQUIREMENTS: Requirement[] = [
  { id: 'repetitionMin', clause: '2.2.1', min: 47.5 },
  { id: 'repetitionMax', clause: '2.2.1', max: 52.5 },
  { id: 'repetitionMean', clause: '2.2.1', min: 48.5, max: 51.5, method: true, note: NOTES.randomised },
  { id: 'repetitionDeviation', clause: '2.2.1', min: 0.5, max: 2, method: true, note: NOTES.randomised },
  { id: 'schedulePeriod', clause: '2.2.1', when: eltDt },
  { id: 'scheduleInitialPeriod', clause: '2.2.1', min: 4.8, max: 5, when: eltDt },
  { id: 'scheduleIntermediatePeriod', clause: '2.2.1', min: 9.8, max: 10, when: eltDt },
  { id: 'scheduleFinalPeriod', clause: '2.2.1', min: 27, max: 30, when: eltDt },
  { id: 'scheduleFinalDeviation', clause: '2.2.1', min: 0.8, exclusive: true, when: eltDt },
  { id: 'scheduleFinalShortest', clause: '2.2.1', min: 27, max: 27.2, when: eltDt },
  { id: 'scheduleFinalLongest', clause: '2.2.1', min: 29.8, max: 30, when: eltDt },
  { id: 'schedule3ldOrder', clause: '2.2.1', when: { eltDt: true, sends3ld: true } },
  { id: 'schedule3ldDelay', clause: '2.2.1', when: { eltDt: true, sends3ld: true } },

  { id: 'burstDuration', clause: '2.2.2', min: 0.4356, max: 0.4444 },
  { id: 'burstDuration', clause: '2.2.2', min: 0.5148, max: 0.5252, when: { long: true } },
  { id: 'burstDuration', clause: '2.2.2', min: 0.5148, max: 0.5252, when: eltDt },
  { id: 'carrierDuration', clause: '2.2.3', min: 0.1584, max: 0.1616 },
  { id: 'messageDuration', clause: '2.2.4', min: 0.2772, max: 0.2828 },
  { id: 'messageDuration', clause: '2.2.4', min: 0.3564, max: 0.3636, when: { long: true } },
  { id: 'messageDuration', clause: '2.2.4', min: 0.3564, max: 0.3636, when: eltDt },
  { id: 'bitRate', clause: '2.2.4', min: 396, max: 404 },
  { id: 'bitRate', clause: '2.2.4', min: 399.6, max: 400.4, when: eltDt },
  { id: 'bitRate', clause: '2.2.4', min: 399.6, max: 400.4, when: { rls: true } },
  { id: 'bitSync', clause: '2.2.4.1' },
  { id: 'frameSync', clause: '2.2.4.2' },

  { id: 'channel', clause: '2.3.1' },
  { id: 'nominalFrequency', clause: '2.3.1' },
  { id: 'shortTermStability', clause: '2.3.1', max: 2, note: NOTES.shortTerm },
  { id: 'meanSlope', clause: '2.3.1', min: -1, max: 1 },
  { id: 'meanSlope', clause: '2.3.1', min: -2, max: 2, when: { temperatureChanging: true } },
  { id: 'meanSlope', clause: '2.3.1', exempt: NO_MEDIUM_TERM, when: eltDt },
  { id: 'residualVariation', clause: '2.3.1', max: 3 },
  { id: 'residualVariation', clause: '2.3.1', exempt: NO_MEDIUM_TERM, when: eltDt },

  { id: 'power', clause: '2.3.2', min: 35, max: 39 },
  { id: 'power', clause: '2.3.2', min: 36, max: 39, when: eltDt },
  { id: 'powerRiseTime', clause: '2.3.2', max: 0.005, exclusive: true },
  { id: 'powerRiseTime', clause: '2.3.2', max: 0.002, exclusive: true, when: eltDt },
  { id: 'preBurstPower', clause: '2.3.2', max: -10, note: NOTES.preBurst },
  { id: 'power', clause: '2.3.7', exempt: NOTES.mismatch, when: mismatched },
  { id: 'powerRiseTime', clause: '2.3.7', exempt: NOTES.mismatch, when: mismatched },
  { id: 'preBurstPower', clause: '2.3.7', exempt: NOTES.mismatch, when: mismatched },

  { id: 'spuriousMargin', clause: '2.3.4', min: 0 },
  { id: 'modulationSense', clause: '2.3.5' },
  { id: 'phasePositive', clause: '2.3.6', min: 1, max: 1.2 },
  { id: 'phaseNegative', clause: '2.3.6', min: -1.2, max: -1 },
  { id: 'modulationRiseTime', clause: '2.3.6', min: 50e-6, max: 250e-6 },
  { id: 'modulationRiseTime', clause: '2.3.6', min: 50e-6, max: 150e-6, when: eltDt },
  { id: 'modulationFallTime', clause: '2.3.6', min: 50e-6, max: 250e-6 },
  { id: 'modulationFallTime', clause: '2.3.6', min: 50e-6, max: 150e-6, when: eltDt },
  { id: 'modulationSymmetry', clause: '2.3.6', max: 0.05 },
  { id: 'continuousTransmission', clause: '2.3.8', max: 45 },

  { id: 'bch1', clause: '3.2' },
  { id: 'bch2', clause: '3.2' },
  { id: 'hexId', clause: '3.3' },
  { id: 'declaredCoding', clause: '3.3' },
  { id: 'codingRules', clause: 'Annex A' },
  { id: 'cancellationDelay', clause: '3.4', max: 5, when: eltDt },
  { id: 'cancellationCount', clause: '3.4', min: 10, max: 10, when: eltDt },
  { id: 'cancellationPeriod', clause: '3.4', min: 9.5, max: 10.5, when: eltDt },
  { id: 'cancellationMessage', clause: '3.4', when: eltDt },

  { id: 'lifetime', clause: '4.5.1', min: 24 },
  { id: 'lifetime', clause: '4.5.1', min: 370 / 60, when: eltDt },
  { id: 'selfTestBursts', clause: '4.5.4', min: 1, max: 1 },
  { id: 'selfTestPosition', clause: '4.5.4' },
  { id: 'selfTest3ld', clause: '4.5.4', when: { eltDt: true, sends3ld: true } },

  { id: 'positionDefault', clause: '4.5.5.2' },
  { id: 'positionRetention', clause: '4.5.5.2', min: 14_100, max: 14_700 },
  // The distance depends on the protocol, and comes with the message.
  { id: 'positionError', clause: '4.5.5.3' },
  { id: 'firstFixTime', clause: '4.5.5.3', max: 600 },
  { id: 'firstFixTime', clause: '4.5.5.5', max: 60, when: { navigation: 'external' } },
  { id: 'positionDefault', clause: '4.5.5.6', when: eltDt },
  { id: 'positionRetention', clause: '4.5.5.6', min: 14_100, max: 14_700, when: eltDt },
  { id: 'positionError', clause: '4.5.5.6', when: eltDt },
  { id: 'firstFixTime', clause: '4.5.5.6', max: 5, when: eltDt, note: NOTES.armed },

  { id: 'firstBurstDelay', clause: '4.5.6', min: 47.5, note: 'One repetition period is taken at its shortest.' },
  { id: 'firstBurstDelay', clause: '4.5.6', max: 5, when: eltDt },
];

/** The assigned channels of C/S T.012 Table H.2. Reserved and future ones are not assigned. */
const CHANNELS: Channel[] = [
  { centreHz: 406_025_000, toleranceHz: 2000, opens: '1982-01-01', closes: '2002-01-01' },
  { centreHz: 406_028_000, toleranceHz: 1000, opens: '2000-01-01', closes: '2007-01-01' },
  { centreHz: 406_031_000, toleranceHz: 1000, opens: '2016-01-01', closes: '2025-07-01' },
  { centreHz: 406_037_000, toleranceHz: 1000, opens: '2004-01-01', closes: '2012-01-01' },
  { centreHz: 406_040_000, toleranceHz: 1000, opens: '2010-01-01', closes: '2017-01-01' },
  { centreHz: 406_076_000, toleranceHz: 1000, opens: '2025-01-01' },
];

/** Figure 2.1, which counts the added bursts too: there they are numbers 26, 33, 40, 62 and 93. */
const DESIGNATOR: DesignatorScheme = {
  carriedBy: [2, 6, 10, 14, 18, 22],
  addedAfter: [
    ...[25, 31, 37].map((burst) => ({ burst, delayS: { min: 4.5, max: 5.5 } })),
    ...[58, 88].map((burst) => ({ burst, delayS: { min: 14.5, max: 15.5 } })),
  ],
};

export const T001: Standard = {
  id: 't001',
  title: 'C/S T.001 Issue 4 Rev. 12',
  name: 'C/S T.001',
  generation: 1,
  requirements: REQUIREMENTS,
  channels: CHANNELS,
  clauses: T001_CLAUSES,
  // 4.2.2, 4.2.3 and Figure 4.1.
  thermal: ({ eltDt }) => ({
    warmUpS: eltDt ? 0 : 15 * MINUTE_S,
    warmUpExcusesAll: false,
    shock: { stepC: eltDt ? 50 : 30, delayS: eltDt ? 0 : 15 * MINUTE_S, durationS: 2 * HOUR_S },
    gradient: cospasSarsatGradient(eltDt),
  }),
  schedule: ({ eltDt, sends3ld }) =>
    eltDt
      ? {
          phases: [
            { name: 'Initial', periods: 23 },
            { name: 'Intermediate', periods: 18 },
            { name: 'Final', periods: 18, firstPeriodOptional: true },
          ],
          ...(sends3ld && { designator: DESIGNATOR }),
        }
      : null,
};
