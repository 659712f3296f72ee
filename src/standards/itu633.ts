import { ITU633_CLAUSES, TABLE_I } from './clauses/itu633.js';
import { NOTES } from './notes.js';
import type { Requirement, Standard } from './standard.js';
import { PLAIN_THERMAL_TESTS } from './thermal.js';

const FIXED_PERIOD = 'Note 3 allows a fixed period for each unit.';
const mismatched = { mismatched: true };

// prettier-ignore
const REQUIREMENTS: Requirement[] = [
  { id: 'channel', clause: TABLE_I.frequency },
  { id: 'nominalFrequency', clause: TABLE_I.frequency },
  { id: 'shortTermStability', clause: TABLE_I.shortTerm, max: 2, note: NOTES.shortTerm },
  { id: 'meanSlope', clause: TABLE_I.mediumTerm, min: -1, max: 1 },
  { id: 'residualVariation', clause: TABLE_I.mediumTerm, max: 3 },
  // 5 W is 36.99 dBm, not 37.
  { id: 'power', clause: TABLE_I.power, min: 34.99, max: 38.99 },
  { id: 'powerRiseTime', clause: TABLE_I.powerRise, max: 0.005, exclusive: true },
  { id: 'preBurstPower', clause: TABLE_I.powerRise, exempt: 'Rec. 633-1 sets no limit on the level before the burst.' },
  { id: 'power', clause: TABLE_I.power, exempt: NOTES.mismatch, when: mismatched },
  { id: 'powerRiseTime', clause: TABLE_I.powerRise, exempt: NOTES.mismatch, when: mismatched },
  { id: 'spuriousMargin', clause: TABLE_I.spurious, min: 0 },
  { id: 'modulationSense', clause: TABLE_I.encoding },
  { id: 'phasePositive', clause: TABLE_I.modulation, min: 1, max: 1.2 },
  { id: 'phaseNegative', clause: TABLE_I.modulation, min: -1.2, max: -1 },
  { id: 'modulationRiseTime', clause: TABLE_I.edges, min: 50e-6, max: 250e-6 },
  { id: 'modulationFallTime', clause: TABLE_I.edges, min: 50e-6, max: 250e-6 },
  { id: 'modulationSymmetry', clause: TABLE_I.symmetry, max: 0.05 },
  { id: 'continuousTransmission', clause: TABLE_I.continuous, max: 45 },

  { id: 'repetitionMin', clause: TABLE_I.period, min: 47.5 },
  { id: 'repetitionMax', clause: TABLE_I.period, max: 52.5 },
  { id: 'repetitionMean', clause: TABLE_I.period, exempt: FIXED_PERIOD },
  { id: 'repetitionDeviation', clause: TABLE_I.period, exempt: FIXED_PERIOD },
  { id: 'burstDuration', clause: TABLE_I.duration, min: 0.4356, max: 0.4444 },
  { id: 'burstDuration', clause: TABLE_I.duration, min: 0.5148, max: 0.5252, when: { long: true } },
  { id: 'carrierDuration', clause: TABLE_I.preamble, min: 0.1584, max: 0.1616 },
  { id: 'messageDuration', clause: TABLE_I.message, min: 0.2772, max: 0.2828 },
  { id: 'messageDuration', clause: TABLE_I.message, min: 0.3564, max: 0.3636, when: { long: true } },
  { id: 'bitRate', clause: TABLE_I.bitRate, min: 396, max: 404 },
  { id: 'bitSync', clause: TABLE_I.bitSync },
  { id: 'frameSync', clause: TABLE_I.frameSync },
  { id: 'lifetime', clause: TABLE_I.lifetime, min: 24 },

  { id: 'bch1', clause: 'Annex II 1' },
  { id: 'bch2', clause: 'Annex II 1', exempt: 'The long message of Rec. 633-1 has no second BCH code.' },
  { id: 'selfTestBursts', clause: 'Annex II 1', max: 1 },
  { id: 'burstDuration', clause: 'Annex II 1', max: 0.4444, when: { selfTest: true }, note: 'The 440 ms of a self-test burst are given the 1 % of Table I.' },
  { id: 'codingRules', clause: 'Annex II 2' },
  { id: 'declaredCoding', clause: 'Annex II 2' },
  { id: 'hexId', clause: 'Annex II 2' },
];

export const ITU633: Standard = {
  id: 'itu633',
  title: 'CCIR Recommendation 633-1',
  name: 'Rec. 633-1',
  generation: 1,
  // -20 to +55 °C is the least that it accepts. A wider range is optional, and then holds for every test.
  defaultClass: 2,
  requirements: REQUIREMENTS,
  channels: [{ centreHz: 406_025_000, toleranceHz: 2000 }],
  clauses: ITU633_CLAUSES,
  thermal: () => ({ ...PLAIN_THERMAL_TESTS, warmUpExcusesAll: true }),
  schedule: () => null,
};
