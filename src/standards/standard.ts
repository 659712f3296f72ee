import type { Generation } from '../coding/message.js';
import type { Beacon, BeaconType, TemperatureClass } from '../inputs/beacon.js';
import type { ProcedureKind } from '../inputs/plan.js';
import type { ResultId } from './catalogue.js';
import type { Limit, StandardId } from './result.js';

export const MINUTE_S = 60;
export const HOUR_S = 3600;

/** What about a beacon decides which requirements hold for it. */
export interface Traits {
  type: BeaconType | null;
  eltDt: boolean;
  rls: boolean;
  twoWay: boolean;
  sends3ld: boolean;
  navigation: Beacon['navigation'] | null;
}

/** What about one value decides its limit. */
export interface Circumstances {
  /** A long message. */
  long?: boolean;
  selfTest?: boolean;
  /** Into a 3:1 load. */
  mismatched?: boolean;
  /** In a thermal shock, or on a ramp of the gradient and just after it. */
  temperatureChanging?: boolean;
}

/** One row of a standard. Of the rows of an id whose `when` is met, the last holds. */
export interface Requirement extends Limit {
  id: ResultId;
  clause: string;
  when?: Partial<Traits> & Circumstances;
  /** Why the requirement does not hold here. */
  exempt?: string;
  /** How the clause is read, where it leaves room. */
  note?: string;
  /** The clause asks its limit of all but one value in this many. */
  allButOneIn?: number;
  /** The clause gives no figure: the limit is this bench's, and a plan may replace it. */
  method?: true;
}

export interface Channel {
  centreHz: number;
  /** How far from the centre the carrier may be set. */
  toleranceHz: number;
  /** For models submitted for type approval (YYYY-MM-DD). */
  opens?: string;
  closes?: string;
}

/** A stretch of a burst schedule. Its limits are the rows `schedule<name>...`. */
export interface SchedulePhase {
  name: 'Initial' | 'Intermediate' | 'Final';
  /** The final phase has no end; this many of its periods are examined. */
  periods: number;
  /** The text leaves open whether the period that leads into the phase counts in its statistics. */
  firstPeriodOptional?: true;
}

/** Where the aircraft operator's designator is sent. Burst numbers leave the added bursts out. */
export interface DesignatorScheme {
  /** Bursts of the initial phase that carry it. */
  carriedBy: number[];
  /** An added burst follows each of these. */
  addedAfter: { burst: number; delayS: Limit }[];
}

export interface Schedule {
  phases: SchedulePhase[];
  designator?: DesignatorScheme;
}

export interface ThermalTests {
  /** From activation until the frequency must be stable. */
  warmUpS: number;
  /** Whether every requirement waits for the warm-up, and not only those on frequency. */
  warmUpExcusesAll: boolean;
  /** `withinS` is the time that the step itself may take, where the text limits it. */
  shock: { stepC: number; delayS: number; durationS: number; withinS?: number };
  gradient: {
    rateCPerHour: Record<TemperatureClass, number>;
    /** From the end of the warm-up to the first ramp. */
    coldHoldS: number;
    hotHoldS: number;
    finalHoldS: number;
  };
}

/** One requirement clause of a text, and what answers it. */
export interface Clause {
  clause: string;
  title: string;
  /** Each of these procedures, where it applies, must give a result that belongs to the clause. */
  by: ProcedureKind[];
  /** Results belong to the clause that they cite, and to those that name their id ... */
  ids?: ResultId[];
  /** ... or their condition. */
  conditions?: string[];
  /** Why the clause asks nothing of this beacon; null where it does. */
  exempt?: (traits: Traits) => string | null;
}

export interface Standard {
  id: StandardId;
  title: string;
  /** Goes before a clause's number in a citation. */
  name: string;
  generation: Generation;
  /** The beacons that it covers, where not all. */
  types?: BeaconType[];
  /** The class of a beacon that declares none. */
  defaultClass?: TemperatureClass;
  /** A self-test must give the Hex ID and no more is asked, so a position outside PDF-1 does no harm. */
  selfTestPositionInPdf2?: true;
  requirements: Requirement[];
  /** Empty where the carrier has one fixed frequency. */
  channels: Channel[];
  clauses: Clause[];
  thermal(traits: Traits): ThermalTests;
  /** Null for a beacon with one repetition period. */
  schedule(traits: Traits): Schedule | null;
}

export function traitsOf(beacon: Beacon | null): Traits {
  return {
    type: beacon?.type ?? null,
    eltDt: beacon?.type === 'ELT(DT)',
    rls: beacon?.rls ?? false,
    twoWay: beacon?.twoWay ?? false,
    sends3ld: beacon?.sends3ld ?? false,
    navigation: beacon?.navigation ?? null,
  };
}

/** A clause as results and the matrix cite it: `C/S T.001 2.3.1`. */
export function cite(standard: Standard, clause: string): string {
  return `${standard.name} ${clause}`;
}

export function requirementFor(
  standard: Standard,
  id: ResultId,
  situation: Traits & Circumstances,
): Requirement | undefined {
  const met = ([key, wanted]: [string, unknown]): boolean =>
    (situation[key as keyof typeof situation] ?? false) === wanted;
  return standard.requirements.findLast((row) => row.id === id && Object.entries(row.when ?? {}).every(met));
}

/** The limit of a row; null for an exact check or an exemption. */
export function limitOf({ min, max, exclusive }: Limit): Limit | null {
  if (min === undefined && max === undefined) return null;
  return {
    ...(min !== undefined && { min }),
    ...(max !== undefined && { max }),
    ...(exclusive && { exclusive }),
  };
}

/** An ELT(DT) has a navigation device, whatever is declared. */
export function navigates({ navigation, eltDt }: Traits): boolean {
  return eltDt || navigation !== 'none';
}
