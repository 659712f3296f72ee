import type { Judging } from '../inputs/plan.js';
import { RESULT_IDS } from '../standards/catalogue.js';
import type { ClauseStatus, Result, Verdict } from '../standards/result.js';
import { contextOf, type MessageOf } from './context.js';
import { clauseCoverage, clauseMatrix, WORST_FIRST } from './matrix.js';
import type { Observations, ObservedBurst, Procedure } from './observations.js';
import { assessTrial, eachBurst, meantAsSelfTest } from './procedure.js';
import { trialOf } from './trial.js';
import { declarationWarnings, idleLimitWarnings } from './warnings.js';

export interface Assessment {
  verdict: Verdict;
  /** One for each id and condition. */
  results: Result[];
  /** Empty unless the run claims a type approval. */
  clauses: ClauseStatus[];
  warnings: string[];
  /** The channel that the frequency was held against. */
  channelHz: number | null;
}

/** Judges all that a run has seen. Of each step, only the last attempt counts. */
export function assess(observations: Observations, judging: Judging, messageOf: MessageOf): Assessment {
  const latest = new Map<string, Procedure>();
  for (const procedure of observations.procedures) {
    if (procedure.attempt >= (latest.get(procedure.step)?.attempt ?? 0))
      latest.set(procedure.step, procedure);
  }
  const judged = observations.bursts.filter(({ step, attempt }) => latest.get(step)?.attempt === attempt);
  const context = contextOf(observations, judged, judging, messageOf);

  const answers = [...latest.values()].flatMap((procedure) =>
    inReportOrder(assessTrial(trialOf(context, procedure, observations.bursts.entries()))).map((result) => ({
      kind: procedure.kind,
      result,
    })),
  );
  const results = worstOfEach(answers.map(({ result }) => result));
  const clauses = observations.typeApproval ? clauseMatrix(context, answers) : [];
  if (observations.typeApproval) results.push(clauseCoverage(context, clauses));
  return {
    verdict: verdictOf(results),
    results,
    clauses,
    warnings: [...declarationWarnings(context), ...context.warnings, ...idleLimitWarnings(judging, results)],
    channelHz: context.channel?.centreHz ?? null,
  };
}

/** The results of one procedure, as `assess` will give them. */
export function assessProcedure(
  observations: Observations,
  procedure: Procedure,
  judging: Judging,
  messageOf: MessageOf,
): Result[] {
  const context = contextOf(observations, observations.bursts, judging, messageOf);
  return worstOfEach(inReportOrder(assessTrial(trialOf(context, procedure, observations.bursts.entries()))));
}

/** What one burst shows by itself, for a progress line or the choice of evidence. */
export function assessBurst(
  observations: Observations,
  procedure: Procedure,
  burst: ObservedBurst,
  judging: Judging,
  messageOf: MessageOf,
): Result[] {
  const found = observations.bursts.lastIndexOf(burst);
  const index = found === -1 ? observations.bursts.length : found;
  const trial = trialOf(contextOf(observations, [burst], judging, messageOf), procedure, [[index, burst]]);
  return inReportOrder(eachBurst(trial, meantAsSelfTest(procedure, burst)));
}

/** Nothing passes without a result that passed. */
export function verdictOf(results: Result[]): Verdict {
  const has = (verdict: Result['verdict']): boolean => results.some((result) => result.verdict === verdict);
  if (has('fail')) return 'fail';
  return has('not-measured') || !has('pass') ? 'incomplete' : 'pass';
}

function inReportOrder(results: Result[]): Result[] {
  const conditions = [...new Set(results.map(({ condition }) => condition))];
  const rank = ({ id, condition }: Result): number => {
    const place = RESULT_IDS.findIndex((known) => known === id);
    return (
      conditions.indexOf(condition) * (RESULT_IDS.length + 1) + (place === -1 ? RESULT_IDS.length : place)
    );
  };
  return results.toSorted((a, b) => rank(a) - rank(b));
}

/** Where steps share a condition, or a suite gives a reading again, the worst stands for all. */
function worstOfEach(results: Result[]): Result[] {
  const worst = new Map<string, Result>();
  for (const result of results) {
    const key = JSON.stringify([result.id, result.condition]);
    const other = worst.get(key);
    const order =
      other &&
      (WORST_FIRST.indexOf(result.verdict) - WORST_FIRST.indexOf(other.verdict) ||
        (result.margin ?? 0) - (other.margin ?? 0));
    if (order === undefined || order < 0) worst.set(key, result);
  }
  return [...worst.values()];
}
