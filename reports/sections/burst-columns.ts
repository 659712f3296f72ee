import { BURST_UNITS, type BurstQuantity } from '../../src/measure/measurement.js';
import { formatDigits, formatLimit, NONE, scaleOf } from '../format.js';
import type { Cell, Column } from '../layout/table.js';
import { COLORS } from '../layout/theme.js';
import { decimalsFor, type Scale } from '../numbers.js';
import { failedBursts, resultOf, type Entry, type Stage } from '../stage.js';
import { failingCell } from './marks.js';

export interface BurstColumn {
  column: Column;
  limit: string;
  cell: (entry: Entry) => Cell;
}

type Headings = Partial<Record<BurstQuantity, string>>;

/** Two tables, since one would be wider than the page. */
export const COLUMN_GROUPS: Headings[] = [
  {
    power: 'Power',
    powerRiseTime: 'Power\nrise',
    powerFallTime: 'Power\nfall',
    preBurstPower: 'Before\nburst',
    interBurstPower: 'Between\nbursts',
    burstDuration: 'Burst\nlength',
    carrierDuration: 'Carrier\nlength',
    messageDuration: 'Message\nlength',
    spuriousMargin: 'Under\nmask',
    outOfBandPower: 'Out of\nband',
  },
  {
    frequency: 'Frequency',
    frequencyS2: 'Gate S2',
    frequencyS3: 'Gate S3',
    shortTermStability: 'Short-term\nstability',
    bitRate: 'Bit rate',
    phasePositive: 'Phase +',
    phaseNegative: 'Phase −',
    modulationRiseTime: 'Edge\nrise',
    modulationFallTime: 'Edge\nfall',
    modulationSymmetry: 'Symmetry',
    iqOffset: 'I/Q\noffset',
    iqAmplitudeRatio: 'Q/I',
    evm: 'EVM',
    chipRate: 'Chip rate',
    chipRateVariation: 'Chip rate\nvariation',
  },
];

const BOUND_SIGNS = { 'at-least': '≥\u00a0', 'at-most': '≤\u00a0' };
const HERTZ: Scale = { unit: 'Hz', size: 1 };

/** Null if no burst has the quantity. Frequencies are shown as offsets from `baseHz`. */
export function burstColumn(
  stage: Stage,
  shown: Entry[],
  id: BurstQuantity,
  title: string,
  baseHz: number,
): BurstColumn | null {
  const sample = shown.find(({ burst }) => burst.values[id] !== undefined)?.burst;
  const first = sample?.values[id];
  if (sample === undefined || first === undefined) return null;
  const unit = BURST_UNITS[id];
  const result = resultOf(stage, id);
  const base = unit === 'Hz' ? baseHz : 0;
  const { min, max, exclusive } = result?.limit ?? {};
  const limit = {
    min: min === undefined ? min : min - base,
    max: max === undefined ? max : max - base,
    exclusive,
  };
  const scale = unit === 'Hz' ? HERTZ : scaleOf(first, unit, limit);
  const decimals =
    unit === 'Hz' ? 2 : decimalsFor(first, unit, scale, result?.uncertainty ?? sample.noise[id]);
  const failed = failedBursts(result);
  return {
    column: { title, detail: scale.unit, align: 'right' },
    limit: formatLimit(limit, unit)
      .replace(` ${scale.unit}`, scale.unit === '' ? ' ' : '')
      .replace(' to ', '\u00a0to\n'),
    cell({ index, burst }) {
      const value = burst.values[id];
      if (value === undefined) return NONE;
      const bound = burst.bounds[id];
      const text =
        (bound ? BOUND_SIGNS[bound.truth] : '') + formatDigits(value - base, scale, decimals, limit);
      if (failed.has(index)) return failingCell(text);
      return burst.benchFault === null ? text : { text: `(${text})`, color: COLORS.muted };
    },
  };
}
