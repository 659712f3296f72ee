import { ANTENNA_QUANTITIES } from '../../standards/antenna.js';
import { blankResult, judge, type Evidence } from '../../standards/judge.js';
import { OSCILLATOR_QUANTITIES } from '../../standards/oscillator.js';
import type { Limit, Result } from '../../standards/result.js';
import { cite, limitOf } from '../../standards/standard.js';
import type { Context } from '../context.js';

const QUANTITIES = { ...ANTENNA_QUANTITIES, ...OSCILLATOR_QUANTITIES };

/** The ways in which one requirement on imported data can come out. */
export interface Outcomes {
  open(reason: string): Result;
  exempt(reason: string): Result;
  /** `lacking` says what keeps the value from passing. A failure stands without it. */
  judged(evidence: Evidence, note: string, lacking?: string | null): Result;
}

export function outcomesOf(
  { standard, judging }: Context,
  id: keyof typeof QUANTITIES,
  clause: string,
  limit: Limit,
): Outcomes {
  const condition = id in ANTENNA_QUANTITIES ? 'antenna' : 'frequency-budget';
  const makerLimit = judging.limits[id] && (limitOf(judging.limits[id]) ?? undefined);
  const criterion = { id, ...QUANTITIES[id], clause: cite(standard, clause), limit, makerLimit };
  const blank: Result = { ...blankResult(criterion, condition), source: 'imported' };
  return {
    open: (reason) => ({ ...blank, reason }),
    exempt: (reason) => ({ ...blank, verdict: 'not-applicable', limit: null, reason }),
    judged(evidence, note, lacking) {
      // Typed figures must meet a limit exactly where they do on paper: 4.1 - 1.1 is 3.
      const value = withoutDust(evidence.value);
      const result = judge({ ...evidence, value }, criterion, condition, judging.decisionRule);
      const withheld =
        lacking && result.verdict === 'pass' && ({ verdict: 'not-measured', reason: lacking } as const);
      return { ...result, source: 'imported', note, ...withheld };
    },
  };
}

/** Without the last binary digits that arithmetic leaves on decimal figures. */
export function withoutDust(value: number): number {
  return Number(value.toFixed(9));
}

/** For a note. */
export function rounded(value: number, decimals = 2): string {
  return String(Number(value.toFixed(decimals))).replace('-', '−');
}
