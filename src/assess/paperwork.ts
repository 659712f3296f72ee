/** What the bench imports or is told, and does not measure. */
export interface Paperwork {
  antenna: AntennaTable | null;
  oscillator: OscillatorTable | null;
  answers: ChecklistAnswer[];
}

/** As C/S T.018 2.4.3 tells antennas apart. */
export const ANTENNA_TYPES = ['internal', 'external', 'detachable', 'remote'] as const;
export const OSCILLATOR_TYPES = ['TCXO', 'OCXO', 'other'] as const;

export interface AntennaTable {
  type?: (typeof ANTENNA_TYPES)[number];
  quantity: 'gain' | 'eirp';
  /** dBi or dBm. */
  points: { azimuthDeg: number; elevationDeg: number; value: number }[];
}

/** The oscillator maker's data, for the five-year budget and C/S IP (TCXO). */
export interface OscillatorTable {
  type: (typeof OSCILLATOR_TYPES)[number];
  /** The most that the frequency ages, either way, in `ageingYears`. */
  ageingPpm: number;
  ageingYears: number;
  /** Further shifts that the run does not show, either way: soldering, shock, vibration. */
  otherPpm: number;
  /** The beacon maker's maintenance period, which C/S T.018 puts in place of five years if it is longer. */
  maintenanceYears: number | null;
  tcxo: TcxoData | null;
}

export interface TcxoData {
  /** What its maker guarantees of every TCXO of the model: ppb, and ppb a minute. */
  limits: {
    residual: { max: number };
    steadySlope: { min: number; max: number };
    changingSlope: { min: number; max: number };
  };
  /** The very TCXO of the tested beacon, in its maker's own gradient test. */
  points: TcxoPoint[];
}

/** The medium-term stability over the 15 minutes that end at `timeS`. */
export interface TcxoPoint {
  timeS: number;
  celsius: number;
  /** In ppb a minute. */
  slope: number;
  /** In ppb. */
  residual: number;
}

export interface ChecklistAnswer {
  /** The id of the checklist item. */
  id: string;
  answer: 'pass' | 'fail' | 'not-applicable';
  /** In the item's unit, where its clause has a value. */
  value: number | null;
  comment: string | null;
  operator: string;
  /** ISO 8601. */
  time: string;
  /** Absolute paths as read; in a record, relative to the run folder. */
  photos: string[];
}
