import type { FieldValue, Generation, Position } from '../coding/message.js';

export const BEACON_TYPES = ['EPIRB', 'ELT', 'PLB', 'ELT(DT)', 'SSAS'] as const;
export type BeaconType = (typeof BEACON_TYPES)[number];
export type TemperatureClass = 0 | 1 | 2;

/** What the maker declares about the beacon under test. Null where nothing is declared. */
export interface Beacon {
  maker: string;
  model: string;
  serial: string;
  type: BeaconType;
  generation: Generation;
  channelHz: number | null;
  temperatureClass: TemperatureClass | null;
  /** 15 digits; second generation: 23. */
  hexId: string | null;
  /** Message fields by their ids. */
  coding: Record<string, FieldValue>;
  /** Where the beacon stands during the test, or the position that it is fed. */
  position: Position | null;
  navigation: 'none' | 'internal' | 'external';
  /** Return link service. */
  rls: boolean;
  /** Second generation: two-way communication. */
  twoWay: boolean;
  /** ELT(DT): sends its aircraft operator's three-letter designator (3LD). */
  sends3ld: boolean;
  lifetimeHours: number | null;
  /** The day the model was submitted for type approval (YYYY-MM-DD), which decides the open channels. */
  submitted: string | null;
  /** For a beacon that runs from the bench's supply. */
  supply: { volts: number; amps: number } | null;
  /** Absolute paths of the tables that go with the beacon. */
  files: { antenna?: string; oscillator?: string; checklist?: string };
  /** What the antenna table does not hold. */
  antenna: { vswr: number | null; polarisation: 'linear' | 'RHCP' | 'LHCP' | null };
}

/** C/S T.001 4.2.1. */
export const TEMPERATURE_RANGES_C: Record<TemperatureClass, { minimum: number; maximum: number }> = {
  0: { minimum: -55, maximum: 70 },
  1: { minimum: -40, maximum: 55 },
  2: { minimum: -20, maximum: 55 },
};
