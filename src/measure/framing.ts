import {
  BIT_SYNC,
  FRAME_SYNC_NORMAL,
  FRAME_SYNC_SELF_TEST,
  LONG_MESSAGE_BITS,
  SHORT_MESSAGE_BITS,
} from '../coding/sync.js';

export const SYNC_PATTERNS = [BIT_SYNC + FRAME_SYNC_NORMAL, BIT_SYNC + FRAME_SYNC_SELF_TEST];
export const SYNC_BITS = SYNC_PATTERNS[0].length;

function mismatches(bits: string, pattern: string): number {
  return [...pattern].filter((bit, i) => bits[i] !== bit).length;
}

/** The number of wrong bits against the nearer of the two sync patterns. */
export function syncErrors(bits: string): number {
  return Math.min(...SYNC_PATTERNS.map((pattern) => mismatches(bits, pattern)));
}

export function invert(bits: string): string {
  return bits.replace(/[01]/g, (bit) => (bit === '1' ? '0' : '1'));
}

/** The two frame syncs differ in 8 bits, so a self-test with a wrong one among them is still recognised. */
export function isSelfTest(bits: string): boolean {
  return mismatches(bits.slice(BIT_SYNC.length), FRAME_SYNC_SELF_TEST) <= 2;
}

export function hasMessageLength(bitCount: number): boolean {
  return bitCount === SHORT_MESSAGE_BITS || bitCount === LONG_MESSAGE_BITS;
}

/** The format flag, which follows the sync. */
export function isFlaggedLong(bits: string): boolean {
  return bits[SYNC_BITS] === '1';
}
