import { describeFailure, formatObserved, formatRequired, NONE } from '../format.js';
import type { Figure } from '../layout/figures.js';
import { resultOf, type Stage } from '../stage.js';

/** The results that a figure bears on, with their limits; those that fail say by how much. */
export function captionOf(
  stage: Pick<Stage, 'results'>,
  ids: string[],
  lead = '',
): Pick<Figure, 'caption' | 'failure'> {
  const results = ids.flatMap((id) => resultOf(stage, id) ?? []);
  const passed = results
    .filter((result) => result.verdict === 'pass' && formatRequired(result) !== NONE)
    .map((result) => `${result.title}: ${formatObserved(result)} (${formatRequired(result)}).`);
  const unjudged = results
    .filter((result) => result.verdict === 'not-measured')
    .map((result) => `${result.title}: not measured.`);
  const failed = results
    .filter((result) => result.verdict === 'fail')
    .map((result) => `✗\u00a0${result.title}: ${describeFailure(result)}.`);
  return { caption: [lead, ...passed, ...unjudged].join(' ').trim(), failure: failed.join(' ') };
}
