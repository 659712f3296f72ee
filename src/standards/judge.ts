import type { Contribution, DecisionRule, Limit, Result } from './result.js';

/** The coverage factor of every stated uncertainty. */
export const COVERAGE = 2;

/** What a value is held against. */
export interface Criterion {
  id: string;
  title: string;
  unit: string;
  /** As cited: `C/S T.001 2.3.2`. */
  clause: string;
  limit: Limit | null;
  /** The plan's limit, which can only tighten `limit`. */
  makerLimit?: Limit;
  /** `limit` is this bench's method, not a figure of the clause. */
  method?: boolean;
  note?: string;
}

/** The true value may lie this far below or above the one measured, through no fault of the beacon. */
export interface Doubt {
  below: number;
  above: number;
  reason: string;
}

export interface Evidence {
  value: number;
  /** Empty for a count, or a figure that is taken as given. */
  budget: Contribution[];
  /** They add up, and the value decides only if the whole span lies on one side of the limit. */
  doubts?: Doubt[];
}

export interface Decision {
  verdict: 'pass' | 'fail' | 'not-measured';
  margin: number;
  reason: string | null;
}

/** Distance to the nearest limit; negative past it. */
export function marginOf(value: number, { min = -Infinity, max = Infinity }: Limit): number {
  return Math.min(value - min, max - value);
}

export function isWithin(value: number, limit: Limit): boolean {
  const margin = marginOf(value, limit);
  return limit.exclusive ? margin > 0 : margin >= 0;
}

/** The limit in force: at each end, the tighter of the standard's and the maker's. */
export function limitInForce({ limit, makerLimit }: Criterion): Limit | null {
  if (!limit || !makerLimit) return limit ?? makerLimit ?? null;
  const min = Math.max(limit.min ?? -Infinity, makerLimit.min ?? -Infinity);
  const max = Math.min(limit.max ?? Infinity, makerLimit.max ?? Infinity);
  const exclusive = [limit, makerLimit].some(
    (each) => each.exclusive && (each.min === min || each.max === max),
  );
  return { ...(min > -Infinity && { min }), ...(max < Infinity && { max }), ...(exclusive && { exclusive }) };
}

/** Root sum of squares of the known lines, at k = 2; null if none is known. */
export function expandedUncertainty(budget: Contribution[]): number | null {
  let variance: number | null = null;
  for (const { standard } of budget) if (standard !== null) variance = (variance ?? 0) + standard ** 2;
  return variance === null ? null : COVERAGE * Math.sqrt(variance);
}

/** Every verdict on a number is reached here. */
export function decide({ value, budget, doubts = [] }: Evidence, limit: Limit, rule: DecisionRule): Decision {
  const margin = marginOf(value, limit);
  if (!Number.isFinite(value)) return undecided(margin, 'The measurement gave no number.');

  const within = isWithin(value, limit);
  let lowest = value;
  let highest = value;
  for (const doubt of rule === 'guard-band' ? [...doubts, guardBand(budget)] : doubts) {
    lowest -= doubt.below;
    highest += doubt.above;
    if (!agrees(lowest, highest, limit, within)) return undecided(margin, doubt.reason);
  }
  if (!within) return { verdict: 'fail', margin, reason: null };

  const unknown = rule === 'guard-band' ? budget.filter((line) => line.standard === null) : [];
  if (unknown.length > 0) {
    const sources = unknown.map((line) => line.source).join('; ');
    return undecided(
      margin,
      `A guard band needs the whole uncertainty, and this is unknown: ${sources}. State it in the bench file.`,
    );
  }
  return { verdict: 'pass', margin, reason: null };
}

function undecided(margin: number, reason: string): Decision {
  return { verdict: 'not-measured', margin, reason };
}

/** Whether every value from `lowest` to `highest` is within the limit, or else every one outside it. */
function agrees(lowest: number, highest: number, { min, max, exclusive }: Limit, within: boolean): boolean {
  const belowMin = (value: number): boolean => min !== undefined && (exclusive ? value <= min : value < min);
  const aboveMax = (value: number): boolean => max !== undefined && (exclusive ? value >= max : value > max);
  return within ? !belowMin(lowest) && !aboveMax(highest) : belowMin(highest) || aboveMax(lowest);
}

function guardBand(budget: Contribution[]): Doubt {
  const width = expandedUncertainty(budget) ?? 0;
  return {
    below: width,
    above: width,
    reason: 'The value lies in the guard band: within its uncertainty of the limit.',
  };
}

/** A result without a value, as yet `not-measured`. */
export function blankResult(criterion: Criterion, condition: string): Result {
  return {
    id: criterion.id,
    condition,
    title: criterion.title,
    verdict: 'not-measured',
    value: null,
    unit: criterion.unit,
    limit: limitInForce(criterion),
    ...(criterion.method && { limitSource: 'method' }),
    margin: null,
    uncertainty: null,
    uncertaintyComplete: false,
    budget: [],
    marginal: false,
    clause: criterion.clause,
    reason: null,
    note: criterion.note ?? null,
    observed: null,
    expected: null,
    source: 'measured',
    burst: null,
    range: null,
  };
}

/** The result of one value. Without a limit the value is reported, and `not-applicable`. */
export function judge(
  evidence: Evidence,
  criterion: Criterion,
  condition: string,
  rule: DecisionRule,
): Result {
  const { value, budget } = evidence;
  const uncertainty = expandedUncertainty(budget);
  const result: Result = {
    ...blankResult(criterion, condition),
    value: Number.isFinite(value) ? value : null,
    uncertainty,
    uncertaintyComplete: budget.every((line) => line.standard !== null),
    budget,
  };
  if (!result.limit) return { ...result, verdict: 'not-applicable', reason: 'There is no limit.' };

  const { verdict, margin, reason } = decide(evidence, result.limit, rule);
  if (result.value === null) return { ...result, reason };
  const judged = { ...result, verdict, margin, reason, marginal: Math.abs(margin) < (uncertainty ?? 0) };
  const { limit } = criterion;
  if (limit && (margin === marginOf(value, limit) || decide(evidence, limit, rule).verdict === 'fail'))
    return judged;

  // The maker's limit is the nearer one, and the standard's is not shown to be broken.
  const standing =
    limit && isWithin(value, limit) ? `; the value is within the limit of ${criterion.clause}` : '';
  return {
    ...judged,
    limitSource: 'maker',
    reason: verdict === 'fail' ? `Outside the maker's limit${standing}.` : reason,
  };
}
