/** What the bench asks of instruments. Levels are those at the instrument's own input. */

/** One triggered reading after another, with settings that stay. No method waits for a burst. */
export interface Measurement<Reading> {
  arm(): Promise<void>;
  done(): Promise<boolean>;
  fetch(): Promise<Reading>;
  abort(): Promise<void>;
}

/** What went wrong since the instrument was last armed. */
export interface Status {
  overload: boolean;
  referenceLost: boolean;
}

export type ReferenceSource = 'external' | 'internal';

export interface Instrument {
  /** As the instrument lists them. */
  readonly options?: string;
  /** Undoes the settings that outlive a preset. */
  restore?(): Promise<void>;
}

export interface AnalyzerSettings {
  centerHz: number;
  /** The highest level that must not overload the input. */
  rangeDbm: number;
}

export interface TriggeredSettings extends AnalyzerSettings {
  triggerDbm: number;
  preTriggerS: number;
  /** Of the whole record. */
  durationS: number;
}

export interface SweptSettings extends AnalyzerSettings {
  /** Resolution bandwidth. */
  bandwidthHz: number;
}

export type IqSettings = TriggeredSettings & { sampleRateHz: number };
export type ZeroSpanSettings = TriggeredSettings & SweptSettings;

export interface IqRecord {
  /** I, Q, I, Q ... */
  samples: Float32Array;
  sampleRateHz: number;
  /** The power of a sample of magnitude 1. */
  fullScaleDbm: number;
}

/** Levels at equal steps from the first point of the sweep to the last. */
export interface ZeroSpanRecord {
  levelsDbm: Float32Array;
  durationS: number;
}

/** A positive-peak trace that is held while the analyzer sweeps again and again. */
export interface MaxHold {
  /** Clears the trace and starts. Resolves to the time that one sweep takes. */
  start(centerHz: number, spanHz: number): Promise<number>;
  /** Levels at equal steps across the span. */
  stop(): Promise<Float32Array>;
}

/** Each mode's method sets the analyzer up anew, and ends the mode before it. */
export interface Analyzer extends Instrument {
  iq?(settings: IqSettings): Promise<Measurement<IqRecord>>;
  zeroSpan?(settings: ZeroSpanSettings): Promise<Measurement<ZeroSpanRecord>>;
  maxHold?(settings: SweptSettings): Promise<MaxHold>;
  status(): Promise<Status>;
  /** False if `status` cannot tell whether the reference is locked. */
  readonly reportsReference: boolean;
  /** False if a record starts at its trigger, whatever `preTriggerS` asks for. */
  readonly hasPreTrigger: boolean;
}

export interface Gate {
  /** From the moment the burst's power passes a quarter of its steady level. */
  delayS: number;
  lengthS: number;
}

export interface GateReading {
  frequencyHz: number;
  /** When the gate opened, on the counter's own time scale. */
  timestampS: number | null;
}

export interface Counter extends Instrument {
  /** The reading is null if the counter has no result. */
  gate(gate: Gate): Promise<Measurement<GateReading | null>>;
  status(): Promise<Status>;
}

export interface PowerSensor extends Instrument {
  /** Mean power of one burst without its edges, in dBm; null if the sensor has no result. */
  burstAverage(settings: { frequencyHz: number; triggerDbm: number }): Promise<Measurement<number | null>>;
}

export interface PowerSupply extends Instrument {
  set(volts: number, amps: number): Promise<void>;
  off(): Promise<void>;
  isOn(): Promise<boolean>;
  /** Whether it has limited the current since the last call, however briefly. */
  hasLimited?(): Promise<boolean>;
}

export interface ClimateChamber extends Instrument {
  /** As fast as the chamber can. */
  setTo(celsius: number): Promise<void>;
  /** Without it, the bench ramps by moving the set point in small steps. */
  rampTo?(celsius: number, rateCPerHour: number): Promise<void>;
  readC(): Promise<number>;
}

export interface Roles {
  analyzer: Analyzer;
  counter: Counter;
  powerSensor: PowerSensor;
  supply: PowerSupply;
  chamber: ClimateChamber;
}

export type Role = keyof Roles;

export const ROLES = ['analyzer', 'counter', 'powerSensor', 'supply', 'chamber'] as const satisfies Role[];
