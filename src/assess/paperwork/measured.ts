import { deviationsOf } from '../conduct.js';
import type { Context, Trial } from '../context.js';
import type { ObservedBurst, Procedure } from '../observations.js';
import { activationOf, between, CLOCK_SLACK_S } from '../timeline.js';
import { trialOf } from '../trial.js';

export const TEMPERATURES = ['ambient', 'minimum', 'maximum'];

/** What the other steps of a run show of one quantity. */
export interface Spread {
  values: number[];
  min: number;
  max: number;
}

export interface EarlierTrial extends Trial {
  /** The step ran to its end, and as the standard asks. */
  whole: boolean;
}

/**
 * The last attempts of these kinds, each from the end of its warm-up to the end of the lifetime.
 * A test that was harsher than the standard's is left out, since it must not fail the beacon.
 */
export function trialsOf(context: Context, kinds: Procedure['kind'][]): EarlierTrial[] {
  const { procedures, bursts } = context.observations;
  const { warmUpS, lifetimeS } = context.parameters;
  return procedures
    .filter(({ kind }) => kinds.includes(kind))
    .filter(
      ({ step, attempt }) => !procedures.some((other) => other.step === step && other.attempt > attempt),
    )
    .flatMap((procedure) => {
      const trial = trialOf(context, procedure, bursts.entries());
      const deviations = deviationsOf(trial);
      if (deviations.some(({ test }) => test === 'harsher')) return [];
      const onS = activationOf(trial)?.timeS;
      const forS = procedure.kind === 'lifetime' ? lifetimeS : Infinity;
      return {
        ...(onS === undefined ? trial : between(trial, onS + warmUpS - CLOCK_SLACK_S, onS + forS)),
        whole: procedure.status === 'complete' && deviations.length === 0,
      };
    });
}

export type ValueOf = (burst: ObservedBurst) => number | undefined;

/** Null if no burst shows the quantity. */
export function spreadOf(trials: Trial[], valueOf: ValueOf): Spread | null {
  const values = trials.flatMap(({ bursts }) => bursts.flatMap(({ burst }) => valueOf(burst) ?? []));
  if (values.length === 0) return null;
  return {
    values,
    min: values.reduce((a, b) => Math.min(a, b)),
    max: values.reduce((a, b) => Math.max(a, b)),
  };
}

/** Says under which of these conditions the run does not show `what`; null if it shows all. */
export function whyLacking(
  trials: EarlierTrial[],
  conditions: string[],
  what: string,
  valueOf: ValueOf,
): string | null {
  const lacking = conditions.filter(
    (condition) =>
      !trials.some((trial) => trial.condition === condition && trial.whole && spreadOf([trial], valueOf)),
  );
  if (lacking.length === 0) return null;
  return `This needs the ${what} from a whole test under each of these conditions, which the run lacks: ${lacking.join(', ')}.`;
}
