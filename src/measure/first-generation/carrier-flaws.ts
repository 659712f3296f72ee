// The receiver's flaws that only an unmodulated carrier gives away.
import type { IqCapture } from '../../captures/capture.js';
import { type Complex, powerOf, scale, subtract, unwrap } from '../../dsp/complex.js';
import { aboutCentre, slice } from '../receiver-flaws.js';
import { CARRIER_SLICE } from './carrier.js';
import type { Located } from './locate.js';

/** The mean of z⁴ that goes with a third-order line of -46 dBc. */
const LEAST_SQUARENESS = 0.02;
const STRONGEST_IMAGE = 0.1;
/** The modulation reaches the mirror frequency with about this amplitude, over the carrier's distance. */
const SIDEBANDS_HZ = 25;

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
 * Filtering hides the samples that were clipped, but not the square that clipping makes of the carrier's
 * circle: z⁴ gets a mean that is real and negative. A clean carrier has none, unless it stands still or turns
 * by quarters.
 */
export function looksSquare(
  { samples, sampleRateHz: rateHz }: IqCapture,
  burst: Located,
  carrierHz: number,
): boolean {
  if (Math.abs(unwrap(4 * carrierHz, 0, rateHz)) < 400) return false;
  const fromS = burst.fromS + CARRIER_SLICE.delayS;
  const carrier = slice(samples, rateHz, fromS, fromS + CARRIER_SLICE.lengthS);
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
