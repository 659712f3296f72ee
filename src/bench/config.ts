import type { ReferenceSource, Role } from '../../instruments/drivers/roles.js';
import type { SerialSettings } from '../../instruments/visa/index.js';
import type { Setup } from '../assess/observations.js';
import type { PathLoss } from './path-loss.js';

/** Standard uncertainties (k = 1) of one instrument. Null is unknown. */
export interface InstrumentUncertainty {
  levelDb: number | null;
  linearityDb: number | null;
  phaseRad: number | null;
  /** Of one gate, without the reference. */
  frequencyHz: number | null;
  /** How much the time from the end of a capture to its report varies. */
  latencyS: number | null;
}

export interface InstrumentConfig {
  resource: string;
  /** YYYY-MM-DD. */
  calibrationDue: string | null;
  maxInputDbm: number | null;
  /** From the beacon's port to this instrument's input. */
  pathLoss: PathLoss;
  uncertainty: InstrumentUncertainty;
  /** Absolute path of the lab's own driver. */
  driver: string | null;
  timeoutS: number;
  serial: SerialSettings;
  /** The output of a supply. */
  channel: number | null;
  /** False for an analyzer that is to be used without its I/Q mode. */
  iq: boolean;
}

/** A bench file, checked. Null is unknown. */
export interface BenchConfig {
  laboratory: Setup['laboratory'];
  shielded: boolean;
  reference: {
    source: ReferenceSource;
    name: string | null;
    calibrationDue: string | null;
    /** Standard uncertainties, as fractions. */
    accuracy: number | null;
    stability: number | null;
  };
  /** The operator plays a supply or chamber that is not here. */
  instruments: Partial<Record<Role, InstrumentConfig>>;
  /** The control resource of a simulated bench. */
  simulator: string | null;
  /** Absolute paths of the other files that the bench file names. */
  files: string[];
}
