import { Random } from '../random.js';

const TABLE_SIZE = 8192;

/** Normal deviates with a mean of exactly 0 and a variance of exactly 1, small enough to stay in the cache. */
const DEVIATES = ((): Float32Array => {
  const random = new Random(0, 'noise');
  const half = Array.from({ length: TABLE_SIZE / 2 }, () => random.gaussian(1));
  const rms = Math.sqrt(half.reduce((sum, value) => sum + value * value, 0) / half.length);
  return Float32Array.from(half.flatMap((value) => [value / rms, -value / rms]));
})();

/** Adds white noise of this mean power to I, Q pairs. */
export function addNoise(samples: Float32Array, power: number, seed: number): void {
  const deviation = Math.sqrt(power / 2);
  // Xorshift: each step picks two deviates.
  let state = seed | 1;
  for (let index = 0; index < samples.length; index += 2) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    samples[index] += deviation * DEVIATES[state & (TABLE_SIZE - 1)];
    samples[index + 1] += deviation * DEVIATES[(state >>> 16) & (TABLE_SIZE - 1)];
  }
}
