import { GB14391_CLAUSES } from './clauses/gb14391.js';
import { NOTES } from './notes.js';
import type { Requirement, Standard } from './standard.js';
import { PLAIN_THERMAL_TESTS } from './thermal.js';

const mismatched = { mismatched: true };

// prettier-ignore
const REQUIREMENTS: Requirement[] = [
  { id: 'repetitionMin', clause: '4.2.2', min: 47.5 },
  { id: 'repetitionMax', clause: '4.2.2', max: 52.5 },
  { id: 'repetitionMean', clause: '4.2.2', min: 48.5, max: 51.5, method: true, note: NOTES.randomised },
  { id: 'repetitionDeviation', clause: '4.2.2', min: 0.5, max: 2, method: true, note: NOTES.randomised },
  { id: 'burstDuration', clause: '4.2.3', min: 0.4356, max: 0.4444 },
  { id: 'burstDuration', clause: '4.2.3', min: 0.5148, max: 0.5252, when: { long: true } },
  { id: 'carrierDuration', clause: '4.2.4', min: 0.1584, max: 0.1616 },
  // 4.2.5 prints 1 + 0.01 for 1 ± 0.01.
  { id: 'messageDuration', clause: '4.2.5', min: 0.2772, max: 0.2828 },
  { id: 'messageDuration', clause: '4.2.5', min: 0.3564, max: 0.3636, when: { long: true } },
  { id: 'bitRate', clause: '4.2.5', min: 396, max: 404 },
  { id: 'bitSync', clause: '4.2.5.3' },
  { id: 'frameSync', clause: '4.2.5.4' },

  { id: 'channel', clause: '4.3.1' },
  { id: 'nominalFrequency', clause: '4.3.1' },
  { id: 'shortTermStability', clause: '4.3.2.1', max: 2, note: NOTES.shortTerm },
  { id: 'meanSlope', clause: '4.3.2.2', min: -1, max: 1 },
  { id: 'residualVariation', clause: '4.3.2.2', max: 3 },
  { id: 'power', clause: '4.3.3', min: 35, max: 39 },
  { id: 'powerRiseTime', clause: '4.3.3', max: 0.005, exclusive: true },
  { id: 'preBurstPower', clause: '4.3.3', exempt: 'GB 14391 sets no limit on the level before the burst.' },
  { id: 'power', clause: '4.3.8', exempt: NOTES.mismatch, when: mismatched },
  { id: 'powerRiseTime', clause: '4.3.8', exempt: NOTES.mismatch, when: mismatched },
  { id: 'spuriousMargin', clause: '4.3.5', min: 0 },
  { id: 'modulationSense', clause: '4.3.6' },
  { id: 'phasePositive', clause: '4.3.7.1', min: 1, max: 1.2 },
  { id: 'phaseNegative', clause: '4.3.7.1', min: -1.2, max: -1 },
  { id: 'modulationRiseTime', clause: '4.3.7.2', min: 50e-6, max: 250e-6 },
  { id: 'modulationFallTime', clause: '4.3.7.2', min: 50e-6, max: 250e-6 },
  { id: 'modulationSymmetry', clause: '4.3.7.3', max: 0.05 },
  { id: 'continuousTransmission', clause: '4.3.9', max: 45 },

  { id: 'bch1', clause: '5.1.4' },
  { id: 'bch2', clause: '5.1.6' },
  { id: 'codingRules', clause: '5.2.2' },
  { id: 'declaredCoding', clause: '5.2.2' },
  { id: 'hexId', clause: '5.2.4' },

  { id: 'lifetime', clause: '6.3.1', min: 24 },
  { id: 'selfTestBursts', clause: '6.3.4.1', min: 1 },
  { id: 'selfTestPosition', clause: '6.3.4.1', note: 'Only with the default position in PDF-1 does the message give the 15 Hex ID.' },
  { id: 'positionError', clause: '6.3.5.3', note: 'GB 14391 gives no distance; that of C/S T.001 4.5.5.3 is used.' },
  { id: 'firstFixTime', clause: '6.3.5.4', max: 600 },
  { id: 'firstFixTime', clause: '6.3.5.4', exempt: 'The time is set for internal navigation devices only.', when: { navigation: 'external' } },
  { id: 'firstBurstDelay', clause: '6.3.6.4', min: 47.5, note: 'One repetition period is taken at its shortest.' },
];

export const GB14391: Standard = {
  id: 'gb14391',
  title: 'GB 14391-2021',
  name: 'GB 14391',
  generation: 1,
  types: ['EPIRB'],
  // 6.3.4.1.
  selfTestPositionInPdf2: true,
  requirements: REQUIREMENTS,
  // 4.3.1.
  channels: [
    { centreHz: 406_025_000, toleranceHz: 2000 },
    { centreHz: 406_028_000, toleranceHz: 1000 },
    { centreHz: 406_031_000, toleranceHz: 1000 },
    { centreHz: 406_037_000, toleranceHz: 1000 },
    { centreHz: 406_040_000, toleranceHz: 1000 },
  ],
  clauses: GB14391_CLAUSES,
  thermal: () => PLAIN_THERMAL_TESTS,
  schedule: () => null,
};
