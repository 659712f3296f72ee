import { LONG_MESSAGE_BITS, SHORT_MESSAGE_BITS } from '../../coding/sync.js';
import { invert, isFlaggedLong, isSelfTest, syncErrors } from '../framing.js';
import type { BurstMeasurement } from '../measurement.js';
import { CUT_AT_END, CUT_AT_START } from '../readings.js';
import type { Demodulated } from './demodulate.js';

export type MessageBits = Pick<BurstMeasurement, 'bits' | 'bitsDoubt' | 'selfTest'>;

/** Whether the capture shows the carrier before the first bit, and what follows the last. */
export interface Framing {
  startSeen: boolean;
  endSeen: boolean;
}

export function noBits(reason: string): MessageBits {
  return { bits: null, bitsDoubt: reason, selfTest: false };
}

/** 1 as in C/S T.001 Figure 2.5, or -1: whichever brings the first 24 bits nearer to a sync pattern. */
export function senseOf({ bits }: Demodulated): 1 | -1 {
  return syncErrors(bits) <= syncErrors(invert(bits)) ? 1 : -1;
}

/** @param spoiled why the capture may have changed the bits, if it may. */
export function readBits(demodulated: Demodulated, framing: Framing, spoiled: string | null): MessageBits {
  if (!framing.startSeen) return noBits(CUT_AT_START);
  const sent = senseOf(demodulated) > 0 ? demodulated.bits : invert(demodulated.bits);
  const selfTest = isSelfTest(sent);
  const length = sent.length >= LONG_MESSAGE_BITS ? LONG_MESSAGE_BITS : SHORT_MESSAGE_BITS;
  const doubt = spoiled ?? (demodulated.noisy ? 'Noise may have changed a bit: use less attenuation.' : null);
  const none = (reason: string): MessageBits => ({ ...noBits(reason), selfTest });

  // Only where the capture hides the end of the message does the format flag say how long it was.
  if (!framing.endSeen && sent.length < (isFlaggedLong(sent) ? LONG_MESSAGE_BITS : SHORT_MESSAGE_BITS))
    return none(CUT_AT_END);
  if (sent.length < SHORT_MESSAGE_BITS) return none(doubt ?? `The burst holds only ${sent.length} bits.`);
  if (
    doubt !== null &&
    length === SHORT_MESSAGE_BITS &&
    isFlaggedLong(sent) &&
    (!selfTest || sent.length > length)
  ) {
    return none(doubt);
  }
  const { brokenBit } = demodulated;
  if (doubt === null && brokenBit !== null && brokenBit <= length) {
    return none(`Bit ${brokenBit} has no phase step in its middle, so it is neither 0 nor 1.`);
  }
  return { bits: sent.slice(0, length), bitsDoubt: doubt, selfTest };
}
