import type { Result } from '../standards/result.js';
import type { Traits } from '../standards/standard.js';
import { trustedMessage, type Seen, type Trial } from './context.js';
import { eachMessage } from './messages.js';
import type { Step } from './schedule-walk.js';
import { burstTally } from './tally.js';
import { fieldOf } from './traits.js';

const OBJECTIVE = 0;
const IN_FLIGHT = 1;
const RLS = 2;
const NATIONAL = 3;
const TWO_WAY = 4;

/** C/S T.018 Table 3.10: the fields of a self-test and of odd bursts, and those of even bursts. */
function fieldsDue({ eltDt, rls, twoWay }: Traits): { odd: number[]; even: number[] } {
  if (eltDt) return { odd: [IN_FLIGHT], even: [IN_FLIGHT] };
  const odd = [...(rls ? [RLS] : []), ...(twoWay ? [TWO_WAY] : [])];
  return { odd: odd.length > 0 ? odd : [OBJECTIVE], even: [OBJECTIVE] };
}

function fieldIn(seen: Seen): number | null {
  const message = trustedMessage(seen);
  return message && Number(fieldOf(message, 'rotatingField'));
}

/** `steps` place the bursts of an activated beacon; a self-test has none. */
export function assessRotatingFields(trial: Trial, steps: Step[] | 'self-test'): Result[] {
  const tally = burstTally(trial, 'rotatingFieldOrder');
  if (!tally.applies) return [];
  if (trial.bursts.some((seen) => fieldIn(seen) === NATIONAL)) {
    return tally.notApplicable(
      'The beacon sends the national-use field, whose schedule the national authority sets.',
    );
  }
  const { odd, even } = fieldsDue(trial.traits);
  const stepOf = new Map<Seen, Step>(steps === 'self-test' ? [] : steps.map((step) => [step.seen, step]));

  const dueIn = (seen: Seen): number[] => {
    if (steps === 'self-test') return odd;
    const step = stepOf.get(seen);
    if (step?.number) return step.number % 2 === 1 ? odd : even;
    const before = step?.period ? fieldIn(step.period.previous) : null;
    if (before !== null && odd.includes(before)) return even;
    return before !== null && even.includes(before) ? odd : [...new Set([...odd, ...even])];
  };
  return eachMessage(trial, tally, (_, seen) => {
    const [field, due] = [fieldIn(seen)!, dueIn(seen)];
    tally.check(due.includes(field), {
      observed: `field #${field}`,
      expected: `field #${due.join(' or #')}`,
      reason: 'A burst carries a rotating field that is not due.',
      burst: seen.index,
    });
  });
}
