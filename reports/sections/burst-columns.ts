import { BURST_UNITS, type BurstQuantity } from '../../src/measure/measurement.js';
import type { Limit } from '../../src/standards/result.js';
import { decimalsOf, formatDigits, formatLimit, NONE, scaleOf } from '../format.js';
import type { Cell, Column } from '../layout/table.js';
import { COLORS } from '../layout/theme.js';
import type { Scale } from '../numbers.js';
import { failedPeriods, periodsOf } from '../periods.js';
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
const SECONDS: Scale = { unit: 's', size: 1 };

/** Without the unit, which stands in the heading. */
function limitDigits({ min, max, exclusive }: Limit, { size }: Scale): string {
  const text = formatLimit({ min: min && min / size, max: max && max / size, exclusive }, '');
  return text.length > 10 ? text.replace(' to ', ' to\n') : text;
}

/** The time to the next burst. */
export function periodColumn(stage: Stage): BurstColumn[] {
  const periods = periodsOf(stage);
  if (periods.size === 0) return [];
  const failed = failedPeriods(stage);
  const limit = {
    min: resultOf(stage, 'repetitionMin')?.limit?.min,
    max: resultOf(stage, 'repetitionMax')?.limit?.max,
  };
  const cell = ({ index }: Entry): Cell => {
    const period = periods.get(index);
    if (period === undefined) return NONE;
    const text = formatDigits(period, SECONDS, 3, limit);
    return failed.has(index) ? failingCell(text) : text;
  };
  return [
    {
      column: { title: 'To next\nburst', detail: 's', align: 'right' },
      limit: limitDigits(limit, SECONDS),
      cell,
    },
  ];
}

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
    unit === 'Hz'
      ? 2
      : decimalsOf(first, unit, scale, { limit, uncertainty: result?.uncertainty ?? sample.noise[id] });
  const failed = failedBursts(result);
  return {
    column: {
      title: id === 'frequency' && sample.generation === 1 ? 'Gate S1' : title,
      detail: scale.unit,
      align: 'right',
    },
    limit: limitDigits(limit, scale),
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
