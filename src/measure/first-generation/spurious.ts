import { toDecibels } from '../../dsp/statistics.js';
import { plotDecibels, sampleCurve, thin } from '../curves.js';
import {
  MASK_RESOLUTION_HZ,
  MASK_STARTS_HZ,
  type OffsetRange,
  maskCoverage,
  maskCurve,
  maskShare,
} from '../mask.js';
import type { Bound, BurstTraces } from '../measurement.js';
import { CUT_AT_END, CUT_AT_START, type Readings } from '../readings.js';
import type { Acquired } from './acquire.js';
import { NOISE_BANDWIDTH_HZ, PeakHold } from './peak-hold.js';

/** The unmodulated carrier: its frequency from the capture's centre, and its power. */
export interface MaskReference {
  offsetHz: number;
  power: number;
}

interface Point {
  offsetHz: number;
  ratio: number;
}

const STEP_HZ = 100;
const FINEST_STEP_HZ = 12.5;
/** Every channel has this much of the band on both sides. */
const SURELY_IN_BAND_HZ = 23.9e3;
const LONGEST_S = 2;
/** Noise peaks at 3.5 times its RMS over a thousand channels and a whole burst; this it never reaches. */
const NOISE_PEAK = 5.5;
/** Peak hold turns noise into a loss of margin, so a failing value must have less of it. */
const MOST_NOISE_DB = { passing: 0.5, failing: 0.12 };

function coverage({ capture, band }: Acquired, carrier: MaskReference): OffsetRange & { gap: string | null } {
  if (capture.centerFrequencyHz === null) {
    return {
      lowHz: Math.max(band.lowHz, -SURELY_IN_BAND_HZ),
      highHz: Math.min(band.highHz, SURELY_IN_BAND_HZ),
      gap: 'Without the centre frequency the ends of the band are unknown: give it with --center-frequency.',
    };
  }
  const { whole, ...range } = maskCoverage(capture.centerFrequencyHz + carrier.offsetHz, band, STEP_HZ);
  const gap =
    'The capture shows part of 406.0 to 406.1 MHz: record at least 125 kS/s, centred on 406.05 MHz.';
  return { ...range, gap: whole ? null : gap };
}

function analyzerFor({ emission, capture, burst }: Acquired): PeakHold {
  return new PeakHold(
    emission,
    capture.sampleRateHz,
    burst.fromS,
    Math.min(burst.toS, burst.fromS + LONGEST_S),
  );
}

/** What a line loses when it lies midway between two steps, as a ratio of powers, with a little to spare. */
function lossBetween(stepHz: number): number {
  return 1.03 * 2 ** ((stepHz / MASK_RESOLUTION_HZ) ** 2);
}

/** The offset whose peak is highest against the mask, and the ratio of the two powers. */
function worstOffset(
  analyzer: PeakHold,
  carrier: MaskReference,
  { lowHz, highHz }: OffsetRange,
): Point | null {
  const tried: Point[] = [];
  let worst = { offsetHz: NaN, ratio: 0 };
  const tryAt = (offsetHz: number, loss: number): void => {
    if (offsetHz < lowHz || offsetHz > highHz) return;
    const allowed = carrier.power * maskShare(offsetHz);
    const frequencyHz = carrier.offsetHz + offsetHz;
    if (analyzer.ceiling(frequencyHz) * loss <= worst.ratio * allowed) return;
    const point = { offsetHz, ratio: analyzer.peak(frequencyHz) / allowed };
    tried.push(point);
    if (point.ratio > worst.ratio) worst = point;
  };

  // Outward, since the modulation near the carrier usually comes closest, and then rules out most of the rest.
  const loss = lossBetween(STEP_HZ);
  const nearestHz = Math.max(MASK_STARTS_HZ, STEP_HZ * Math.ceil(Math.max(lowHz, -highHz) / STEP_HZ));
  for (let awayHz = nearestHz; awayHz <= Math.max(-lowHz, highHz); awayHz += STEP_HZ) {
    tryAt(awayHz, loss);
    tryAt(-awayHz, loss);
  }
  tryAt(lowHz, loss);
  tryAt(highHz, loss);
  for (let stepHz = STEP_HZ; stepHz > FINEST_STEP_HZ; stepHz /= 2) {
    const least = worst.ratio / lossBetween(stepHz);
    const near = tried.filter((point) => point.ratio >= least);
    const between = new Set(near.flatMap(({ offsetHz }) => [offsetHz - stepHz / 2, offsetHz + stepHz / 2]));
    for (const offsetHz of between) tryAt(offsetHz, loss);
  }
  return worst.ratio > 0 ? worst : null;
}

export function readSpurious(readings: Readings, acquired: Acquired, carrier: MaskReference): void {
  const { edges, dcSpike, capture } = acquired;
  if (!edges.rise || !edges.fall) {
    readings.refuse(['spuriousMargin'], edges.rise ? CUT_AT_END : CUT_AT_START);
    return;
  }
  const { gap, ...range } = coverage(acquired, carrier);
  const analyzer = analyzerFor(acquired);
  const worst = worstOffset(analyzer, carrier, range);
  if (worst === null) {
    if (gap) readings.refuse(['spuriousMargin'], gap);
    return;
  }

  const frequencyHz = carrier.offsetHz + worst.offsetHz;
  const peak = worst.ratio * carrier.power * maskShare(worst.offsetHz);
  const white = (acquired.whiteNoise * NOISE_BANDWIDTH_HZ) / capture.sampleRateHz;
  // What is there without the beacon, as a share of the peak's amplitude.
  const foreign = Math.sqrt(Math.max(white, analyzer.background(frequencyHz)) / peak);
  const margin = { value: -toDecibels(worst.ratio), noise: Math.hypot(0.05, 8.686 * foreign) };
  const surelyOver = Math.sqrt(worst.ratio) * (1 - NOISE_PEAK * foreign) > 1;

  let lower: Bound | null = null;
  if (
    Math.abs(frequencyHz - dcSpike.offsetHz) < 1.5 * MASK_RESOLUTION_HZ &&
    (dcSpike.power ?? Infinity) > peak / 100
  ) {
    const reason =
      'The receiver’s DC spike changes with the burst: tune the receiver outside 406.0 to 406.1 MHz.';
    lower = { truth: 'at-least', reason };
  } else if (
    !surelyOver &&
    margin.noise > (margin.value < 0 ? MOST_NOISE_DB.failing : MOST_NOISE_DB.passing)
  ) {
    const reason = 'Noise or another signal reaches the mask: use less attenuation, or connect by cable.';
    lower = { truth: 'at-least', reason };
  }
  if (gap && lower) readings.refuse(['spuriousMargin'], `${gap} ${lower.reason}`);
  else if (gap) readings.setBound('spuriousMargin', margin, { truth: 'at-most', reason: gap });
  else if (lower) readings.setBound('spuriousMargin', margin, lower);
  else readings.set('spuriousMargin', margin);
}

export function spectrumTraces(acquired: Acquired, carrier: MaskReference): BurstTraces {
  const range = coverage(acquired, carrier);
  if (range.highHz - range.lowHz < STEP_HZ) return {};
  const analyzer = analyzerFor(acquired);
  const stepHz = STEP_HZ / 4;
  const spectrum = sampleCurve(stepHz * Math.ceil(range.lowHz / stepHz), range.highHz, stepHz, (offsetHz) =>
    plotDecibels(analyzer.peak(carrier.offsetHz + offsetHz) / carrier.power),
  );
  return { spectrum: thin(spectrum), mask: maskCurve(range) };
}
