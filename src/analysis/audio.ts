import type { AudioCapture } from '../captures/capture.js';
import {
  bytesPerInstant,
  later,
  readSamples,
  type SampleStream,
  UNDATED_START,
} from '../captures/recording.js';
import { measure } from '../measure/index.js';
import type { Finding } from './examine.js';
import { withoutTraces } from './withhold.js';

/** Each window answers for the bursts that start in its own stretch, and sees a rim more on both sides. */
const OWN_S = 18;
const RIM_S = 1;
/** What is kept as evidence around a burst's start. */
const KEPT_S = { before: 0.25, after: 0.75 };

/** The bursts in a receiver's audio of any length. */
export function* findInAudio(stream: SampleStream, onProgress: (sample: number) => void): Generator<Finding> {
  const [own, rim] = [OWN_S, RIM_S].map((seconds) => Math.round(seconds * stream.sampleRateHz));
  const start = stream.start ?? UNDATED_START;
  const captureAt = (first: number, count: number): AudioCapture => ({
    kind: 'audio',
    samples: readSamples(stream, first, count).map((value) => (Number.isFinite(value) ? value : 0)),
    sampleRateHz: stream.sampleRateHz,
    start: later(start, first / stream.sampleRateHz),
  });

  for (let first = 0, last = false; !last; first += own) {
    stream.bytes.release(first * bytesPerInstant(stream));
    const window = captureAt(first, own + 2 * rim);
    last = window.samples.length < own + 2 * rim;
    for (const burst of window.samples.length > 0 ? measure(window) : []) {
      const at = burst.start
        ? Math.round((burst.start.timeS - start.timeS) * stream.sampleRateHz)
        : first + rim;
      if ((first > 0 && at < first + rim) || (!last && at >= first + rim + own)) continue;
      const from = Math.max(first, at - Math.round(KEPT_S.before * stream.sampleRateHz));
      const kept = captureAt(from, at - from + Math.round(KEPT_S.after * stream.sampleRateHz));
      const again = measure(kept).find(({ bits }) => bits === burst.bits);
      yield { burst: withoutTraces(again ?? burst), capture: again ? kept : window };
    }
    onProgress(first + window.samples.length);
  }
}
