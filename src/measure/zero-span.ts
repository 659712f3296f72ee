import type { EnvelopeCapture } from '../captures/capture.js';
import { RunningSum } from '../dsp/running-sum.js';
import {
  fromDecibels,
  median,
  quantile,
  robustDeviation,
  strongestRun,
  toDecibels,
} from '../dsp/statistics.js';
import type { MeasuredBurst, MeasurementMethod } from './measurement.js';
import {
  type Envelope,
  envelopeTraces,
  findPowerEdges,
  readPowerTimes,
  strongestBefore,
} from './power-edges.js';
import { CUT_AT_START, POWER_TIMES, Readings, instantAt } from './readings.js';

const SHORTEST_BURST_S = 0.03;
/** Narrower filters cut into the modulation, which then shows as a loss of power. */
const LEAST_BANDWIDTH_HZ = 10e3;
const NEEDS_IQ = 'A zero-span trace shows power only: this needs an I/Q capture.';

function locate({ levelsDbm, intervalS }: EnvelopeCapture): Envelope | null {
  const milliwatts = Float64Array.from(levelsDbm, (dbm) => (Number.isFinite(dbm) ? fromDecibels(dbm) : 0));
  const lengthS = milliwatts.length * intervalS;
  if (!(lengthS > SHORTEST_BURST_S)) return null;
  const top = quantile(milliwatts, 1 - SHORTEST_BURST_S / 2 / lengthS);
  const { from, to } = strongestRun(milliwatts, 0.3 * top);
  if ((to - from) * intervalS < SHORTEST_BURST_S || to - from < 5) return null;

  const on = milliwatts.subarray(from, to);
  const level = median(on);
  const ripple = robustDeviation(on.subarray(1).map((value, i) => value - on[i])) / Math.SQRT2 / level;
  const off = [...milliwatts.subarray(0, from), ...milliwatts.subarray(to)];
  // Without a step of 10 dB, a trace of noise and a steady carrier look alike.
  if (!(quantile(off, 0.25) < level / 10) || ripple > 0.3) return null;
  const power = RunningSum.of(milliwatts, 1 / intervalS);
  return { power, fromS: from * intervalS, toS: (to - 1) * intervalS, level, floor: 0, ripple };
}

/** Leakage counts as the beacon's where it stands clear of the quietest part of the trace. */
function readPreBurst(readings: Readings, { power }: Envelope, strongest: number): void {
  const stretchS = Math.max(5e-3, 10 / power.rateHz);
  let floor = Infinity;
  for (let at = 0; at < power.endS - stretchS; at += stretchS / 2) {
    floor = Math.min(floor, power.mean(at, at + stretchS));
  }
  const value = toDecibels(Math.max(strongest, 1e-20));
  if (strongest > 10 * floor) readings.set('preBurstPower', { value, noise: 0.1 + (8 * floor) / strongest });
  else {
    const reason = 'The analyzer’s noise hides the level before the burst: use less attenuation.';
    readings.setBound('preBurstPower', { value, noise: 0.5 }, { truth: 'at-most', reason });
  }
}

/** Power and its timing from a swept analyzer at zero span; null if the trace holds no burst. */
export function measureZeroSpan(capture: EnvelopeCapture, method: MeasurementMethod): MeasuredBurst | null {
  const envelope = locate(capture);
  if (envelope === null) return null;
  const readings = new Readings(
    'The trace is too coarse or too noisy: use more points, or less attenuation.',
  );
  if (capture.resolutionBandwidthHz < LEAST_BANDWIDTH_HZ) {
    const reason = 'The resolution bandwidth cuts into the modulation: set it to 10 kHz or more.';
    readings.refuse(['power', ...POWER_TIMES], reason);
  }

  const points = (envelope.toS - envelope.fromS) / capture.intervalS;
  const noise = Math.hypot(0.005, (1.25 * 4.34 * envelope.ripple) / Math.sqrt(points));
  readings.set('power', { value: toDecibels(envelope.level), noise });
  const edges = findPowerEdges(envelope);
  readPowerTimes(readings, envelope, edges, Math.max(capture.intervalS, 0.7 / capture.resolutionBandwidthHz));
  const before = strongestBefore(envelope.power, edges.rise, method);
  if (before) readPreBurst(readings, envelope, before.power);
  else readings.refuse(['preBurstPower'], CUT_AT_START);

  return {
    generation: 1,
    start: instantAt(capture.start, edges.rise?.ninety ?? null),
    bits: null,
    bitsDoubt: NEEDS_IQ,
    selfTest: false,
    ...readings.finish(NEEDS_IQ),
    snrDb: null,
    traces: () => envelopeTraces(envelope, edges),
  };
}
