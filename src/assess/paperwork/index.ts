import type { Result } from '../../standards/result.js';
import type { Context } from '../context.js';
import { assessAntenna } from './antenna.js';
import { assessChecklist } from './checklist.js';
import { assessFrequencyBudget } from './frequency-budget.js';
import { assessTcxo } from './tcxo.js';

/** Judges what was imported or answered, together with what the other steps of the run have measured. */
export function assessPaperwork(
  kind: 'antenna' | 'frequency-budget' | 'checklist',
  context: Context,
): Result[] {
  switch (kind) {
    case 'antenna':
      return assessAntenna(context);
    case 'frequency-budget':
      return [assessFrequencyBudget(context), ...assessTcxo(context)];
    case 'checklist':
      return assessChecklist(context);
  }
}
