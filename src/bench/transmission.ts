import type { Clock } from '../../instruments/clock.js';
import type { EnvelopeCapture } from '../captures/capture.js';
import { BenchError } from '../errors.js';
import type { ListenOptions } from './bench.js';
import { InstrumentFault } from './connection.js';
import type { Receiver } from './receiver.js';
import { BRIEF_S, persist } from './recovery.js';
import { Wait } from './waiting.js';

const BANDWIDTH_HZ = 300e3;
const PRE_TRIGGER_S = 0.1;
/** A carrier that lasts longer is no ordinary burst. */
const LONGEST_BURST_S = 2;
/** A forced carrier is taken to begin within this long of the operator's word. */
const ONSET_S = 5;

export interface Transmission {
  durationS: number;
  uncertaintyS: number;
  ended: boolean;
}

/** The longest stretch above a level. One point under it does not end a stretch: shaped chips pass through zero. */
export function longestCarrier(
  { levelsDbm, intervalS }: EnvelopeCapture,
  thresholdDbm: number,
): Transmission | null {
  let longest = { points: 0, last: 0 };
  let [first, last] = [0, -Infinity];
  for (let i = 0; i < levelsDbm.length; i++) {
    if (levelsDbm[i] < thresholdDbm) continue;
    if (i - last > 2) first = i;
    last = i;
    if (last - first + 1 > longest.points) longest = { points: last - first + 1, last };
  }
  if (longest.points === 0) return null;
  // Each end lies anywhere between two points.
  const uncertaintyS = intervalS / Math.sqrt(6);
  return { durationS: longest.points * intervalS, uncertaintyS, ended: longest.last < levelsDbm.length - 2 };
}

/** One slow sweep at zero span, which every analyzer can make. */
export function timeTransmission(
  receiver: Receiver,
  clock: Clock,
  options: ListenOptions & { maxS: number },
): Promise<Transmission | null> {
  const plan = {
    bandwidthHz: BANDWIDTH_HZ,
    preTriggerS: PRE_TRIGGER_S,
    durationS: Math.ceil(options.maxS) + 1,
  };
  const wait = new Wait(clock, options);
  const attempt = async (fault: InstrumentFault | null): Promise<Transmission | null> => {
    if (fault && wait.triggered)
      throw new BenchError(`The bench may have missed the carrier. ${fault.message}`);
    const sweep = await receiver.zeroSpan(plan);
    for (;;) {
      await sweep.arm();
      await clock.sleep(PRE_TRIGGER_S, options.signal);
      wait.begin();
      const completion = await wait.until(() => sweep.done(), plan.durationS);
      if (!completion) {
        await sweep.abort();
        await receiver.analyzer.confirmSettings();
        return null;
      }
      const capture = await sweep.fetch();
      options.onCapture?.(capture);
      const carrier = longestCarrier(capture, receiver.triggerDbm);
      if (carrier && carrier.durationS > LONGEST_BURST_S) return carrier;
      // An ordinary burst may have started the sweep before the operator acted.
      const forcedS = options.trigger ? (wait.triggeredAtS ?? Infinity) : -Infinity;
      if (forcedS < completion.timeS - ONSET_S) {
        if (carrier) return carrier;
        throw new InstrumentFault('The analyzer triggered, but its trace holds no carrier. Check its input.');
      }
    }
  };
  return persist(attempt, clock, BRIEF_S, options.signal);
}
