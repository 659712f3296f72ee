// What a receiver does to a burst of either generation. No function changes its input.
import type { IqCapture } from '../captures/capture.js';
import { polar } from '../dsp/complex.js';
import { shiftFrequency } from '../dsp/filters.js';

const SETTLING_S = 5e-3;
const LONGEST_SILENCE_S = 0.1;
/** Fewer clipped samples than this make no spur near the mask. */
const MOST_CLIPPED = 1e-3;
/** A sample that stands still below this share of the burst's amplitude is not the burst. */
const FILLER_SHARE = 0.2;

interface Span {
  fromS: number;
  toS: number;
}

export function slice(samples: Float32Array, rateHz: number, fromS: number, toS: number): Float32Array {
  return samples.subarray(
    2 * Math.max(0, Math.round(fromS * rateHz)),
    2 * Math.max(0, Math.round(toS * rateHz)),
  );
}

/** Runs `change` on a copy in which the receiver's centre lies at zero. */
export function aboutCentre(
  samples: Float32Array,
  centre: number,
  change: (copy: Float32Array) => void,
): Float32Array {
  const copy = centre === 0 ? samples.slice() : shiftFrequency(samples, -centre);
  change(copy);
  return centre === 0 ? copy : shiftFrequency(copy, centre, copy);
}

/**
 * Measures the DC spike while the beacon is silent, so that a carrier on top of it is not taken for it.
 * The silence after the burst is preferred: the beacon may leak before it. Null if there is no silence.
 */
export function removeDcSpike(
  samples: Float32Array,
  rateHz: number,
  spikeHz: number,
  burst: Span & { level: number },
): { samples: Float32Array; power: number } | null {
  const afterS = burst.toS + SETTLING_S;
  const useAfter = samples.length / 2 / rateHz > afterS + SETTLING_S;
  const fromS = useAfter ? afterS : Math.max(0, burst.fromS - SETTLING_S - LONGEST_SILENCE_S);
  const toS = useAfter ? afterS + LONGEST_SILENCE_S : burst.fromS - SETTLING_S;
  const silence = shiftFrequency(slice(samples, rateHz, fromS, toS), -spikeHz / rateHz);
  const count = silence.length / 2;
  if (count < (SETTLING_S / 2) * rateHz) return null;

  let re = 0;
  let im = 0;
  let power = 0;
  for (let i = 0; i < silence.length; i += 2) {
    re += silence[i] / count;
    im += silence[i + 1] / count;
    power += (silence[i] ** 2 + silence[i + 1] ** 2) / count;
  }
  const spikePower = re * re + im * im;
  if (spikePower <= Math.max((12 * (power - spikePower)) / count, 1e-9 * burst.level))
    return { samples, power: 0 };

  const turn = polar(1, (-2 * Math.PI * spikeHz * Math.round(fromS * rateHz)) / rateHz);
  const cleaned = aboutCentre(samples, spikeHz / rateHz, (copy) => {
    const spikeRe = re * turn.re - im * turn.im;
    const spikeIm = re * turn.im + im * turn.re;
    for (let i = 0; i < copy.length; i += 2) {
      copy[i] -= spikeRe;
      copy[i + 1] -= spikeIm;
    }
  });
  return { samples: cleaned, power: spikePower };
}

/**
 * Clipped samples pile up at one value of I or Q while their magnitude lies beyond it. A clean carrier also
 * comes back to its extreme value, but only on the axis, where the magnitude is that value.
 */
function looksClipped(burst: Float32Array): boolean {
  // A prime stride does not keep step with the carrier.
  const stride = 2 * (burst.length > 40_000 ? 13 : 1);
  let rail = 0;
  let below = 0;
  let count = 0;
  let power = 0;
  for (let i = 0; i < burst.length; i += stride) {
    const extreme = Math.max(Math.abs(burst[i]), Math.abs(burst[i + 1]));
    if (extreme > rail) {
      below = rail;
      rail = extreme;
      count = power = 0;
    } else if (extreme < rail && extreme > below) below = extreme;
    if (extreme === rail) {
      count++;
      power += burst[i] ** 2 + burst[i + 1] ** 2;
    }
  }
  const step = rail > 0.98 && rail <= 1 ? Math.min(rail - below, 0.01) : rail - below;
  const share = count / (burst.length / stride);
  return count > 5 && share > 2 * MOST_CLIPPED && Math.sqrt(power / count) > 1.002 * rail + 0.75 * step;
}

export function isClipped({ samples, sampleRateHz, clippedFraction }: IqCapture, burst: Span): boolean {
  return (
    (clippedFraction ?? 0) > MOST_CLIPPED ||
    looksClipped(slice(samples, sampleRateHz, burst.fromS, burst.toS))
  );
}

/** Some recorders fill the place of lost samples with zeros, or in an unsigned format with the nearest value. */
export function hasZeroFill({ samples, sampleRateHz }: IqCapture, burst: Span & { level: number }): boolean {
  const inside = slice(samples, sampleRateHz, burst.fromS + SETTLING_S, burst.toS - SETTLING_S);
  const run = 16;
  const most = FILLER_SHARE * Math.sqrt(Math.max(0, burst.level));
  for (let i = 0; i + run <= inside.length; i += run) {
    const first = inside[i];
    if (first !== inside[i + 1] || Math.abs(first) > most) continue;
    if (inside.subarray(i, i + run).every((value) => value === first)) return true;
  }
  return false;
}
