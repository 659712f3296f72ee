import type { ReadOptions } from '../captures/recording.js';
import type { Beacon } from '../inputs/beacon.js';
import type { StandardId } from '../standards/result.js';

export interface AnalyzeOptions extends ReadOptions {
  /** From the beacon to an analyzer whose files give the level at its own input. */
  pathLossDb?: number;
  /** The largest error of the receiver's frequency reference. */
  referenceAccuracyPpm?: number;
  /** Its largest drift. Default: what its accuracy allows. */
  referenceDriftPpbPerMin?: number;
  /** Whether the receiver keeps I and Q in order. Default: see docs/recordings.md. */
  iqSense?: 'normal' | 'swapped';
  beacon?: Beacon;
  /** Overrides the beacon's. */
  channelHz?: number;
  standard?: StandardId;
  /** A run folder to write, with the report and each burst's samples. */
  out?: string;
  /** The most threads to measure in. Default: one a processor, up to four. */
  threads?: number;
  onProgress?: (progress: AnalyzeProgress) => void;
}

export interface AnalyzeProgress {
  file: string;
  /** Of all the files; null while a pipe is read. */
  fraction: number | null;
  /** Of recorded time. */
  searchedS: number;
  bursts: number;
}

/** What a cheap receiver's crystal may be off by. */
export const ASSUMED_CLOCK_ERROR_PPM = 100;

export function declaredChannelHz({ channelHz, beacon }: AnalyzeOptions): number | null {
  return channelHz ?? beacon?.channelHz ?? null;
}
