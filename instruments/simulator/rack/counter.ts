import { ScpiError } from '../scpi/errors.js';
import { NO_READING, OVERLOAD_READING } from '../scpi/reply.js';
import { meanFrequencyHz } from '../signal/emission.js';
import type { Acquisition } from './acquisition.js';
import type { Instrument } from './instrument.js';
import { type Reception, type RfInput, shareTrigger, type Trigger } from './rf-input.js';

export interface Reading {
  frequencyHz: number;
  /** When its gate opened, on the counter's own clock. */
  timeS: number;
}

export interface Counting {
  channel: number;
  /** Null opens the gate as soon as there is a signal. */
  trigger: Trigger | null;
  delayS: number;
  gateS: number;
  /** Gates that follow one trigger without a gap. */
  gates: number;
  triggers: number;
  timeoutS: number;
}

/** 406 MHz is too high for the main inputs. */
const RF_CHANNEL = 3;
/** The share of the beacon's power at which the input starts to count. */
const SENSITIVITY = 0.01;
/** Single-shot time resolution, rms. */
const RESOLUTION_S = 2e-12;
const MAX_READINGS = 10_000;
const MEASURING = 16;
const WAITING_FOR_TRIGGER = 32;
const INTERNAL_REFERENCE = 512;

/** A reciprocal counter: a reading is the cycles in its gate over the gate's length. */
export class Counter {
  readings: Reading[] = [];
  readonly input: RfInput;
  private readonly acquisition: Acquisition;

  constructor(
    private readonly instrument: Instrument,
    externalReference: () => boolean,
  ) {
    const { commands, status } = instrument;
    const frontEnd = { levelErrorDb: 0, limitDbm: () => Infinity, externalReference };
    ({ input: this.input, acquisition: this.acquisition } = instrument.connect(frontEnd));
    this.acquisition.onChange = () => {
      status.operation.set(MEASURING, this.acquisition.state !== 'idle');
      status.operation.set(WAITING_FOR_TRIGGER, this.acquisition.state === 'waiting');
    };
    const watchReference = (): void => status.operation.set(INTERNAL_REFERENCE, !this.input.locked);
    instrument.refreshers.push(watchReference);
    this.input.listeners.push(watchReference);
    commands.on(':ABORt', () => this.acquisition.abort());
    commands.onReset(() => (this.readings = []));
  }

  initiate(counting: Counting): void {
    if (this.acquisition.pending) throw new ScpiError(-213);
    if (counting.gates * counting.triggers > MAX_READINGS) throw new ScpiError(-221, 'too many readings');
    this.readings = [];
    this.arm(counting);
  }

  /** Stops what is under way, as a new configuration does. */
  restart(): void {
    this.acquisition.abort();
    this.readings = [];
  }

  /** Waits for the readings. */
  fetch(): Reading[] {
    this.instrument.wait();
    if (this.readings.length === 0) throw new ScpiError(-230);
    return this.readings;
  }

  private arm(counting: Counting): void {
    const { channel, delayS, gateS, gates, triggers, timeoutS } = counting;
    const { world } = this.instrument.bay;
    const signalNow = this.receptionAt(world.nowS) !== undefined;
    const trigger = counting.trigger ?? (signalNow ? null : shareTrigger(SENSITIVITY));
    this.acquisition.arm({
      trigger: channel === RF_CHANNEL ? trigger : () => null,
      delayS,
      durationS: gates * gateS,
      timeoutS,
      onDone: (window) => {
        for (let gate = 0; gate < gates; gate++) {
          const timeS = window ? window.fromS + gate * gateS : world.nowS;
          this.readings.push({ timeS, frequencyHz: window ? this.count(timeS, gateS) : NO_READING });
        }
        if (triggers > 1) this.arm({ ...counting, triggers: triggers - 1 });
      },
    });
  }

  private receptionAt(timeS: number): Reception | undefined {
    return this.input.recent.findLast(
      ({ emission }) => emission.envelope.at(timeS - emission.startS) >= SENSITIVITY / 2,
    );
  }

  private count(openS: number, gateS: number): number {
    const reception = this.receptionAt(openS);
    if (!reception || reception.unreadable) return NO_READING;
    if (reception.overloaded) return OVERLOAD_READING;
    const { emission, referenceError } = reception;
    const fromS = openS - emission.startS;
    // A gate that runs past the burst misses cycles, and the reading is ruined.
    const countedS = Math.min(gateS, emission.envelope.fallsThroughS(SENSITIVITY / 4) - fromS);
    const timedS = gateS * (1 + referenceError) + this.instrument.bay.random.gaussian(RESOLUTION_S);
    return (meanFrequencyHz(emission, fromS, fromS + countedS) * countedS) / timedS;
  }
}
