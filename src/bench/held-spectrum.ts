import type { Clock } from '../../instruments/clock.js';
import { BenchError } from '../errors.js';
import { measure } from '../measure/index.js';
import type { MeasuredBurst, MeasurementMethod } from '../measure/measurement.js';
import type { Acquisition } from './bench.js';
import { type Burst, emptyBurst, give } from './combine.js';
import { NO_BITS } from './coverage.js';
import { GATE_SERIES_BURSTS, GateSeries } from './gate-series.js';
import type { Listener } from './listener.js';
import { SegmentedHold } from './max-hold.js';
import type { Receiver } from './receiver.js';
import type { Target } from './watch.js';

/** C/S T.001 2.2.1 allows 52.5 s, and the burst must end too. */
const LONGEST_PERIOD_S = 54;
const TIMEOUT_S = 3 * LONGEST_PERIOD_S;
const BURSTS_PER_SEGMENT = 2;
/**
 * A sweep meets each point at one instant, and a sideband's level changes with the bits. So the segments nearest
 * the mask are held again for longer: the first few always, and more if they come near.
 */
const SECOND_LOOK = { bursts: 16, leastSegments: 2, mostSegments: 6, nearDb: 6 };

interface Context {
  target: Target;
  listener: Listener;
  method: MeasurementMethod;
  clock: Clock;
  signal: AbortSignal | undefined;
}

/** What a first-generation bench without I/Q can learn only over many bursts: the mask, and short-term stability. */
export async function holdSpectrum(context: Context): Promise<Acquisition> {
  const { target, listener, method, clock, signal } = context;
  const { receiver, rack } = target;
  const gates = rack.counter ? new GateSeries(rack.counter, method, clock) : null;
  const dwell = async (bursts: number): Promise<void> => {
    if (!gates) return clock.sleep(bursts * LONGEST_PERIOD_S, signal);
    for (let i = 0; i < bursts; i++) await gates.next(TIMEOUT_S, signal);
  };

  let acquisition: Acquisition = { burst: emptyBurst(1, null), capture: null, traces: () => ({}) };
  try {
    if (receiver) acquisition = await sweepBand(context, receiver, dwell);
    else await dwell(GATE_SERIES_BURSTS);
  } finally {
    listener.release();
  }
  acquisition.burst.bitsDoubt = NO_BITS;
  if (gates) addStability(acquisition.burst, gates);
  return acquisition;
}

async function sweepBand(
  context: Context,
  receiver: Receiver,
  dwell: (bursts: number) => Promise<void>,
): Promise<Acquisition> {
  const before = await carrierLevel(context);
  const hold = new SegmentedHold(receiver, context.clock, context.signal);
  await hold.plan();
  const bursts = Math.max(BURSTS_PER_SEGMENT, Math.ceil(GATE_SERIES_BURSTS / hold.segments));
  for (let segment = 0; segment < hold.segments; segment++) await hold.sweep(segment, () => dwell(bursts));
  const { leastSegments, mostSegments, nearDb } = SECOND_LOOK;
  const tightest = hold
    .margins(before)
    .filter(({ marginDb }, rank) => rank < (marginDb < nearDb ? mostSegments : leastSegments));
  if (bursts < SECOND_LOOK.bursts / 2)
    for (const { segment } of tightest) await hold.sweep(segment, () => dwell(SECOND_LOOK.bursts));
  // Without a counter, only this shows that the beacon went on sending. The lower level leaves less room under the mask.
  const capture = hold.capture(Math.min(before, await carrierLevel(context)));
  const measured: MeasuredBurst | undefined = measure(capture, { generation: 1, method: context.method }).at(
    0,
  );
  if (!measured) throw new BenchError("The held trace shows no beacon. Check the beacon's channel.");

  const burst = emptyBurst(1, null);
  const { values, noise, bounds, unmeasured } = measured;
  if (values.spuriousMargin === undefined) burst.unmeasured.spuriousMargin = unmeasured.spuriousMargin;
  else give(burst, 'spuriousMargin', values.spuriousMargin, noise.spuriousMargin ?? null);
  if (bounds.spuriousMargin) burst.bounds.spuriousMargin = bounds.spuriousMargin;
  burst.notes.push(
    ...measured.notes,
    `Max hold in ${hold.segments} segments, each over ${bursts} bursts or more.`,
  );
  return { burst, capture, traces: () => measured.traces() };
}

/** On the analyzer's own scale, from one burst at zero span. */
async function carrierLevel({ listener, signal }: Context): Promise<number> {
  listener.release();
  const burst = (await listener.next({ timeoutS: TIMEOUT_S, signal }))?.burst;
  const levelDbm =
    burst?.crossChecks?.find(({ quantity }) => quantity === 'power')?.value ?? burst?.values.power;
  if (levelDbm !== undefined) return levelDbm;
  throw new BenchError("No burst gave the carrier's level for the mask. Check that the beacon is on.");
}

function addStability(burst: Burst, gates: GateSeries): void {
  give(burst, 'shortTermStability', gates.stability().value, null);
  burst.bounds.shortTermStability = {
    truth: 'at-most',
    reason:
      'The counter reads one gate a burst, so S2 and S3 come from successive bursts, and drift and modulation add to the figure. Use an analyzer with I/Q.',
  };
}
