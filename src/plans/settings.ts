import { InputError } from '../errors.js';
import type { Beacon } from '../inputs/beacon.js';
import { type ProcedureParameters, procedureParameters } from '../standards/procedures.js';
import type { StandardId } from '../standards/result.js';
import type { Step } from './plan.js';

export const AMBIENT_C = 22;
/** How long the beacon transmits into an open, then a shorted, port. This bench's method. */
const MISMATCH_S = 300;

/** A step with all that its suite needs: the plan's settings, and the standard's where the plan is silent. */
export interface StepSettings {
  name: string;
  condition: string;
  /** Null where the step takes the beacon as it is, without a chamber. */
  celsius: number | null;
  bursts: number;
  soakS: number;
  warmUpS: number;
  durationS: number;
  ambientC: number;
  /** The beacon class's limits. Steps that need them are refused before the run if no class is declared. */
  minimumC: number;
  maximumC: number;
  /** Why the standard does not ask for this step of this beacon. */
  notApplicable: string | null;
  standard: ProcedureParameters;
}

export function settingsOf(step: Step, standardId: StandardId, beacon: Beacon): StepSettings {
  const standard = procedureParameters(standardId, beacon);
  const { minimum = NaN, maximum = NaN } = standard.temperatureC ?? {};
  const durations: Partial<Record<Step['kind'], number>> = {
    vswr: MISMATCH_S,
    'thermal-shock': standard.shock.durationS,
    lifetime: standard.lifetimeS,
  };
  const counts: Partial<Record<Step['kind'], number | null>> = {
    production: 1,
    schedule: standard.scheduleBursts,
    cancellation: standard.cancellationBursts,
  };
  const takenAsItIs = step.kind === 'electrical' && !step.temperature;
  return {
    name: step.name,
    condition: step.condition,
    celsius: step.temperature ? { ambient: AMBIENT_C, minimum, maximum }[step.temperature] : null,
    bursts: step.bursts ?? counts[step.kind] ?? standard.seriesBursts,
    soakS: step.soakS ?? standard.soakS,
    warmUpS: step.warmUpS ?? (takenAsItIs ? 0 : standard.warmUpS),
    durationS: step.durationS ?? durations[step.kind] ?? 0,
    ambientC: AMBIENT_C,
    minimumC: minimum,
    maximumC: maximum,
    notApplicable: step.kind === 'custom' ? null : (standard.notApplicable[step.kind] ?? null),
    standard,
  };
}

/** Refuses at the start what would stop a run days later. */
export function requireDeclarations(
  steps: Step[],
  standardId: StandardId,
  beacon: Beacon,
  beaconFile: string,
): void {
  for (const step of steps.filter((step) => settingsOf(step, standardId, beacon).notApplicable === null)) {
    const needsClass =
      ['thermal-shock', 'gradient', 'lifetime'].includes(step.kind) ||
      (step.temperature ?? 'ambient') !== 'ambient';
    if (needsClass && procedureParameters(standardId, beacon).temperatureC === null) {
      throw new InputError(
        `${beaconFile}: the step ${step.name} needs the temperature class. Add it, like "class: 2".`,
      );
    }
    if (step.kind === 'position' && beacon.position === null) {
      throw new InputError(
        `${beaconFile}: the step ${step.name} needs a known position. Add it, like "position: 43.56 N, 1.48 E".`,
      );
    }
  }
}
