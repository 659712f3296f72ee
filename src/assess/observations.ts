import type { Load } from '../../instruments/operator.js';
import type { Position } from '../coding/message.js';
import type { Beacon } from '../inputs/beacon.js';
import type { ProcedureKind } from '../inputs/plan.js';
import type { BurstMeasurement } from '../measure/measurement.js';
import type { Paperwork } from './paperwork.js';

/** Everything that a run has seen. It knows no limit, so it can be judged against any standard. */
export interface Observations {
  beacon: Beacon | null;
  /** The channel, where there is no beacon file or the command line overrides it. */
  channelHz: number | null;
  setup: Setup;
  /** Whether the run claims a whole type approval: every clause then needs an answer. */
  typeApproval: boolean;
  /** Steps of the plan without any attempt are listed too, as `not-run`. */
  procedures: Procedure[];
  /** In the order of arrival. */
  bursts: ObservedBurst[];
  paperwork: Paperwork;
}

export interface Equipment {
  role: string;
  maker: string;
  model: string;
  serial: string;
  firmware: string;
  resource: string;
  /** YYYY-MM-DD. */
  calibrationDue: string | null;
}

/** Standard uncertainties (k = 1) of the bench. Null is unknown, and is never taken as zero. */
export interface BenchUncertainty {
  /** Absolute level of the instrument that gives `power`. */
  levelDb: number | null;
  pathLossDb: number | null;
  /** Relative levels: flatness and linearity. */
  linearityDb: number | null;
  /** Frequency reference and sample clock, as a fraction. */
  referenceAccuracy: number | null;
  /** The reference's own instability over a gate and over 15 minutes, as a fraction. */
  referenceStability: number | null;
  phaseRad: number | null;
}

/** The bench, or the receiver that made the recordings. */
export interface Setup {
  source: 'instruments' | 'recording';
  simulated: boolean;
  laboratory: { name: string | null; address: string | null; engineer: string | null };
  equipment: Equipment[];
  /** At the beacon's channel. */
  pathLossDb: number | null;
  shielded: boolean;
  uncertainty: BenchUncertainty;
  /**
   * Set for a receiver whose clock is not a laboratory's: the largest error that it may have, as a fraction,
   * and the largest drift. A result that such a clock could turn either way is `not-measured`.
   */
  untrustedClock: { maxError: number; maxDriftPpbPerMin: number | null; declared: boolean } | null;
  /** Assumptions and methods that the report must state. */
  notes: string[];
}

export interface ObservedBurst extends BurstMeasurement {
  /** The `step` and `attempt` of its procedure. */
  step: string;
  attempt: number;
  /**
   * Since when the bench had listened without a break, on the scale of `start`; null if unknown.
   * This tells a burst that the bench missed from one that the beacon skipped.
   */
  watchedSinceS: number | null;
  /** Readings of other instruments, kept beside the values that are judged. */
  crossChecks?: { instrument: string; quantity: string; value: number; difference: number }[];
  /** Set where the bench spoiled this burst, or its instruments disagree: nothing in it is judged. */
  benchFault: string | null;
  chamberC: number | null;
  /** Its stored samples, relative to the run folder, or the recording it came from. */
  evidence: string | null;
}

export interface Procedure {
  /** The name of the plan's step, unique in a run: `electrical-minimum`. */
  step: string;
  /** `recording` is `analyze`; `custom` is a lab's own suite. */
  kind: ProcedureKind | 'recording' | 'custom';
  condition: string;
  /** From 1. Only the last attempt of a step is judged; the earlier ones stay in the record. */
  attempt: number;
  status: 'not-run' | 'running' | 'complete' | 'interrupted' | 'skipped';
  reason: string | null;
  startS: number | null;
  endS: number | null;
  events: ProcedureEvent[];
  chamber: ChamberReading[];
}

export interface ChamberReading {
  timeS: number;
  celsius: number;
}

/** A value of a lab's own suite, with the limit that it is judged by. */
export interface SuiteReading {
  id: string;
  title: string;
  value: number;
  unit: string;
  min?: number;
  max?: number;
  clause: string;
}

export type ProcedureEvent = { timeS: number } & EventDetail;

export type EventDetail =
  /** The operator's actions carry the standard uncertainty of their time. */
  | { type: 'activated' | 'deactivated' | 'cancelled' | 'self-test' | 'forced'; uncertaintyS: number }
  | { type: 'fresh-battery' }
  | { type: 'load'; load: Load }
  | { type: 'position-given'; position: Position }
  | { type: 'position-withdrawn' }
  /** The chamber has reached this temperature, and holds it until the next ramp or shock. */
  | { type: 'hold'; celsius: number }
  | { type: 'ramp'; fromC: number; toC: number; rateCPerHour: number }
  | { type: 'shock'; fromC: number; toC: number }
  /** The bench listened from `fromS` until now, and no burst came. */
  | { type: 'silence'; fromS: number }
  /** The bench could not listen from `fromS` until now. */
  | { type: 'gap'; fromS: number; reason: string }
  /** A carrier that stayed on for `durationS`; if `ended` is false, it was still on when the bench gave up. */
  | { type: 'transmission'; durationS: number; uncertaintyS: number; ended: boolean }
  | ({ type: 'reading' } & SuiteReading)
  | { type: 'warning'; text: string };
