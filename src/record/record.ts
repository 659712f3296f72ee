import type { ObservedBurst, Procedure, Setup } from '../assess/observations.js';
import type { Paperwork } from '../assess/paperwork.js';
import type { Message } from '../coding/message.js';
import type { Beacon } from '../inputs/beacon.js';
import type { Judging } from '../inputs/plan.js';
import type { BurstTraces } from '../measure/measurement.js';
import type { ClauseStatus, Result, Verdict } from '../standards/result.js';

export const RECORD_FORMAT_VERSION = 1;

export interface RecordedBurst extends ObservedBurst {
  /** ISO 8601, or null in a recording without a date. */
  time: string | null;
  condition: string;
  message: Message | null;
}

/** record.json: all that a report needs. Its verdict is the worst of its results. */
export interface RunRecord {
  formatVersion: typeof RECORD_FORMAT_VERSION;
  verdict: Verdict;
  /** Names the run on each page of its report. */
  id: string;
  simulated: boolean;
  software: { name: string; version: string };
  /** The plan's name, or `analyze`. */
  plan: string;
  standard: { id: Judging['standard']; title: string };
  judging: Judging;
  /** ISO 8601, on the bench's clock. */
  startedAt: string;
  finishedAt: string;
  beacon: Beacon | null;
  channelHz: number | null;
  setup: Setup;
  procedures: Procedure[];
  bursts: RecordedBurst[];
  results: Result[];
  /** Every clause of the standard; empty unless the plan is a type approval. */
  clauses: ClauseStatus[];
  paperwork: Paperwork;
  /** Plots of chosen bursts: the first of each procedure, and those that gave its worst values. */
  traces: { burst: number; traces: BurstTraces }[];
  warnings: string[];
  /** SHA-256 of the run folder's manifest; null without a folder. */
  manifestSha256: string | null;
  /** Recordings of several beacons: the records of the others. `verdict` covers this beacon alone. */
  otherBeacons?: RunRecord[];
}
