import type { Instant } from '../captures/capture.js';
import type { Completion } from './waiting.js';

/** Assumed where the bench file gives no `latency`; the report says so. */
export const ASSUMED_LATENCY_S = 0.005;
/** The counter's threshold and the analyzer's trigger lie at different points of a rise that may vary. */
const TIMESTAMP_UNCERTAINTY_S = 1e-4;
/** The most by which a computer's clock runs fast or slow. */
const HOST_CLOCK_ERROR = 2e-4;
/** After this long without a burst a new series begins, on the host's clock again. */
const SERIES_BREAK_S = 300;

/** Gives each capture its time: from the counter's timestamps while the host's clock bears them out. */
export class Timeline {
  private last: { hostS: number; timeS: number; timestampS: number | null; uncertaintyS: number } | null =
    null;

  constructor(private readonly latencyS: number) {}

  /** The moment `beforeS` before a completion. */
  place(completion: Completion, beforeS: number, timestampS: number | null): Instant {
    const hostS = completion.timeS - beforeS;
    const uncertaintyS = Math.hypot(completion.windowS / Math.sqrt(12), this.latencyS);
    const instant = { timeS: hostS, dated: true, uncertaintyS };
    const { last } = this;
    if (last && hostS - last.hostS < SERIES_BREAK_S) {
      const byHostS = hostS - last.hostS;
      const byCounterS = (timestampS ?? NaN) - (last.timestampS ?? NaN);
      const toleranceS = 5 * Math.hypot(uncertaintyS, last.uncertaintyS) + HOST_CLOCK_ERROR * byHostS;
      const stamped = Math.abs(byCounterS - byHostS) <= toleranceS;
      instant.timeS = last.timeS + (stamped ? byCounterS : byHostS);
      if (stamped) instant.uncertaintyS = TIMESTAMP_UNCERTAINTY_S;
      else if (last.timestampS !== null) instant.uncertaintyS = Math.hypot(uncertaintyS, last.uncertaintyS);
    }
    this.last = { hostS, timeS: instant.timeS, timestampS, uncertaintyS };
    return instant;
  }
}
