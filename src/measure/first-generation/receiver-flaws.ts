import type { IqCapture } from '../../captures/capture.js';
import { type Complex, polar, powerOf, scale, subtract, unwrap } from '../../dsp/complex.js';
import { shiftFrequency } from '../../dsp/filters.js';
import { CARRIER_SLICE } from './carrier.js';
import type { Located } from './locate.js';

/** What a receiver adds to a signal: a DC spike, a mirror image, clipping. Each function leaves its input. */

const SETTLING_S = 5e-3;
const LONGEST_SILENCE_S = 0.1;
/** Fewer clipped samples than this make no spur near the mask. */
const MOST_CLIPPED = 1e-3;
/** The mean of z⁴ that goes with a third-order line of -46 dBc. */
const LEAST_SQUARENESS = 0.02;
const STRONGEST_IMAGE = 0.1;
/** The modulation reaches the mirror frequency with about this amplitude, over the carrier's distance. */
const SIDEBANDS_HZ = 25;

type Span = Pick<Located, 'fromS' | 'toS'>;

function slice(samples: Float32Array, rateHz: number, fromS: number, toS: number): Float32Array {
  return samples.subarray(
    2 * Math.max(0, Math.round(fromS * rateHz)),
    2 * Math.max(0, Math.round(toS * rateHz)),
  );
}

/** Runs `change` on a copy in which the receiver's centre lies at zero. */
function aboutCentre(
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
  burst: Span & Pick<Located, 'level'>,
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

/** In z = s + β s*, the mean of z² is 2β |s|², whatever the modulation. The taper keeps s² out of it. */
function imageGain(part: Float32Array, level: number): Complex {
  const count = part.length / 2;
  const sum = { re: 0, im: 0 };
  let weights = 0;
  for (let n = 0; n < count; n++) {
    const weight = ((n / count) * (1 - n / count)) ** 2;
    sum.re += weight * (part[2 * n] ** 2 - part[2 * n + 1] ** 2);
    sum.im += weight * 2 * part[2 * n] * part[2 * n + 1];
    weights += weight;
  }
  return scale(sum, 1 / (2 * level * weights));
}

/**
 * Takes out the mirror image that unequal I and Q paths make. Null if the line at the mirror frequency is
 * no image: an image carries the beacon's modulation, and a spur that happens to lie there does not.
 */
export function removeImage(
  samples: Float32Array,
  rateHz: number,
  { centreHz, carrierHz }: { centreHz: number; carrierHz: number },
  burst: Located,
): { samples: Float32Array; share: number } | null {
  let share = 0;
  const cleaned = aboutCentre(samples, centreHz / rateHz, (copy) => {
    const gainOver = (fromS: number, toS: number): Complex =>
      imageGain(slice(copy, rateHz, fromS, toS), burst.levelOver(fromS, toS));
    const carrierS = burst.fromS + CARRIER_SLICE.delayS;
    const gain = gainOver(carrierS, Math.min(burst.toS, carrierS + 1.5 * CARRIER_SLICE.lengthS));
    const modulated = gainOver((burst.fromS + burst.toS) / 2, burst.toS);
    const allowed = 0.3 * Math.sqrt(powerOf(gain)) + SIDEBANDS_HZ / Math.abs(carrierHz - centreHz);
    if (!(powerOf(subtract(gain, modulated)) < allowed ** 2) || powerOf(gain) > STRONGEST_IMAGE) return;
    share = powerOf(gain);
    const norm = 1 / (1 - share);
    for (let i = 0; i < copy.length; i += 2) {
      const re = copy[i];
      const im = copy[i + 1];
      copy[i] = norm * (re - gain.re * re - gain.im * im);
      copy[i + 1] = norm * (im - gain.im * re + gain.re * im);
    }
  });
  return share > 0 ? { samples: cleaned, share } : null;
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

/**
 * Filtering hides the pile, but not the square that clipping makes of the carrier's circle: z⁴ gets a mean
 * that is real and negative. It has none while the carrier turns, unless by a quarter turn a sample.
 */
function looksSquare(carrier: Float32Array, rateHz: number, carrierHz: number): boolean {
  if (Math.abs(unwrap(4 * carrierHz, 0, rateHz)) < 400) return false;
  const count = carrier.length / 2;
  let re = 0;
  let im = 0;
  let size = 0;
  let squares = 0;
  for (let n = 0; n < count; n++) {
    const weight = (n / count) * (1 - n / count);
    const x = carrier[2 * n] ** 2 - carrier[2 * n + 1] ** 2;
    const y = 2 * carrier[2 * n] * carrier[2 * n + 1];
    const magnitude = weight * (x * x + y * y);
    re += weight * (x * x - y * y);
    im += weight * 2 * x * y;
    size += magnitude;
    squares += magnitude * magnitude;
  }
  return -re > Math.max(LEAST_SQUARENESS * size, 4 * Math.sqrt(squares), 4 * Math.abs(im));
}

/** @param carrierHz from the capture's centre, if the burst starts with a carrier. */
export function isClipped(capture: IqCapture, burst: Span, carrierHz?: number): boolean {
  const { samples, sampleRateHz, clippedFraction } = capture;
  if ((clippedFraction ?? 0) > MOST_CLIPPED) return true;
  if (looksClipped(slice(samples, sampleRateHz, burst.fromS, burst.toS))) return true;
  if (carrierHz === undefined || clippedFraction !== undefined) return false;
  const fromS = burst.fromS + CARRIER_SLICE.delayS;
  return looksSquare(
    slice(samples, sampleRateHz, fromS, fromS + CARRIER_SLICE.lengthS),
    sampleRateHz,
    carrierHz,
  );
}

/** Some recorders fill the place of lost samples with zeros. */
export function hasZeroFill({ samples, sampleRateHz }: IqCapture, burst: Span): boolean {
  const inside = slice(samples, sampleRateHz, burst.fromS + SETTLING_S, burst.toS - SETTLING_S);
  const run = 16;
  for (let i = 0; i + run <= inside.length; i += run) {
    if (inside[i] === 0 && inside.subarray(i, i + run).every((value) => value === 0)) return true;
  }
  return false;
}
