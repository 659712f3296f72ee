import type { Clock } from '../../instruments/clock.js';
import type { SpectrumCapture } from '../captures/capture.js';
import { BenchError } from '../errors.js';
import { measure } from '../measure/index.js';
import type { MeasurementMethod } from '../measure/measurement.js';
import type { Acquisition } from './bench.js';
import { type Burst, emptyBurst, give } from './combine.js';
import { NO_BITS } from './coverage.js';
import { GATE_SERIES_BURSTS, GateSeries } from './gate-series.js';
import type { Listener } from './listener.js';
import { SegmentedHold } from './max-hold.js';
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

const ONE_GATE_A_BURST =
  'The counter reads one gate a burst, so S2 and S3 come from successive bursts, and drift and modulation add to the figure. Use an analyzer with I/Q.';

interface Context {
  target: Target;
  listener: Listener;
  method: MeasurementMethod;
  clock: Clock;
  signal: AbortSignal | undefined;
}

/** What a first-generation bench without I/Q can learn only over many bursts: the mask, and short-term stability. */
export async function holdSpectrum(context: Context): Promise<Acquisition> {
  const { target, method, clock, signal } = context;
  const { receiver, rack } = target;
  const first = await oneBurst(context);
  const gates = rack.counter ? new GateSeries(rack.counter, method, first, clock) : null;
  const dwell = async (bursts: number): Promise<void> => {
    if (!gates) return clock.sleep(bursts * LONGEST_PERIOD_S, signal);
    for (let i = 0; i < bursts; i++) await gates.next(TIMEOUT_S, signal);
  };

  let acquisition: Acquisition = { burst: emptyBurst(1, null), capture: null, traces: () => ({}) };
  if (receiver) {
    const hold = new SegmentedHold(receiver, clock, signal);
    await sweepBand(hold, carrierDbm(first), dwell);
    // Without a counter, only this shows that the beacon went on sending. The lower level leaves less room.
    const last = await oneBurst(context);
    acquisition = measureMask(hold.capture(Math.min(carrierDbm(first), carrierDbm(last))));
    acquisition.burst.notes.push(`Max hold in ${hold.segments} segments.`);
  } else await dwell(GATE_SERIES_BURSTS);

  const { burst } = acquisition;
  burst.bitsDoubt = NO_BITS;
  if (gates) {
    give(burst, 'shortTermStability', gates.stabilityPpb(), null);
    burst.bounds.shortTermStability = { truth: 'at-most', reason: ONE_GATE_A_BURST };
  }
  return acquisition;
}

/** Leaves the instruments free for other settings. */
async function oneBurst({ listener, signal }: Context): Promise<Burst> {
  const acquisition = await listener.next({ timeoutS: TIMEOUT_S, signal });
  listener.release();
  if (acquisition) return acquisition.burst;
  throw new BenchError('The bursts stopped before the spectrum was whole. Check that the beacon is on.');
}

/** On the analyzer's own scale, even where a sensor gives the power. */
function carrierDbm({ crossChecks, values }: Burst): number {
  const levelDbm = crossChecks?.find(({ quantity }) => quantity === 'power')?.value ?? values.power;
  if (levelDbm !== undefined) return levelDbm;
  throw new BenchError("Zero span gave no carrier level for the mask. Check the analyzer's input level.");
}

async function sweepBand(
  hold: SegmentedHold,
  levelDbm: number,
  dwell: (bursts: number) => Promise<void>,
): Promise<void> {
  await hold.plan();
  const bursts = Math.max(BURSTS_PER_SEGMENT, Math.ceil(GATE_SERIES_BURSTS / hold.segments));
  for (let segment = 0; segment < hold.segments; segment++) await hold.sweep(segment, () => dwell(bursts));
  if (bursts >= SECOND_LOOK.bursts / 2) return;
  const { leastSegments, mostSegments, nearDb } = SECOND_LOOK;
  for (const [rank, { segment, marginDb }] of hold.margins(levelDbm).entries()) {
    if (rank < (marginDb < nearDb ? mostSegments : leastSegments))
      await hold.sweep(segment, () => dwell(SECOND_LOOK.bursts));
  }
}

function measureMask(capture: SpectrumCapture): Acquisition {
  const measured = measure(capture).at(0);
  if (!measured) throw new BenchError("The held trace shows no beacon. Check the beacon's channel.");
  const { values, noise, bounds, unmeasured, notes } = measured;
  // The bursts before this one have said why the other quantities are missing.
  const own = values.spuriousMargin === undefined ? { spuriousMargin: unmeasured.spuriousMargin } : {};
  const burst = { ...emptyBurst(1, null), values, noise, bounds, notes, unmeasured: own };
  return { burst, capture, traces: () => measured.traces() };
}
