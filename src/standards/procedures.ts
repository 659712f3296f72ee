import { TEMPERATURE_RANGES_C, type Beacon } from '../inputs/beacon.js';
import type { ProcedureKind } from '../inputs/plan.js';
import type { ResultId } from './catalogue.js';
import { STANDARDS } from './index.js';
import type { StandardId } from './result.js';
import { HOUR_S, requirementFor, traitsOf } from './standard.js';
import type { Requirement, Schedule, Standard, ThermalTests, Traits } from './standard.js';

/** The bursts of one stability window (C/S T.001 2.3.1). */
export const WINDOW_BURSTS = 18;

/** The cold soak of C/S T.001 Figure 4.1, which this bench gives every test at temperature. */
const SOAK_S = 2 * HOUR_S;

/** What a standard asks of the way its tests are carried out. */
export interface ProcedureParameters {
  /** Null where the beacon declares no class. */
  temperatureC: { minimum: number; maximum: number } | null;
  /** At temperature, switched off, before activation. */
  soakS: number;
  warmUpS: number;
  /** A window of bursts, and one more to close its last period. */
  seriesBursts: number;
  /** The longest that a conforming beacon stays silent. */
  longestPeriodS: number;
  /** Measurements start `delayS` after the shock, and go on for `durationS`. */
  shock: ThermalTests['shock'];
  /** `coldHoldS` runs from activation to the first ramp. */
  gradient: { rateCPerHour: number; coldHoldS: number; hotHoldS: number; finalHoldS: number };
  /** The standard's, or the declared one if that is longer. */
  lifetimeS: number;
  /** From activation, to show all of the schedule. */
  scheduleBursts: number | null;
  cancellationBursts: number | null;
  firstFixS: number | null;
  /** The bursts with a position that it takes to show its accuracy. */
  positionFixes: number;
  /** The longest that a position may be kept. */
  positionRetentionS: number | null;
  maxTransmissionS: number;
  /** The procedures that this standard does not ask of this beacon, with the reason. */
  notApplicable: Partial<Record<ProcedureKind, string>>;
}

export function procedureParameters(
  id: StandardId,
  beacon: Beacon | null,
  traits: Traits = traitsOf(beacon),
): ProcedureParameters {
  const standard = STANDARDS[id];
  const row = (result: ResultId): Requirement | undefined => requirementFor(standard, result, traits);
  const { warmUpS, shock, gradient } = standard.thermal(traits);
  const schedule = standard.schedule(traits);
  const temperatureClass = beacon?.temperatureClass ?? standard.defaultClass;
  return {
    temperatureC: temperatureClass === undefined ? null : TEMPERATURE_RANGES_C[temperatureClass],
    soakS: SOAK_S,
    warmUpS,
    seriesBursts: WINDOW_BURSTS + 1,
    longestPeriodS: row(schedule ? 'scheduleFinalPeriod' : 'repetitionMax')!.max!,
    shock,
    gradient: {
      ...gradient,
      rateCPerHour: gradient.rateCPerHour[temperatureClass ?? 2],
      coldHoldS: warmUpS + gradient.coldHoldS,
    },
    lifetimeS: Math.round(Math.max(row('lifetime')!.min!, beacon?.lifetimeHours ?? 0) * HOUR_S),
    scheduleBursts: schedule && burstsIn(schedule),
    cancellationBursts: row('cancellationCount')?.max ?? null,
    firstFixS: row('firstFixTime')?.max ?? null,
    positionFixes: row('positionError')?.allButOneIn ?? 1,
    positionRetentionS: row('positionRetention')?.max ?? null,
    maxTransmissionS: row('continuousTransmission')!.max!,
    notApplicable: notApplicable(standard, traits),
  };
}

function burstsIn({ phases, designator }: Schedule): number {
  const regular = phases.reduce((sum, phase) => sum + phase.periods + (phase.firstPeriodOptional ? 1 : 0), 1);
  if (!designator) return regular;
  // One regular burst more than the last that is followed by an added one, so that its absence shows.
  return Math.max(regular, designator.addedAfter.at(-1)!.burst + 1) + designator.addedAfter.length;
}

function notApplicable(standard: Standard, traits: Traits): ProcedureParameters['notApplicable'] {
  const lacks = (id: ResultId): boolean => !requirementFor(standard, id, traits);
  const { name } = standard;
  return {
    ...(lacks('firstBurstDelay') && { activation: `${name} sets no time for the first burst.` }),
    ...(!standard.schedule(traits) && {
      schedule: `${name} gives this beacon one repetition period, and no schedule.`,
    }),
    ...(lacks('cancellationCount') && {
      cancellation: `${name} asks no cancellation message of this beacon.`,
    }),
    ...(traits.navigation === 'none' &&
      !traits.eltDt && { position: 'The beacon has no navigation device.' }),
    ...(lacks('positionError') && { position: `${name} sets no requirement on a navigation device.` }),
  };
}
