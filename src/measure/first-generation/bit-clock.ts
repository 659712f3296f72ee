import { unwrap } from '../../dsp/complex.js';
import { fft, fftSize, strongestLine } from '../../dsp/fft.js';
import { shiftFrequency } from '../../dsp/filters.js';
import { RunningSum } from '../../dsp/running-sum.js';
import { scratch } from '../../dsp/scratch.js';
import type { Baseband } from './baseband.js';

const RATE_HZ = 8000;
/** The signal is compared over this many samples on each side of a possible edge. */
const SIDE = 3;
/** Half-bits a second: from well under half the nominal rate to well over twice it. */
const SLOWEST_HZ = 300;
const FASTEST_HZ = 2000;
/** The clock's phase is averaged over this many half-bits on each side. */
const TRACKING_HALF_BITS = 12;

const activityBuffer = scratch(Float32Array);
const spectrumBuffer = scratch(Float32Array);

/** How much the signal changes at each instant, as complex samples. It does not depend on the carrier's phase. */
function edgeActivity(baseband: Baseband, fromS: number, count: number): Float32Array {
  const re = new Float64Array(count + SIDE);
  const im = new Float64Array(count + SIDE);
  for (let i = 0; i < re.length; i++) {
    const before = baseband.mean(fromS + (i - SIDE) / RATE_HZ, fromS + i / RATE_HZ);
    re[i] = before.re;
    im[i] = before.im;
  }
  const activity = activityBuffer(2 * count).fill(0);
  for (let i = 0; i < count; i++) activity[2 * i] = (re[i + SIDE] - re[i]) ** 2 + (im[i + SIDE] - im[i]) ** 2;
  return activity;
}

/**
 * The boundaries of the half-bits from `fromS` to beyond `toS`, running on through the unmodulated carrier.
 * Edges repeat at twice the bit rate whatever the data; the ticks follow the phase of that line.
 */
export function recoverClock(
  baseband: Baseband,
  fromS: number,
  toS: number,
): { ticksS: number[]; halfBitS: number } {
  const count = Math.max(1, Math.floor((toS - fromS - 1e-3) * RATE_HZ));
  const activity = edgeActivity(baseband, fromS, count);
  const spectrum = fft(activity, spectrumBuffer(2 * fftSize(2 * count)));
  const line = strongestLine(spectrum, SLOWEST_HZ / RATE_HZ, FASTEST_HZ / RATE_HZ).frequency;
  const halfBitS = 1 / (line * RATE_HZ);

  shiftFrequency(activity, -line, activity);
  const [re, im] = [0, 1].map((part) => {
    const sums = new Float64Array(count + 1);
    for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + activity[2 * i + part];
    return new RunningSum(sums, RATE_HZ);
  });
  // A little of the whole burst's phase holds the clock steady where there are no edges.
  const [holdRe, holdIm] = [re, im].map((sums) => 0.1 * sums.mean(0, sums.endS));
  const reachS = TRACKING_HALF_BITS * halfBitS;
  const ticksS: number[] = [];
  let phase = Math.atan2(holdIm, holdRe);
  for (let k = 0, atS = 0; atS < toS - fromS + halfBitS; k++) {
    const [first, last] = [atS - reachS, atS + reachS];
    phase = unwrap(Math.atan2(im.mean(first, last) + holdIm, re.mean(first, last) + holdRe), phase);
    atS = (k - phase / (2 * Math.PI)) * halfBitS;
    ticksS.push(fromS + atS);
  }
  return { ticksS, halfBitS };
}
