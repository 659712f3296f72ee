import { BenchError } from '../errors.js';
import { InstrumentFault } from './connection.js';
import type { Completion } from './waiting.js';

/** More than a time service corrects in one step, and less than any sleep. */
const SLEEP_S = 5;
/** With polls this far apart, a period near its limit could be taken for one beyond it. */
const STALL_S = 0.4;

/** The monotonic clock stops while the computer sleeps, and the calendar goes on. */
const calendarLeadS = (): number => (Date.now() - performance.now()) / 1000;

/** The computer is the bench's stopwatch. This notices when it has failed as one. */
export class Host {
  private leadS: number | null = null;
  private slow = false;

  /** Call it before listening. What went before a new series does not matter. */
  begin(newSeries: boolean): void {
    if (newSeries || this.leadS === null) this.leadS = calendarLeadS();
  }

  /** Lost time would shorten a period, and no later burst can make up for it. */
  requireAwake(): void {
    const lostS = calendarLeadS() - (this.leadS ?? Infinity);
    this.leadS = calendarLeadS();
    if (lostS < SLEEP_S) return;
    throw new BenchError(
      `The computer slept for ${lostS.toFixed(0)} s, or its clock was put forward. Switch its sleep mode off, and repeat the step.`,
    );
  }

  /** An instrument that is always this slow is put up with: its burst times carry the uncertainty. */
  requirePrompt({ windowS }: Completion): void {
    const wasSlow = this.slow;
    this.slow = windowS > STALL_S;
    if (!this.slow || wasSlow) return;
    throw new InstrumentFault(
      `The computer or its link stalled for ${windowS.toFixed(1)} s, so a burst has no exact time. Close other programs.`,
    );
  }
}
