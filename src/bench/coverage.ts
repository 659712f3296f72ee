import type { Generation } from '../coding/message.js';
import type { BurstQuantity, PerQuantity } from '../measure/measurement.js';
import { type Rack, hasIq } from './rack.js';

type Source = 'iq' | 'preTrigger' | 'analyzer' | 'counter' | 'powerSensor';

const MISSING: Record<Source, string> = {
  iq: 'an analyzer with I/Q',
  preTrigger: 'an analyzer with a pre-trigger',
  analyzer: 'an analyzer',
  counter: 'a counter',
  powerSensor: 'a power sensor',
};

interface Group<Id extends string> {
  ids: Id[];
  /** Any one of these gives them. */
  from: Source[];
}

const BURST_GROUPS: Record<Generation, Group<BurstQuantity>[]> = {
  1: [
    { ids: ['power'], from: ['analyzer', 'powerSensor'] },
    { ids: ['powerRiseTime', 'burstDuration', 'spuriousMargin'], from: ['analyzer'] },
    { ids: ['preBurstPower'], from: ['preTrigger'] },
    { ids: ['frequency'], from: ['iq', 'counter'] },
    {
      ids: [
        'carrierDuration',
        'messageDuration',
        'bitRate',
        'phasePositive',
        'phaseNegative',
        'modulationSense',
        'modulationRiseTime',
        'modulationFallTime',
        'modulationSymmetry',
        'frequencyS2',
        'frequencyS3',
      ],
      from: ['iq'],
    },
  ],
  2: [
    { ids: ['power'], from: ['iq', 'powerSensor'] },
    { ids: ['powerRiseTime', 'burstDuration'], from: ['analyzer'] },
    {
      ids: [
        'powerFallTime',
        'interBurstPower',
        'frequency',
        'shortTermStability',
        'chipRate',
        'preambleChipRate',
        'chipRateVariation',
        'preambleChipRateVariation',
        'iqOffset',
        'iqAmplitudeRatio',
        'evm',
        'spuriousMargin',
        'outOfBandPower',
        'preamble',
        'spreadingCode',
      ],
      from: ['iq'],
    },
  ],
};

const MESSAGE = ['hexId', 'codingRules', 'declaredCoding', 'positionError'];

/** Results that rest on a series of bursts or on their bits. */
const OTHER_GROUPS: Record<Generation, Group<string>[]> = {
  1: [
    {
      ids: ['nominalFrequency', 'meanSlope', 'residualVariation', 'shortTermStability'],
      from: ['iq', 'counter'],
    },
    {
      ids: ['repetitionMin', 'repetitionMax', 'repetitionMean', 'repetitionDeviation'],
      from: ['analyzer', 'counter'],
    },
    { ids: ['bitSync', 'frameSync', 'bch1', 'bch2', ...MESSAGE], from: ['iq'] },
  ],
  2: [
    { ids: ['schedulePeriod'], from: ['analyzer'] },
    { ids: ['bch', 'spreadingMode', 'rotatingFieldOrder', ...MESSAGE], from: ['iq'] },
  ],
};

/** These feed other results, and are none themselves. */
const INTERMEDIATE: Record<Generation, string[]> = {
  1: ['frequency', 'frequencyS2', 'frequencyS3'],
  2: ['preambleChipRate', 'preambleChipRateVariation'],
};

export const NO_BITS = `Reading the message needs ${MISSING.iq}, and this bench has none.`;

function lack(rack: Rack, from: Source[]): string | null {
  const present = { ...rack, iq: hasIq(rack), preTrigger: rack.analyzer?.instrument.hasPreTrigger };
  if (from.some((source) => present[source])) return null;
  return from.map((source) => MISSING[source]).join(' or ');
}

/** The reason for each quantity of a burst that no instrument of this rack gives. */
export function beyondRack(rack: Rack, generation: Generation): PerQuantity<string> {
  return Object.fromEntries(
    BURST_GROUPS[generation].flatMap(({ ids, from }) => {
      const missing = lack(rack, from);
      return missing ? ids.map((id) => [id, `It needs ${missing}, and this bench has none.`]) : [];
    }),
  );
}

export function quantitiesOf(generation: Generation): BurstQuantity[] {
  return BURST_GROUPS[generation].flatMap(({ ids }) => ids);
}

export interface Deliverable {
  id: string;
  /** The instrument that it needs; null if the bench can deliver it. */
  missing: string | null;
}

export function deliverables(rack: Rack, generation: Generation): Deliverable[] {
  return [...BURST_GROUPS[generation], ...OTHER_GROUPS[generation]]
    .flatMap(({ ids, from }) => ids.map((id) => ({ id, missing: lack(rack, from) })))
    .filter(({ id }) => !INTERMEDIATE[generation].includes(id));
}
