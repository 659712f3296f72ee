import type { Complex } from '../../dsp/complex.js';
import { shiftFrequency } from '../../dsp/filters.js';
import { RunningSum } from '../../dsp/running-sum.js';
import { clamp, mean } from '../../dsp/statistics.js';
import type { Located } from './locate.js';

const BLOCK_S = 0.016;
/** Keeps the blocks off the power ramps. */
const MARGIN_S = 0.008;

/**
 * The amplitude of a tone at zero frequency. The beacon's own envelope is constant, so the covariance of
 * power and signal is the tone's alone, even where a line of the modulation falls on it.
 */
function toneIn(samples: Float32Array, powers: Float64Array): Complex {
  const level = mean(powers);
  let re = 0;
  let im = 0;
  for (let n = 0; n < powers.length; n++) {
    re += ((powers[n] - level) * samples[2 * n]) / powers.length;
    im += ((powers[n] - level) * samples[2 * n + 1]) / powers.length;
  }
  const carrier = level - (re * re + im * im) / level ** 2;
  return { re: re / carrier, im: im / carrier };
}

/**
 * A copy without the spur at `spurHz`. A spur at a multiple of the bit rate meets every edge with the same
 * phase, so that no averaging removes it, and it would be read as a fault of the modulation as well.
 */
export function cancelSpur(
  samples: Float32Array,
  rateHz: number,
  burst: Located,
  { spurHz, carrierHz }: { spurHz: number; carrierHz: number },
): Float32Array {
  const size = Math.round(BLOCK_S * rateHz);
  const first = Math.round((burst.fromS + MARGIN_S) * rateHz);
  const blocks = Math.floor(((burst.toS - MARGIN_S) * rateHz - first) / size);
  if (blocks < 2) return samples;

  const shifted = shiftFrequency(samples, -spurHz / rateHz);
  const powers = new Float64Array(samples.length / 2);
  for (let n = 0; n < powers.length; n++) powers[n] = samples[2 * n] ** 2 + samples[2 * n + 1] ** 2;
  const tones = Array.from({ length: blocks }, (_, block) => {
    const from = first + block * size;
    return toneIn(shifted.subarray(2 * from, 2 * (from + size)), powers.subarray(from, from + size));
  });

  // On the ramps the spur follows the carrier's amplitude, which one whole beat shows without the spur.
  const envelope = RunningSum.of(powers, rateHz);
  const beatS = 1 / Math.abs(spurHz - carrierHz);
  const end = first + blocks * size;
  for (let n = 0; n < powers.length; n++) {
    const position = clamp((n - first) / size - 0.5, -0.5, blocks - 0.5);
    const block = clamp(Math.floor(position), 0, blocks - 2);
    const [before, after, along] = [tones[block], tones[block + 1], position - block];
    let gain = 1;
    if (n < first || n >= end) {
      const power = envelope.mean(n / rateHz - beatS / 2, n / rateHz + beatS / 2);
      gain = Math.sqrt(Math.min(1, power / (burst.level + burst.noise)));
    }
    shifted[2 * n] -= gain * (before.re + along * (after.re - before.re));
    shifted[2 * n + 1] -= gain * (before.im + along * (after.im - before.im));
  }
  return shiftFrequency(shifted, spurHz / rateHz, shifted);
}
