import { fromDecibels } from '../../../src/dsp/statistics.js';
import type { Random } from '../random.js';
import { ScpiError } from '../scpi/errors.js';
import { NO_READING } from '../scpi/reply.js';
import { render } from '../signal/emission.js';
import { addNoise } from '../signal/noise.js';
import type { Acquisition, Window } from './acquisition.js';
import type { RfInput, Trigger } from './rf-input.js';

/** What an analyzer's modes have in common. */
export interface Tuning {
  centerHz: number;
  attenuationDb: number;
  trigger: Trigger | null;
  delayS: number;
}

export interface IqSetup extends Tuning {
  rateHz: number;
  count: number;
}

export const MAX_IQ_SAMPLES = 4_000_000;

/** The noise of an analyzer, referred to its input. */
export const noiseMwPerHz = (attenuationDb: number): number => fromDecibels(-140 + attenuationDb);

/** An analyzer's I/Q memory. The samples are made only when they are asked for. */
export class IqRecorder {
  private stored: { setup: IqSetup; samples: () => Float32Array } | null = null;
  private memory = new Float32Array();

  /** `milliwattsPerSquareVolt` is 10 for peak volts and 20 for RMS volts, in 50 Ω. */
  constructor(
    private readonly parts: { input: RfInput; acquisition: Acquisition; random: Random },
    readonly milliwattsPerSquareVolt: number,
  ) {}

  start(setup: IqSetup): void {
    if (setup.count > MAX_IQ_SAMPLES) throw new ScpiError(-221, 'the record is too long');
    this.erase();
    const { trigger, delayS, count, rateHz } = setup;
    this.parts.acquisition.arm({
      trigger,
      delayS,
      durationS: count / rateHz,
      onDone: (window) => this.store(setup, window!),
    });
  }

  erase(): void {
    this.stored = null;
  }

  /** I, Q pairs in volts, valid until the next capture. */
  record(): IqSetup & { samples: Float32Array } {
    if (!this.stored) throw new ScpiError(-230);
    return { ...this.stored.setup, samples: this.stored.samples() };
  }

  private store(setup: IqSetup, window: Window): void {
    const { input, random } = this.parts;
    const receptions = input.between(window.fromS, window.untilS);
    // The sample clock runs free of the trigger.
    const firstS = window.fromS + random.between(0, 1) / setup.rateHz;
    const noiseSeed = random.bits();
    const synthesise = (): Float32Array => {
      if (this.memory.length !== 2 * setup.count) this.memory = new Float32Array(2 * setup.count);
      const samples = this.memory.fill(0);
      if (receptions.some(({ unreadable }) => unreadable)) return samples.fill(NO_READING);
      for (const { emission, levelDbm, referenceError } of receptions) {
        render(emission, samples, {
          firstS,
          rateHz: setup.rateHz * (1 + referenceError),
          centerHz: setup.centerHz * (1 + referenceError),
          magnitude: Math.sqrt(fromDecibels(levelDbm) / this.milliwattsPerSquareVolt),
        });
      }
      addNoise(
        samples,
        (noiseMwPerHz(setup.attenuationDb) * setup.rateHz) / this.milliwattsPerSquareVolt,
        noiseSeed,
      );
      return samples;
    };
    let samples: Float32Array | undefined;
    this.stored = { setup, samples: () => (samples ??= synthesise()) };
  }
}
