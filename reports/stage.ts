import type { Procedure } from '../src/assess/observations.js';
import type { RecordedBurst, RunRecord } from '../src/record/record.js';
import type { Result } from '../src/standards/result.js';
import { groupBy } from './group.js';

import { conditionTitle, procedureTitle } from './wording.js';

/** A burst with its index in the record. The report numbers it one higher. */
export interface Entry {
  index: number;
  burst: RecordedBurst;
}

/** The bursts of a step's last attempt, which is the one that is judged, and the results that rest on them. */
export interface Stage {
  title: string;
  procedure: Procedure | null;
  entries: Entry[];
  results: Result[];
}

export function stagesOf(record: RunRecord): Stage[] {
  const entries = record.bursts.map((burst, index) => ({ index, burst }));
  return [...groupBy(entries, ({ burst }) => burst.step)].flatMap(([step, all]) => {
    const procedure = record.procedures.findLast((candidate) => candidate.step === step) ?? null;
    const judged = all.filter(({ burst }) => procedure === null || burst.attempt === procedure.attempt);
    if (judged.length === 0) return [];
    const { condition } = judged[0].burst;
    const results = record.results.filter((result) =>
      result.burst === null ? result.condition === condition : record.bursts.at(result.burst)?.step === step,
    );
    const title = procedure ? procedureTitle(record, procedure) : conditionTitle(record, condition);
    return [{ title, procedure, entries: judged, results }];
  });
}

/** The failing one, if the stage has several of this id. */
export function resultOf({ results }: Pick<Stage, 'results'>, id: string): Result | undefined {
  const found = results.filter((result) => result.id === id);
  return found.find((result) => result.verdict === 'fail') ?? found.at(0);
}

/** The indices of the bursts that fail this result. */
export function failedBursts(result: Result | undefined): Set<number> {
  if (result?.verdict !== 'fail') return new Set();
  return new Set(result.failedBursts ?? (result.burst === null ? [] : [result.burst]));
}
