import { InputError } from '../errors.js';
import { bitRange, hexToBits, UNKNOWN_BIT } from './bits.js';
import { decodeFirstGeneration } from './first-generation/decode.js';
import type { Generation, Message } from './message.js';
import { digitsOf } from './pasted.js';
import {
  decodeGroundSegmentForm,
  decodeSecondGeneration,
  decodeSecondGenerationId,
} from './second-generation/decode.js';
import { LONG_MESSAGE_BITS, SECOND_GENERATION_BITS, SHORT_MESSAGE_BITS } from './sync.js';

export interface DecodeOptions {
  /** Only `itu633` has a coding of its own; `gb14391` codes as `t001` does. */
  standard?: string;
}

const HEX_LENGTHS = [15, 22, 23, 28, 30, 36, 51, 63];
const BIT_LENGTHS = [60, 88, 92, 112, 120, 144, 202, 204, 250, 252];

/** The number of the first bit in each first-generation form, by its length in bits. */
const FIRST_BIT: Record<number, number> = { 60: 26, 88: 25, 112: 1, 120: 25, 144: 1 };

/** Decodes what people paste: a message or a Hex ID, as hex or as bits. */
export function decode(text: string, { standard }: DecodeOptions = {}): Message {
  const digits = digitsOf(text);
  const isHex = HEX_LENGTHS.includes(digits.length);
  if (!isHex && !(/^[01]+$/.test(digits) && BIT_LENGTHS.includes(digits.length))) throw lengthError(digits);
  const bits = isHex ? hexToBits(digits) : digits;

  // Protocol flag 1 with code 101 sets second-generation IDs apart (C/S T.018 3.6).
  const marked = bits[0] === '1' && bitRange(bits, 12, 14) === '101';
  if (bits.length === 92 && !marked) {
    throw new InputError(
      'These 23 digits are no 23 Hex ID, whose bits 1, 12, 13 and 14 are 1101. If they are a short message (22 digits), one is too many.',
    );
  }
  if (bits.length === 92 || (bits.length === 60 && marked)) return decodeSecondGenerationId(bits);
  if (bits.length === 202 || bits.length === 250) return decodeSecondGeneration(bits, false);
  if (bits.length > LONG_MESSAGE_BITS) return decodeGroundSegmentForm(bits);
  const placed = UNKNOWN_BIT.repeat(FIRST_BIT[bits.length] - 1) + bits;
  return decodeFirstGeneration(placed, { standard, relayed: isHex });
}

function lengthError(digits: string): InputError {
  if (digits.length >= 60 && /^[01]+$/.test(digits)) {
    return new InputError(
      `This has ${digits.length} bits. A message or Hex ID has ${BIT_LENGTHS.join(', ')}.`,
    );
  }
  return new InputError(
    `This has ${digits.length} hex digits. Give 15 (Hex ID), 22 or 28 (short message), 30 or 36 (long message), ` +
      'or for the second generation 23 (Hex ID), 51 or 63.',
  );
}

/** Decodes a burst's bits as they came off the air. Nothing in them is taken for padding. */
export function decodeBits(
  bits: string,
  options: DecodeOptions & { generation: Generation; selfTest?: boolean },
): Message {
  const { generation, selfTest = false, standard } = options;
  const lengths = generation === 1 ? [SHORT_MESSAGE_BITS, LONG_MESSAGE_BITS] : [SECOND_GENERATION_BITS];
  if (!lengths.includes(bits.length) || !/^[01]+$/.test(bits)) {
    throw new InputError(
      `A burst of generation ${generation} has ${lengths.join(' or ')} bits, each 0 or 1; this has ${bits.length} characters.`,
    );
  }
  return generation === 1
    ? decodeFirstGeneration(bits, { standard, selfTest })
    : decodeSecondGeneration(bits, selfTest);
}
