import { setTimeout as delay } from 'node:timers/promises';
import type { Clock } from '../../instruments/clock.js';
import type { ListenOptions } from './bench.js';

const TRIGGER_POLL_MS = 5;
/** A clock that differs from real time by more than this in one pause has jumped. */
const JUMP_S = 0.002;

/** A measurement ended at `timeS`, give or take half of `windowS`. */
export interface Completion {
  timeS: number;
  windowS: number;
}

/** One caller's wait for the beacon: its trigger, its deadline and its signal. */
export class Wait {
  private deadlineS = Infinity;
  private pending: Promise<void> | null = null;
  private failure: { error: unknown } | null = null;
  /** When `trigger` resolved. */
  triggeredAtS: number | null = null;
  /** Whether `trigger` has been called. */
  triggered = false;

  constructor(
    private readonly clock: Clock,
    private readonly options: Pick<ListenOptions, 'timeoutS' | 'trigger' | 'signal'>,
  ) {}

  /** Call it once the instruments are armed. It starts the time anew, and calls the trigger the first time only. */
  begin(): void {
    const { clock, options } = this;
    if (options.trigger && !this.triggered) {
      this.triggered = true;
      this.pending = options.trigger().then(
        () => {
          this.pending = null;
          this.triggeredAtS = clock.nowS();
          this.begin();
        },
        (error: unknown) => {
          this.failure = { error };
        },
      );
    }
    if (!this.pending) this.deadlineS = clock.nowS() + options.timeoutS;
  }

  /**
   * Polls until `done`; null if the time ran out. `graceS` lets what began in time finish.
   * `between` runs after each poll in vain, and says by when it wants to run again.
   */
  async until(
    done: () => Promise<boolean>,
    graceS: number,
    between?: () => Promise<number>,
  ): Promise<Completion | null> {
    const { clock } = this;
    let notYetS = clock.nowS();
    for (;;) {
      this.options.signal?.throwIfAborted();
      if (this.failure) throw this.failure.error;
      const askedS = clock.nowS();
      if (await done()) {
        const windowS = Math.max(0, clock.nowS() - notYetS);
        return { timeS: clock.nowS() - windowS / 2, windowS };
      }
      if (askedS >= this.deadlineS + graceS) return null;
      const wakeS = (await between?.()) ?? Infinity;
      notYetS = askedS + (await this.pause(Math.min(wakeS, this.deadlineS + graceS)));
    }
  }

  /** Resolves to the time that the clock skipped: a virtual clock jumps to the next event, and hides nothing. */
  private async pause(untilS: number): Promise<number> {
    // A virtual clock would jump past whatever the trigger is about to start.
    if (this.pending) {
      await Promise.race([this.pending, delay(TRIGGER_POLL_MS)]);
      return 0;
    }
    const [fromS, realFromMs] = [this.clock.nowS(), performance.now()];
    await this.clock.idle(untilS, this.options.signal);
    const passedS = this.clock.nowS() - fromS;
    return Math.abs(passedS - (performance.now() - realFromMs) / 1000) > JUMP_S ? passedS : 0;
  }
}
