import { blankResult } from '../standards/judge.js';
import type { ClauseStatus, Result, ResultVerdict } from '../standards/result.js';
import { cite, type Clause } from '../standards/standard.js';
import type { Context } from './context.js';
import type { Procedure } from './observations.js';

/** A result, and the kind of procedure that gave it. */
export interface Answer {
  kind: Procedure['kind'];
  result: Result;
}

export const WORST_FIRST: ResultVerdict[] = ['fail', 'not-measured', 'pass', 'not-applicable'];

/** Every requirement clause of the standard, and how it was answered. */
export function clauseMatrix(context: Context, answers: Answer[]): ClauseStatus[] {
  const { standard } = context;
  const citations = standard.clauses.map(({ clause }) => cite(standard, clause));
  const homes = answers.map(({ result }) => homeOf(result.clause, citations));
  return standard.clauses.map((clause, i) => {
    const own = answers.filter(
      ({ result }, j) =>
        homes[j] === citations[i] ||
        clause.ids?.some((id) => id === result.id) ||
        clause.conditions?.includes(result.condition),
    );
    return { clause: citations[i], title: clause.title, ...statusOf(context, clause, own) };
  });
}

/** A sub-clause or an item, such as `8.2 a)`, belongs to the nearest clause above it. */
function homeOf(cited: string, citations: string[]): string | undefined {
  return citations
    .filter((citation) => cited.startsWith(citation) && /^($|[. ,(])/.test(cited.slice(citation.length)))
    .sort((a, b) => b.length - a.length)
    .at(0);
}

function statusOf(
  { traits, parameters }: Context,
  clause: Clause,
  answers: Answer[],
): Omit<ClauseStatus, 'clause' | 'title'> {
  const exemption = clause.exempt?.(traits);
  if (exemption)
    return { status: 'not-applicable', verdict: 'not-applicable', results: [], reason: exemption };

  const results = answers.map(({ result }) => result);
  const ids = [...new Set(results.map(({ id }) => id))];
  const lacking = [
    ...clause.by.filter(
      (kind) => !(kind in parameters.notApplicable) && !answers.some((answer) => answer.kind === kind),
    ),
    // A lab's own suite may give its results any condition, and nothing shows that it held.
    ...(clause.conditions ?? []).filter(
      (condition) => !answers.some(({ kind, result }) => kind !== 'custom' && result.condition === condition),
    ),
  ];
  const verdict =
    WORST_FIRST.find((each) => results.some((result) => result.verdict === each)) ?? 'not-measured';
  if (verdict !== 'fail' && (lacking.length > 0 || results.length === 0)) {
    const reason = `The run has no result for this clause from: ${[...new Set(lacking)].join(', ')}.`;
    return { status: 'not-measured', verdict: 'not-measured', results: ids, reason };
  }

  const deciding = results.filter((result) => result.verdict === verdict);
  const [{ id, condition, reason }] = deciding;
  if (verdict === 'not-applicable') return { status: verdict, verdict, results: ids, reason };
  if (verdict === 'not-measured')
    return { status: verdict, verdict, results: ids, reason: `${id} (${condition}): ${reason}` };
  return {
    status: deciding.some(({ source }) => source === 'measured') ? 'measured' : 'operator',
    verdict,
    results: ids,
    reason:
      verdict === 'fail'
        ? `Failed: ${deciding.map((result) => `${result.id} (${result.condition})`).join(', ')}.`
        : null,
  };
}

/** The result that keeps a type approval from passing while a clause is unanswered. */
export function clauseCoverage({ standard }: Context, clauses: ClauseStatus[]): Result {
  const open = clauses
    .filter(({ status }) => status === 'not-measured')
    .map(({ clause }) => clause.slice(standard.name.length + 1));
  const criterion = {
    id: 'clauseCoverage',
    title: 'Every clause answered',
    unit: '',
    clause: standard.name,
    limit: null,
  };
  return {
    ...blankResult(criterion, 'type-approval'),
    verdict: open.length === 0 ? 'pass' : 'not-measured',
    uncertaintyComplete: true,
    observed: `${clauses.length - open.length} clauses`,
    expected: `${clauses.length} clauses`,
    reason: open.length === 0 ? null : `Not answered: ${open.join('; ')}.`,
  };
}
