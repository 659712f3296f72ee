import type { Judging } from '../inputs/plan.js';
import { DEFAULT_METHOD } from '../measure/measurement.js';
import type { StandardId } from '../standards/result.js';
import type { Plan } from './plan.js';

export function defaultJudging(standard: StandardId): Judging {
  return { standard, decisionRule: 'simple', method: { ...DEFAULT_METHOD }, limits: {}, methodLimits: {} };
}

export function judgingOf(
  { decisionRule, method, limits, methodLimits }: Plan,
  standard: StandardId,
): Judging {
  return { standard, decisionRule, method, limits, methodLimits };
}
