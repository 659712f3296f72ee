export const ROLES = ['analyzer', 'counter', 'powerSensor', 'supply', 'chamber'] as const;
export type Role = (typeof ROLES)[number];

export const MODELS = {
  analyzer: ['N9020A', 'FSV', 'FSW', 'FPL', 'SSA3032X', 'DSA815'],
  counter: ['53230A', 'CNT-90'],
  powerSensor: ['NRP18SN'],
  supply: ['E36312A'],
  chamber: ['F4T', 'P300'],
} as const satisfies Record<Role, readonly string[]>;
export type Model = (typeof MODELS)[Role][number];

export const BENCH_FAULT_KINDS = [
  'overload',
  'lost-reference',
  'no-reading',
  'disagreement',
  'timeout',
  'dropped-link',
  'reboot',
] as const;
export type BenchFaultKind = (typeof BENCH_FAULT_KINDS)[number];

export interface FaultTiming {
  /** From 1, counting only bursts for which an instrument is armed. Default: at once. */
  atBurst?: number;
  /** The fault stays. Default: it spoils one burst, or one query. */
  lasting?: boolean;
}

/** What the simulated rack's data sheets would say. Each error is drawn evenly within its half-width. */
export const SPECIFICATIONS = {
  pathLossDb: 40,
  pathErrorDb: 0.05,
  analyzerLevelErrorDb: 0.2,
  sensorLevelErrorDb: 0.05,
  /** The laboratory's reference, which every instrument can lock to. */
  referenceError: 1e-9,
  /** Standard deviation from burst to burst. */
  referenceStability: 1e-11,
  /** An instrument's own reference is off by half this at least. */
  internalReferenceError: 2e-7,
} as const;
