import type { RunningSum } from '../../dsp/running-sum.js';

/** Gives a value whose sign is that of the bit with its middle at `timeS`. */
export type Slicer = (audio: RunningSum, timeS: number, bitS: number) => number;

function step(width: number): Slicer {
  return (audio, timeS, bitS) =>
    audio.mean(timeS - width * bitS, timeS) - audio.mean(timeS, timeS + width * bitS);
}

/** What a phase step looks like depends on the receiver's audio path. The slicer that reads best is used. */
export const SLICERS: readonly Slicer[] = [
  // A bare discriminator gives a spike, on a baseline that wanders.
  (audio, timeS, bitS) =>
    audio.mean(timeS - 0.1 * bitS, timeS + 0.1 * bitS) - audio.mean(timeS - 4 * bitS, timeS + 4 * bitS),
  // De-emphasis turns it back into a step,
  step(0.45),
  // of which a voice filter leaves only the front.
  step(0.2),
];
