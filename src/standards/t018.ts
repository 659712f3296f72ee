import { T018_CLAUSES } from './clauses/t018.js';
import { NOTES } from './notes.js';
import { HOUR_S, MINUTE_S } from './standard.js';
import type { Requirement, Standard } from './standard.js';
import { cospasSarsatGradient } from './thermal.js';

const eltDt = { eltDt: true };
/** 2.2.1 sets no statistics for a two-way beacon, and an ELT(DT) has its own. */
const plain = { eltDt: false, twoWay: false };
const external = { navigation: 'external' } as const;

// prettier-ignore
const REQUIREMENTS: Requirement[] = [
  { id: 'firstBurstDelay', clause: '2.2.1', max: 5 },
  { id: 'firstBurstDelay', clause: '2.2.1', max: 8, when: { type: 'EPIRB' } },
  { id: 'schedulePeriod', clause: '2.2.1' },
  { id: 'scheduleInitialPeriod', clause: '2.2.1', min: 4.8, max: 5 },
  { id: 'scheduleIntermediatePeriod', clause: '2.2.1', min: 25, max: 35 },
  { id: 'scheduleIntermediateDeviation', clause: '2.2.1', min: 2.5, exclusive: true, when: plain },
  { id: 'scheduleIntermediateShortest', clause: '2.2.1', min: 25, max: 25.2, when: plain },
  { id: 'scheduleIntermediateLongest', clause: '2.2.1', min: 34.8, max: 35, when: plain },
  { id: 'scheduleFinalPeriod', clause: '2.2.1', min: 115, max: 125 },
  { id: 'scheduleFinalDeviation', clause: '2.2.1', min: 2.5, exclusive: true, when: plain },
  { id: 'scheduleFinalShortest', clause: '2.2.1', min: 115, max: 115.2, when: plain },
  { id: 'scheduleFinalLongest', clause: '2.2.1', min: 124.8, max: 125, when: plain },
  { id: 'scheduleIntermediatePeriod', clause: '2.2.1', min: 9.8, max: 10, when: eltDt },
  { id: 'scheduleFinalPeriod', clause: '2.2.1', min: 27, max: 30, when: eltDt },
  { id: 'scheduleFinalDeviation', clause: '2.2.1', min: 0.8, exclusive: true, when: eltDt },
  { id: 'scheduleFinalShortest', clause: '2.2.1', min: 27, max: 27.2, when: eltDt },
  { id: 'scheduleFinalLongest', clause: '2.2.1', min: 29.8, max: 30, when: eltDt },

  { id: 'burstDuration', clause: '2.2.2', min: 0.999, max: 1.001 },
  { id: 'spreadingCode', clause: '2.2.3', max: 0 },
  { id: 'spreadingMode', clause: '2.2.3' },
  { id: 'preamble', clause: '2.2.4', max: 0 },

  { id: 'frequency', clause: '2.3.1.1', min: 406_048_800, max: 406_051_200 },
  { id: 'shortTermStability', clause: '2.3.1.1', max: 7.4 },
  { id: 'chipRate', clause: '2.3.1.2', min: 38_399.4, max: 38_400.6 },
  { id: 'chipRateVariation', clause: '2.3.1.2', min: -0.6, max: 0.6 },
  { id: 'spuriousMargin', clause: '2.3.2', min: 0 },
  { id: 'outOfBandPower', clause: '2.3.2', max: 1, exclusive: true },
  { id: 'iqOffset', clause: '2.3.3', min: 0.49, max: 0.51 },
  { id: 'iqAmplitudeRatio', clause: '2.3.3', min: 0.85, max: 1 / 0.85, note: 'The weaker component is held to within 15 % of the stronger.' },
  { id: 'evm', clause: '2.3.3', max: 2.5, exclusive: true },
  { id: 'continuousTransmission', clause: '2.3.5', max: 45 },

  { id: 'powerRiseTime', clause: '2.4.1', max: 0.0005, exclusive: true },
  { id: 'powerFallTime', clause: '2.4.1', max: 0.0005, exclusive: true },
  { id: 'interBurstPower', clause: '2.4.1', max: -10 },
  { id: 'power', clause: '2.4.2', exempt: 'C/S T.018 limits the radiated power (EIRP), not the power into 50 Ω.' },

  { id: 'codingRules', clause: '3.2' },
  { id: 'declaredCoding', clause: '3.2' },
  { id: 'rotatingFieldOrder', clause: '3.4' },
  { id: 'bch', clause: '3.5' },
  { id: 'hexId', clause: '3.6' },

  { id: 'lifetime', clause: '4.5.1', min: 24 },
  { id: 'lifetime', clause: '4.5.1', min: 370 / 60, when: eltDt },
  { id: 'selfTestBursts', clause: '4.5.4.1', min: 1, max: 1 },
  { id: 'selfTestPosition', clause: '4.5.4.1' },

  { id: 'positionDefault', clause: '4.5.5.2' },
  // The distances come with the message. Those of an internal device hold "95 % of the time".
  { id: 'positionError', clause: '4.5.5.2', allButOneIn: 20 },
  { id: 'firstFixTime', clause: '4.5.5.2', max: 120 },
  { id: 'positionDefault', clause: '4.5.5.4', when: external },
  { id: 'positionError', clause: '4.5.5.4', when: external },
  { id: 'firstFixTime', clause: '4.5.5.4', max: 5, when: external },
  { id: 'firstFixTime', clause: '4.5.5.4', max: 8, when: { ...external, type: 'EPIRB' }, note: 'The clause says 5 s, but 2.2.1 gives an EPIRB 8 s for its first burst.' },
  { id: 'positionDefault', clause: '4.5.5.3', when: eltDt },
  { id: 'positionError', clause: '4.5.5.3', allButOneIn: 20, when: eltDt },
  { id: 'firstFixTime', clause: '4.5.5.3', max: 5, when: eltDt, note: NOTES.armed },

  { id: 'cancellationDelay', clause: '4.5.7', max: 5 },
  { id: 'cancellationCount', clause: '4.5.7', min: 10, max: 10 },
  { id: 'cancellationPeriod', clause: '4.5.7', min: 9.5, max: 10.5 },
  { id: 'cancellationMessage', clause: '4.5.7' },
];

export const T018: Standard = {
  id: 't018',
  title: 'C/S T.018 Issue 1 Rev. 12',
  name: 'C/S T.018',
  generation: 2,
  requirements: REQUIREMENTS,
  channels: [],
  clauses: T018_CLAUSES,
  // 4.2.2, 4.2.3 and Figure 4-1.
  thermal: ({ eltDt }) => ({
    warmUpS: 0,
    warmUpExcusesAll: false,
    shock: { stepC: 50, delayS: 5, durationS: 2 * HOUR_S, withinS: MINUTE_S },
    gradient: cospasSarsatGradient(eltDt),
  }),
  // 2.2.1. It names no count for the final phase of a two-way beacon; 18 is this bench's.
  schedule: ({ eltDt, twoWay }) => {
    const [initial, intermediate, final] = eltDt ? [23, 18, 73] : twoWay ? [5, 119, 18] : [5, 59, 50];
    return {
      phases: [
        { name: 'Initial', periods: initial },
        { name: 'Intermediate', periods: intermediate },
        { name: 'Final', periods: final },
      ],
    };
  },
};
