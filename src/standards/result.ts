export const STANDARD_IDS = ['t001', 'gb14391', 'itu633', 't018'] as const;
export type StandardId = (typeof STANDARD_IDS)[number];

export type Verdict = 'pass' | 'fail' | 'incomplete';
export type ResultVerdict = 'pass' | 'fail' | 'not-measured' | 'not-applicable';

/**
 * simple: the bare limit decides.
 * guard-band: a value within its uncertainty of the limit decides nothing, and is `not-measured`.
 */
export type DecisionRule = 'simple' | 'guard-band';

export interface Limit {
  min?: number;
  max?: number;
  /** The standard says "less than" or "greater than": a value on the limit fails. */
  exclusive?: boolean;
}

/** One line of an uncertainty budget. */
export interface Contribution {
  source: string;
  /** Standard uncertainty (k = 1) in the result's unit; null if unknown. */
  standard: number | null;
}

export interface Result {
  id: string;
  condition: string;
  title: string;
  verdict: ResultVerdict;
  /** Over many bursts, the one nearest a limit or furthest past it. */
  value: number | null;
  unit: string;
  limit: Limit | null;
  /**
   * Set where the limit that decides is not the standard's: `maker` is a tighter one from the plan,
   * `method` is this bench's reading of a clause that gives no figure.
   */
  limitSource?: 'maker' | 'method';
  /** Distance to the nearest limit; negative past it. */
  margin: number | null;
  /** Expanded (k = 2), from the known lines of `budget`. */
  uncertainty: number | null;
  /** False if a line of `budget` is unknown: `uncertainty` is then a lower bound. */
  uncertaintyComplete: boolean;
  budget: Contribution[];
  /** The value lies within its uncertainty of a limit. */
  marginal: boolean;
  clause: string;
  /** Why it is not measured or not applicable, or what failed; else null. */
  reason: string | null;
  /** What was assumed, or a method that is this bench's own. */
  note: string | null;
  /** For results that are no number, such as a Hex ID or an operator's answer. */
  observed: string | null;
  expected: string | null;
  source: 'measured' | 'operator' | 'imported';
  /** Index in the record's bursts of the one that gave `value`; for a window of bursts, its first. */
  burst: number | null;
  /** For a window of bursts, its last. */
  lastBurst?: number;
  /** Of a failed result: every burst that fails it by itself, or by the period that it begins. */
  failedBursts?: number[];
  /** Lowest and highest value, and how many there were. */
  range: { min: number; max: number; count: number } | null;
}

/** One row of the clause-by-clause matrix. */
export interface ClauseStatus {
  clause: string;
  title: string;
  status: 'measured' | 'operator' | 'not-applicable' | 'not-measured';
  verdict: ResultVerdict;
  /** Ids of the results that answer the clause. */
  results: string[];
  reason: string | null;
}
