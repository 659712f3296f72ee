import { describeFailure, formatObserved, formatRequired, NONE } from '../format.js';
import { distinct } from '../group.js';
import type { Marks } from '../layout/chart.js';
import type { Figure } from '../layout/figures.js';
import { boundsOf } from '../numbers.js';
import { resultOf, type Stage } from '../stage.js';

type Judged = Pick<Stage, 'results'>;

/** The results that a figure bears on, with their limits; those that fail say by how much. */
export function captionOf(stage: Judged, ids: string[], lead?: string): Pick<Figure, 'caption' | 'failures'> {
  const results = ids.flatMap((id) => resultOf(stage, id) ?? []);
  const caption = results.flatMap((result) => {
    if (result.verdict === 'not-measured') return `${result.title}: not measured`;
    if (result.verdict !== 'pass' || formatRequired(result) === NONE) return [];
    return `${result.title}: ${formatObserved(result)} (${formatRequired(result)})`;
  });
  const failures = results
    .filter((result) => result.verdict === 'fail')
    .map((result) => `✗ ${result.title}: ${describeFailure(result)}`);
  return { caption: lead ? [lead, ...caption] : caption, failures };
}

/** The limits of these results, as lines across a chart. */
export function limitMarks(stage: Judged, ...ids: string[]): Marks[] {
  const at = distinct(ids.flatMap((id) => boundsOf(resultOf(stage, id)?.limit)));
  return at.length > 0 ? [{ axis: 'y', at, stroke: 'limit', label: at.length > 1 ? 'Limits' : 'Limit' }] : [];
}
