import type { Judging } from '../../inputs/plan.js';
import { STANDARDS } from '../../standards/index.js';
import { blankResult } from '../../standards/judge.js';
import type { Result } from '../../standards/result.js';
import { cite, traitsOf } from '../../standards/standard.js';
import type { Observations } from '../observations.js';

/** One `not-measured` result for each clause that waits for this kind of paperwork. */
export function assessPaperwork(
  kind: 'antenna' | 'frequency-budget' | 'checklist',
  observations: Observations,
  judging: Judging,
): Result[] {
  const standard = STANDARDS[judging.standard];
  const traits = traitsOf(observations.beacon);
  return standard.clauses
    .filter(({ by, exempt }) => by.includes(kind) && !exempt?.(traits))
    .map(({ clause, title }) => ({
      ...blankResult(
        { id: `${kind} ${clause}`, title, unit: '', clause: cite(standard, clause), limit: null },
        kind,
      ),
      reason: 'Nothing was entered for this clause.',
    }));
}
