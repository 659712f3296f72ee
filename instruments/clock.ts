import { setTimeout as delay } from 'node:timers/promises';

/** All test time comes from a clock that is passed in, so that a simulated 48 hours take minutes. */
export interface Clock {
  /** Seconds since the Unix epoch. Never steps back. */
  nowS(): number;
  sleep(durationS: number, signal?: AbortSignal): Promise<void>;
  /** The pause between two polls of an instrument. Returns once something may have changed, by `deadlineS` at the latest. */
  idle(deadlineS: number, signal?: AbortSignal): Promise<void>;
}

const POLL_INTERVAL_S = 0.005;

export const systemClock: Clock = {
  // The monotonic clock, so that setting the computer's time cannot change a measured period.
  nowS: () => (performance.timeOrigin + performance.now()) / 1000,
  sleep: (durationS, signal) => delay(Math.max(0, durationS) * 1000, undefined, { signal }),
  idle: (deadlineS, signal) =>
    systemClock.sleep(Math.min(POLL_INTERVAL_S, deadlineS - systemClock.nowS()), signal),
};
