import type { RunningSum } from '../../dsp/running-sum.js';
import { clamp, mean, median, standardDeviation } from '../../dsp/statistics.js';
import { LONG_MESSAGE_BITS, SHORT_MESSAGE_BITS } from '../../coding/sync.js';
import { isFlaggedLong, isSelfTest, syncErrors } from '../framing.js';
import type { SyncMatch } from './find-sync.js';

export interface AudioMessage {
  /** The start of the first bit, and the end of the last. */
  fromS: number;
  toS: number;
  /** Null if the capture ends inside the message. */
  bits: string | null;
  selfTest: boolean;
  /** The mean size of the bits' values, in their standard deviations. Noise alone gives 1.3. */
  opening: number;
  /** Noise could have changed a bit, or the length. */
  doubtful: boolean;
}

const LEAST_OPENING = 2.4;
const SAFE_OPENING = 6;
/** A steady tone at the bit rate has four. */
const MOST_SYNC_ERRORS = 2;
const FEWEST_BITS = 48;
/** The clock is steered by the values this share of a bit before and after its tick. */
const EARLY_LATE = 0.08;
const PHASE_GAIN = 0.03;
const RATE_GAIN = 0.002;

/** Follows the bit clock from the sync on. */
function slice(
  audio: RunningSum,
  { slicer, timeS, bitS, score }: SyncMatch,
): { values: number[]; timesS: number[] } {
  const values: number[] = [];
  const timesS: number[] = [];
  let [atS, lengthS] = [timeS, bitS];
  while (values.length < LONG_MESSAGE_BITS && atS < audio.endS) {
    const [early, here, late] = [-1, 0, 1].map((side) => slicer(audio, atS + side * EARLY_LATE * bitS, bitS));
    values.push(Math.sign(score) * here);
    timesS.push(atS);
    const error = clamp(
      (Math.abs(late) - Math.abs(early)) / (Math.abs(late) + Math.abs(early)) || 0,
      -0.5,
      0.5,
    );
    lengthS += RATE_GAIN * error * bitS;
    atS += lengthS + 2 * PHASE_GAIN * error * bitS;
  }
  return { values, timesS };
}

/** Null if what follows the sync is no message. */
export function readMessage(audio: RunningSum, match: SyncMatch): AudioMessage | null {
  const { values, timesS } = slice(audio, match);
  if (values.length < FEWEST_BITS) return null;
  const sent = values.map((value) => (value > 0 ? '1' : '0')).join('');
  const sizes = values.map(Math.abs);
  const head = sizes.slice(0, SHORT_MESSAGE_BITS);
  const size = mean(head);
  const opening = size / standardDeviation(head);
  if (!(opening > LEAST_OPENING) || syncErrors(sent) > MOST_SYNC_ERRORS) return null;

  // A long message goes on as it began. After a short one comes silence, or the noise of an open squelch.
  const unlikeness = (part: number[]): number => median(part.map((value) => Math.abs(value / size - 1)));
  const tail = sizes.slice(SHORT_MESSAGE_BITS);
  const goesOn =
    tail.length < 8 ? isFlaggedLong(sent) : unlikeness(tail) < Math.min(0.4, 0.12 + 1.8 * unlikeness(head));
  const length = goesOn ? LONG_MESSAGE_BITS : SHORT_MESSAGE_BITS;
  const weakest = Math.min(...sizes.slice(0, length));
  return {
    fromS: timesS[0] - match.bitS / 2,
    toS: timesS[Math.min(length, timesS.length) - 1] + match.bitS / 2,
    bits: sent.length >= length ? sent.slice(0, length) : null,
    selfTest: isSelfTest(sent),
    opening,
    doubtful: opening < SAFE_OPENING || weakest < 0.3 * size || Math.max(...head) > 2 * size,
  };
}
