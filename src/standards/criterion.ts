import type { Judging } from '../inputs/plan.js';
import { QUANTITIES, type ResultId } from './catalogue.js';
import { STANDARDS } from './index.js';
import type { Criterion } from './judge.js';
import { cite, limitOf, requirementFor, type Circumstances, type Traits } from './standard.js';

export interface AppliedCriterion extends Criterion {
  /** Why the standard sets no limit here. */
  exempt?: string;
}

/** The row that holds in this situation, with the plan's limits laid over it; null if the standard has none. */
export function criterionFor(
  id: ResultId,
  situation: Traits & Circumstances,
  judging: Judging,
): AppliedCriterion | null {
  const standard = STANDARDS[judging.standard];
  const { title, unit } = QUANTITIES[id];
  const row = requirementFor(standard, id, situation);
  const makerLimit = judging.limits[id] && (limitOf(judging.limits[id]) ?? undefined);
  if (!row) {
    // The first-generation standards limit only the mean frequency, but a maker may limit each burst's.
    return id === 'frequency' && makerLimit
      ? { id, title, unit, clause: "Maker's limit", limit: null, makerLimit }
      : null;
  }
  // An end that the plan leaves out stays, or a fixed period could pass as randomised.
  const method = row.method && judging.methodLimits[id];
  return {
    id,
    title,
    unit,
    clause: cite(standard, row.clause),
    limit: limitOf({ ...row, ...(method && limitOf(method)) }),
    // A maker's limit on power is not meant for the 3:1 load either.
    makerLimit: row.exempt && situation.mismatched ? undefined : makerLimit,
    method: row.method,
    note: row.note,
    exempt: row.exempt,
  };
}
