import { median, strongestRun } from '../../dsp/statistics.js';

/** Where a burst lies in a capture, judged by power alone. */
export interface Located {
  /** In seconds, to about a millisecond. */
  fromS: number;
  toS: number;
  /** The steady power without the noise, and the noise. */
  level: number;
  noise: number;
  /** The steady power over part of the burst. */
  levelOver(fromS: number, toS: number): number;
  /** For each 20 ms of the burst: the power that beats with it, be it noise, a spur or another signal. */
  beats: number[];
}

const BLOCK_S = 1e-3;
const WINDOW_BLOCKS = 20;
const GAP_BLOCKS = 6;
const SHORTEST_BURST_S = 0.03;

/** The mean of |z|² and of |z|⁴ over each block. */
function fillMoments(samples: Float32Array, size: number, second: Float64Array, fourth: Float64Array): void {
  for (let block = 0; block < second.length; block++) {
    let sum = 0;
    let squares = 0;
    for (let i = 2 * block * size, end = i + 2 * size; i < end; i += 2) {
      const power = samples[i] * samples[i] + samples[i + 1] * samples[i + 1];
      sum += power;
      squares += power * power;
    }
    second[block] = sum / size;
    fourth[block] = squares / size;
  }
}

/** A beacon's envelope is constant, so the variance of the power, 2SN + N², tells the noise N from it. */
function noiseIn(power: number, variance: number): number {
  return Math.max(1e-12 * power, power - Math.sqrt(Math.max(0, power * power - variance)));
}

function window(values: Float64Array, first: number): number {
  let sum = 0;
  for (let i = first; i < first + WINDOW_BLOCKS; i++) sum += values[i];
  return sum / WINDOW_BLOCKS;
}

/** A silence parts two bursts, however short it is beside them. One without any noise is a filler for lost samples. */
function withGapsBarred(powers: Float64Array, variances: Float64Array, gap: number): Float64Array {
  const barred = powers.slice();
  let silent = 0;
  for (let i = 0; i < powers.length; i++) {
    silent = variances[i] > 1e-9 * powers[i] ** 2 && powers[i] < gap ? silent + 1 : 0;
    if (silent >= GAP_BLOCKS) barred[i - (GAP_BLOCKS >> 1)] = -Infinity;
  }
  return barred;
}

/** Null if nothing stays on for long enough. Noise alone may pass; it has no carrier. */
export function locateBurst(samples: Float32Array, rateHz: number): Located | null {
  const size = Math.max(2, Math.round(rateHz * BLOCK_S));
  const blockS = size / rateHz;
  const second = new Float64Array(Math.floor(samples.length / 2 / size));
  const fourth = new Float64Array(second.length);
  fillMoments(samples, size, second, fourth);

  // Within blocks, the variance leaves out droop; across them, it takes in slow beats.
  const variances = fourth.map((value, i) => ((value - second[i] ** 2) * size) / (size - 1));
  const noiseAt = (first: number): number => noiseIn(window(second, first), window(variances, first));
  const beatAt = (first: number): number =>
    noiseIn(window(second, first), window(fourth, first) - window(second, first) ** 2);

  const windows: { first: number; power: number }[] = [];
  for (let first = 0; first + WINDOW_BLOCKS <= second.length; first += WINDOW_BLOCKS / 2) {
    windows.push({ first, power: window(second, first) });
  }
  if (windows.length < 3) return null;
  windows.sort((a, b) => b.power - a.power);
  // The third strongest, so that a click does not set the level.
  const strong = windows[2];
  const quiet = Math.min(windows[windows.length - 1].power, noiseAt(strong.first));
  const threshold = quiet + 0.3 * (strong.power - quiet);
  const gap = Math.min(threshold, strong.power * (1 - 6 / Math.sqrt(GAP_BLOCKS * size)));
  const { from, to } = strongestRun(withGapsBarred(second, variances, gap), threshold);
  if ((to - from) * blockS < SHORTEST_BURST_S) return null;

  const firsts: number[] = [];
  for (let first = from + 4; first + WINDOW_BLOCKS <= to - 3; first += WINDOW_BLOCKS) firsts.push(first);
  const noise = median(firsts.map(noiseAt));
  const levelOver = (fromS: number, toS: number): number =>
    median(second.subarray(Math.round(fromS / blockS), Math.round(toS / blockS))) - noise;
  const [fromS, toS] = [from * blockS, to * blockS];
  const level = levelOver(fromS, toS);
  return level > 0 ? { fromS, toS, level, noise, levelOver, beats: firsts.map(beatAt) } : null;
}
