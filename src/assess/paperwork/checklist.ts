import { checklistFor } from '../../standards/checklists/index.js';
import { describeFigure, type ChecklistItem } from '../../standards/checklists/item.js';
import { blankResult, judge } from '../../standards/judge.js';
import type { Result } from '../../standards/result.js';
import { cite, limitOf, type Standard } from '../../standards/standard.js';
import type { Context } from '../context.js';
import type { ChecklistAnswer } from '../paperwork.js';

/** One result an item. Ids hold their standard, so an answer never serves for another's clause. */
export function assessChecklist({ standard, traits, observations }: Context): Result[] {
  const answers = new Map(observations.paperwork.answers.map((answer) => [answer.id, answer]));
  return checklistFor(standard.id, traits).map((item) => ({
    ...resultOf(standard, item, answers.get(item.id)),
    source: 'operator',
  }));
}

/** Why "not applicable" is no answer to this item; null if it is one. */
export function whyNotExcused({ unless }: ChecklistItem, reason: string | null): string | null {
  if (unless === undefined) return 'This item applies to every such beacon. Answer pass or fail.';
  return reason ? null : `Not applicable needs its reason as the comment. It is accepted where ${unless}.`;
}

function resultOf(standard: Standard, item: ChecklistItem, given: ChecklistAnswer | undefined): Result {
  const { id, statement: title, figure } = item;
  const criterion = {
    id,
    title,
    unit: figure?.unit ?? '',
    clause: cite(standard, item.clause),
    limit: limitOf(figure ?? {}),
  };
  const blank = blankResult(criterion, 'checklist');
  if (!given) return { ...blank, reason: 'Nobody has answered this item.' };

  const { answer, value, comment, operator } = given;
  // A figure that is written down is taken as given, so there is no guard band.
  const valued =
    figure && value !== null ? judge({ value, budget: [] }, criterion, 'checklist', 'simple') : null;
  if (valued?.verdict === 'fail') return valued;
  switch (answer) {
    case 'fail':
      return {
        ...(valued ?? blank),
        verdict: 'fail',
        margin: null,
        reason: `${operator} answered fail${comment ? `: ${comment}` : '.'}`,
      };
    case 'not-applicable': {
      const objection = whyNotExcused(item, comment);
      return objection ? { ...blank, reason: objection } : { ...blank, verdict: answer, reason: comment };
    }
    case 'pass':
      if (!figure) return { ...blank, verdict: answer };
      return (
        valued ?? {
          ...blank,
          reason: `The answer is pass, but it lacks its value. ${describeFigure(figure)}.`,
        }
      );
  }
}
