/** What the bench imports or is told, and does not measure. */
export interface Paperwork {
  antenna: AntennaTable | null;
  oscillator: OscillatorTable | null;
  answers: ChecklistAnswer[];
}

export interface AntennaTable {
  quantity: 'gain' | 'eirp';
  /** dBi or dBm. */
  points: { azimuthDeg: number; elevationDeg: number; value: number }[];
}

/** The oscillator maker's data, for the five-year budget and C/S IP (TCXO). */
export type OscillatorTable = Record<string, unknown>;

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
