import type { Clock } from '../../instruments/clock.js';
import type { ObservedBurst, Setup } from '../assess/observations.js';
import type { Capture } from '../captures/capture.js';
import type { BurstTraces } from '../measure/measurement.js';

/** One burst, measured, with the samples that it was measured from. */
export interface Acquisition {
  burst: Omit<ObservedBurst, 'step' | 'attempt' | 'chamberC' | 'evidence'>;
  /** Null where only a counter saw the burst. */
  capture: Capture | null;
  traces(): BurstTraces;
}

export interface ListenOptions {
  /** How long to listen, counted from when `trigger` resolves. */
  timeoutS: number;
  /** Called once the instruments are armed, to make the beacon transmit. The burst may be returned before it resolves. */
  trigger?: () => Promise<void>;
  /** Called with the raw capture before it is measured, so that it can be stored first. */
  onCapture?: (capture: Capture) => void;
  /** Called when a fault strikes. Mending it can take five minutes. */
  onFault?: (reason: string) => void;
  /** Called after the bench has recovered from a fault that left it deaf from `fromS` until now. */
  onGap?: (fromS: number, reason: string) => void;
  signal?: AbortSignal;
}

export interface Chamber {
  /** Starts toward a set point, as fast as the chamber can if no rate is given. */
  setTo(celsius: number, rateCPerHour?: number): Promise<void>;
  readC(): Promise<number>;
  /** True where a person plays the chamber, and so is asked for readings only now and then. */
  readonly manual: boolean;
}

export interface Supply {
  set(volts: number, amps: number, on: boolean): Promise<void>;
}

/**
 * The instruments of a bench file, open and set up. It recovers from what faults it can;
 * the others are thrown as BenchError.
 */
export interface Bench {
  readonly setup: Setup;
  readonly clock: Clock;
  /** The operator plays these where the bench file names no instrument. */
  readonly chamber: Chamber;
  readonly supply: Supply;
  /** The next burst, or null if the bench listened for the whole time and none came. */
  nextBurst(options: ListenOptions): Promise<Acquisition | null>;
  /**
   * For a bench without I/Q: the mask by max hold over as many bursts as it takes, as a burst with
   * `spuriousMargin` alone and no start time. Null on a bench whose bursts carry the mask already.
   */
  holdSpectrum(signal?: AbortSignal, onStart?: () => void): Promise<Acquisition | null>;
  /** Times a carrier that stays on, giving up after `maxS`. Null if none came within `timeoutS`. */
  timeTransmission(
    options: ListenOptions & { maxS: number },
  ): Promise<{ durationS: number; uncertaintyS: number; ended: boolean } | null>;
  /** Switches the supply off and sends the chamber to room temperature, if this bench has set them. */
  makeSafe(): Promise<void>;
  /** Restores what was changed on the instruments and closes every link. */
  close(): Promise<void>;
}
