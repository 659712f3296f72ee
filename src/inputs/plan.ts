import type { MeasurementMethod } from '../measure/measurement.js';
import type { DecisionRule, Limit, StandardId } from '../standards/result.js';

/** The suites that ship with bench406, by the name of their file. */
export const PROCEDURE_KINDS = [
  'electrical',
  'self-test',
  'activation',
  'vswr',
  'thermal-shock',
  'gradient',
  'lifetime',
  'continuous-transmission',
  'position',
  'schedule',
  'cancellation',
  'antenna',
  'frequency-budget',
  'checklist',
  'production',
] as const;
export type ProcedureKind = (typeof PROCEDURE_KINDS)[number];

/** How results are reached: everything in a plan but its steps. */
export interface Judging {
  standard: StandardId;
  decisionRule: DecisionRule;
  method: MeasurementMethod;
  /** A maker's or lab's own limits by result id. They can tighten the standard's limits, never widen them. */
  limits: Record<string, Limit>;
  /** Replace the limits that are this bench's method (repetitionMean, repetitionDeviation). */
  methodLimits: Record<string, Limit>;
}
