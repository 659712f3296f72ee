import { ScpiError } from '../scpi/errors.js';
import type { Acquisition } from './acquisition.js';
import type { Bay } from './bay.js';
import type { RfInput, Trigger } from './rf-input.js';
import { type SweepSetup, SweepTrace } from './sweep-trace.js';

export interface SweepRun {
  trigger: Trigger | null;
  delayS: number;
  /** Infinity sweeps until stopped. */
  count: number;
  /** Goes on with the held trace, if the setup is unchanged. */
  resume: boolean;
}

/** The analyzer is blind for this long between two sweeps. */
const RETRACE_S = 0.02;

/** Runs an analyzer's sweeps. In free run it computes only those that met a burst, and only when it must. */
export class Sweeper {
  private trace: SweepTrace | null = null;
  private freeRun: { firstS: number; endS: number; paintedUntilS: number } | null = null;

  constructor(
    private readonly bay: Bay,
    private readonly input: RfInput,
    private readonly acquisition: Acquisition,
  ) {
    input.listeners.push(() => this.trace?.setup.maxHold && this.catchUp());
  }

  start(setup: SweepSetup, { trigger, delayS, count, resume }: SweepRun): void {
    this.stop();
    const unchanged = JSON.stringify(setup) === JSON.stringify(this.trace?.setup);
    if (!resume || !unchanged) this.trace = new SweepTrace(setup);
    // A swept span cannot look back before its trigger.
    if (trigger)
      return this.awaitTrigger(trigger, setup.spanHz > 0 && !setup.fft ? Math.max(0, delayS) : delayS, count);

    const firstS = this.bay.world.nowS;
    const durationS = count * (setup.sweepTimeS + RETRACE_S) - RETRACE_S;
    this.freeRun = { firstS, endS: firstS + durationS, paintedUntilS: firstS };
    this.acquisition.arm({
      trigger,
      delayS: 0,
      durationS,
      continuous: count === Infinity,
      onDone: () => this.stop(),
    });
  }

  stop(): void {
    this.catchUp();
    this.freeRun = null;
    this.acquisition.abort();
  }

  /** Empties the held trace, and goes on sweeping. */
  restartHold(): void {
    this.trace?.clear();
    if (this.freeRun) this.freeRun.paintedUntilS = this.bay.world.nowS;
  }

  erase(): void {
    this.freeRun = this.trace = null;
  }

  read(): { setup: SweepSetup; levelsDbm: number[] } {
    if (!this.trace) throw new ScpiError(-230);
    this.catchUp();
    return { setup: this.trace.setup, levelsDbm: this.trace.levelsDbm(this.bay.random) };
  }

  private awaitTrigger(trigger: Trigger, delayS: number, count: number): void {
    const trace = this.trace!;
    this.acquisition.arm({
      trigger,
      delayS,
      durationS: trace.setup.sweepTimeS,
      continuous: count === Infinity,
      onDone: (window) => {
        const { fromS, untilS } = window!;
        if (!trace.setup.maxHold) trace.clear();
        for (const reception of this.input.between(fromS, untilS))
          trace.paint(reception, fromS, fromS, untilS);
        if (count > 1) this.awaitTrigger(trigger, delayS, count - 1);
      },
    });
  }

  private catchUp(): void {
    const { freeRun, trace } = this;
    if (!freeRun || !trace) return;
    const periodS = trace.setup.sweepTimeS + RETRACE_S;
    const untilS = Math.min(this.bay.world.nowS, freeRun.endS);
    // Without max hold, each sweep wipes out the one before as it goes.
    const fromS = trace.setup.maxHold ? freeRun.paintedUntilS : Math.max(freeRun.firstS, untilS - periodS);
    if (!trace.setup.maxHold) trace.clear();
    for (const reception of this.input.between(fromS, untilS)) {
      const { startS, envelope, leakage } = reception.emission;
      const sweepAt = (timeS: number): number => Math.floor((timeS - freeRun.firstS) / periodS);
      const last = sweepAt(Math.min(untilS, startS + Math.max(envelope.endS, leakage.untilS)));
      for (
        let sweep = sweepAt(Math.max(fromS, startS + Math.min(envelope.onsetS, leakage.fromS)));
        sweep <= last;
        sweep++
      ) {
        trace.paint(reception, freeRun.firstS + sweep * periodS, fromS, untilS);
      }
    }
    freeRun.paintedUntilS = untilS;
  }
}
