import { InputError } from '../errors.js';
import { hexToBits, remainder, toNumber } from './bits.js';
import { digitsOf } from './pasted.js';

/** The five characters that guard a 15 Hex ID on a registration form: C/S G.005 Annex E. */
export function registrationChecksum(hexId: string): string {
  const digits = digitsOf(hexId);
  if (digits.length !== 15) {
    throw new InputError(
      `The registration checksum is defined for a 15 Hex ID, and this has ${digits.length} digits. To get a message's ID, decode it.`,
    );
  }
  let sum = 0;
  let modifier = 3803;
  for (const digit of digits.slice(0, 14)) {
    sum = (sum * modifier + digit.charCodeAt(0)) % 538_471;
    modifier = (3911 * modifier) % 3847;
  }
  const checksum = (sum * modifier + digits.charCodeAt(14)) % 2 ** 20;
  return checksum.toString(16).toUpperCase().padStart(5, '0');
}

/** x^16 + x^15 + x^2 + 1 */
const CRC_16 = '11000000000000101';

/** The minute past each hour at which an RLS beacon listens: C/S T.001 B3, C/S T.018 Appendix F. */
export function moffset(hexId: string): number {
  return toNumber(remainder(hexToBits(hexId.slice(0, 15)), CRC_16)) % 60;
}
