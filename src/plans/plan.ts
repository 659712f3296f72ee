import type { Judging, ProcedureKind } from '../inputs/plan.js';
import type { StandardId } from '../standards/result.js';

export const TEMPERATURES = ['ambient', 'minimum', 'maximum'] as const;

/** One procedure of a plan. What it leaves out comes from the standard. */
export interface Step {
  /** Unique in its plan. */
  name: string;
  kind: ProcedureKind | 'custom';
  condition: string;
  /** Absolute path of a lab's own suite. */
  suite?: string;
  /** Without it, the `electrical` procedure uses no chamber. */
  temperature?: (typeof TEMPERATURES)[number];
  bursts?: number;
  soakS?: number;
  warmUpS?: number;
  durationS?: number;
}

export interface Plan extends Omit<Judging, 'standard'> {
  name: string;
  /** Null leaves it to the command line, then to the beacon's generation. */
  standard: StandardId | null;
  /** Every clause of the standard needs an answer. */
  typeApproval: boolean;
  /** Of long tests: the samples of the first, worst and failing bursts, or of all. */
  evidence: 'selected' | 'all';
  steps: Step[];
}

/** A step with the name and condition that its kind and temperature give it. */
export function stepOf(kind: ProcedureKind, temperature?: Step['temperature']): Step {
  if (kind === 'production') return { name: kind, kind, condition: 'self-test' };
  if (kind !== 'electrical') return { name: kind, kind, condition: kind };
  if (!temperature) return { name: kind, kind, condition: 'ambient' };
  return { name: `${kind}-${temperature}`, kind, condition: temperature, temperature };
}
