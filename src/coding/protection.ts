import { BCH_1, BCH_2, BCH_SECOND_GENERATION, type BchCode } from './bch.js';
import { bitRange, invert, isKnown } from './bits.js';
import type { Finding } from './message.js';
import { computed, type Row } from './table.js';

/** The bits that one BCH code covers, its parity included. */
export interface ProtectedBlock {
  id: 'bch1' | 'bch2' | 'bch';
  label: string;
  firstBit: number;
  lastBit: number;
  code: BchCode;
  clause: string;
}

export const FIRST_BLOCK: ProtectedBlock = {
  id: 'bch1',
  label: 'BCH-1',
  firstBit: 25,
  lastBit: 106,
  code: BCH_1,
  clause: 'C/S T.001 3.2, B1',
};
export const SECOND_BLOCK: ProtectedBlock = {
  id: 'bch2',
  label: 'BCH-2',
  firstBit: 107,
  lastBit: 144,
  code: BCH_2,
  clause: 'C/S T.001 3.2, B2',
};
export const SECOND_GENERATION_BLOCK: ProtectedBlock = {
  id: 'bch',
  label: 'BCH',
  firstBit: 1,
  lastBit: 250,
  code: BCH_SECOND_GENERATION,
  clause: 'C/S T.018 3.5, B.1',
};

export function parityRow({ id, label, firstBit, lastBit, code }: ProtectedBlock): Row {
  const lastDataBit = lastBit - code.parityBits;
  const write = (message: string): string => code.parity(bitRange(message, firstBit, lastDataBit));
  return computed(id, lastDataBit + 1, lastBit, label, write, (bits, message) => ({
    value: bits,
    meaning: `${bits === write(message) ? 'Protects' : 'Does not fit'} bits ${firstBit}-${lastDataBit}`,
  }));
}

export interface Correction {
  /** The message with the wrong bits inverted. */
  bits: string;
  /** Null if the block was not given in full. */
  valid: boolean | null;
  correctedBits: number[];
  findings: Finding[];
}

export function unchecked(bits: string): Correction {
  return { bits, valid: null, correctedBits: [], findings: [] };
}

/** A beacon must send a code word, so even an error that can be corrected is an error finding. */
export function correct(message: string, block: ProtectedBlock): Correction {
  const { id, label, firstBit, lastBit, code, clause } = block;
  const word = bitRange(message, firstBit, lastBit);
  if (!isKnown(word)) return unchecked(message);
  const errors = code.errors(word);
  if (errors?.length === 0) return { ...unchecked(message), valid: true };

  const correctedBits = (errors ?? []).map((index) => firstBit + index);
  const which =
    correctedBits.length === 1 ? `bit ${correctedBits[0]} is` : `bits ${correctedBits.join(', ')} are`;
  const text = errors
    ? `${label} does not match: ${which} wrong. The fields show the corrected message.`
    : `${label} does not match, and more than ${code.capacity} bits are wrong. The fields in these bits cannot be trusted.`;
  return {
    bits: invert(message, correctedBits),
    valid: false,
    correctedBits,
    findings: [{ rule: id, severity: 'error', firstBit, lastBit, clause, text }],
  };
}
