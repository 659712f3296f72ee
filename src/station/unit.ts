import { describeFailure, formatObserved, formatRequired } from '../../reports/format.js';
import type { RunRecord } from '../record/record.js';
import type { Limit, Result, Verdict } from '../standards/result.js';
import type { Plot } from './plots.js';

/** Why a test is incomplete. None of them is held against the unit. */
export type Cause = 'no-burst' | 'bench-fault' | 'cancelled' | 'not-measured';

/** One test of one unit, before the database has said whether its Hex ID is free. This is what is spooled. */
export interface MeasuredUnit {
  formatVersion: 1;
  /** Makes storing it twice harmless. */
  key: string;
  serial: string;
  lot: string | null;
  station: string;
  /** What ended the test early. */
  stop: { cause: Cause; reason: string } | null;
  record: RunRecord;
  plots: Plot[];
}

/** A result as an operator reads it. */
export interface ResultLine {
  id: string;
  title: string;
  verdict: Result['verdict'];
  observed: string;
  required: string;
  reason: string | null;
}

/** One stored test of one unit, as the API gives it. */
export interface Unit {
  /** Counts from 1 in the order of storing, over all stations. */
  id: number;
  serial: string;
  verdict: Verdict;
  cause: Cause | null;
  reason: string | null;
  /** As transmitted: 15 digits; second generation: 23. */
  hexId: string | null;
  /** For the registration form, of the 15 Hex ID. Only a unit that passed has one. */
  checksum: string | null;
  /** From 1, for each serial. */
  attempt: number;
  /** The first test of this serial that passed or failed: yield and process statistics count these. */
  firstVerdict: boolean;
  lot: string | null;
  station: string;
  testedAt: string;
  simulated: boolean;
  /** The ids of the results that failed. */
  failures: string[];
  /** Each judged number by its result's id, in the record's units. */
  values: Record<string, number>;
}

export interface UnitDetails extends Unit {
  results: ResultLine[];
  warnings: string[];
  plots: Plot[];
}

/** What each result was held against, by its id. Thousands of units share one such table. */
export type Criteria = Record<string, Pick<Result, 'title' | 'unit' | 'limit'>>;

export function detailsOf(
  unit: Unit,
  { record, plots }: Pick<MeasuredUnit, 'record' | 'plots'>,
): UnitDetails {
  const results = record.results.map((result) => ({
    id: result.id,
    title: result.title,
    verdict: result.verdict,
    observed: formatObserved(result),
    required: formatRequired(result),
    reason: result.verdict === 'fail' ? describeFailure(result) : result.reason,
  }));
  return { ...unit, results, warnings: record.warnings, plots };
}

export function valuesOf({ results }: RunRecord): Unit['values'] {
  return Object.fromEntries(
    results.flatMap(({ id, value, verdict }) =>
      value !== null && Number.isFinite(value) && (verdict === 'pass' || verdict === 'fail')
        ? [[id, value]]
        : [],
    ),
  );
}

export function criteriaOf({ results, judging }: RunRecord): Criteria {
  return Object.fromEntries(
    results.map(({ id, title, unit, limit }) => [
      id,
      { title, unit, limit: limit && tighter(limit, judging.limits[id]) },
    ]),
  );
}

/** A result names the limit that decided it, which differs from unit to unit where the maker has one too. */
function tighter(limit: Limit, makers: Limit = {}): Limit {
  const min = Math.max(limit.min ?? -Infinity, makers.min ?? -Infinity);
  const max = Math.min(limit.max ?? Infinity, makers.max ?? Infinity);
  return { ...(min > -Infinity && { min }), ...(max < Infinity && { max }) };
}
