import { BCH_SECOND_GENERATION } from '../bch.js';
import { bitRange, bitsToHex, isKnown, overwrite, toNumber, UNKNOWN_BIT } from '../bits.js';
import { moffset } from '../checksums.js';
import { countryName } from '../countries.js';
import type { Finding, Message } from '../message.js';
import { correct, SECOND_GENERATION_BLOCK } from '../protection.js';
import { readPosition } from '../read-position.js';
import { readTable, valueOf } from '../read-table.js';
import { SECOND_GENERATION_BITS } from '../sync.js';
import { SECOND_GENERATION } from './main-field.js';
import { isTest } from './vessel-ids.js';

const POSITION_CLAUSES = { defaults: 'C/S T.018 C.3', selfTest: 'C/S T.018 4.5.4.1' };

/** The 23 Hex ID: fixed bits, and ranges of the message's bits (C/S T.018 Table 3.11). */
const HEX_ID_PARTS: (string | [firstBit: number, lastBit: number])[] = [
  '1',
  [31, 40],
  '101',
  [1, 30],
  [43, 43],
  [91, 137],
];

/** `given` starts at bit 1: 250 bits, the 202 without BCH, or those that a Hex ID holds. */
export function decodeSecondGeneration(given: string, selfTest: boolean): Message {
  const { bits, valid, correctedBits, findings } = correct(
    given.padEnd(SECOND_GENERATION_BITS, UNKNOWN_BIT),
    SECOND_GENERATION_BLOCK,
  );
  const read = readTable(SECOND_GENERATION.table, bits, correctedBits);
  const located = readPosition(read, selfTest, POSITION_CLAUSES);
  const idBits = HEX_ID_PARTS.map((part) => (typeof part === 'string' ? part : bitRange(bits, ...part)));
  const hexId = bitsToHex(idBits.join('').replaceAll(UNKNOWN_BIT, ''));
  const countryCode = toNumber(bitRange(bits, 31, 40));
  return {
    generation: 2,
    hex: hexOf(given, selfTest),
    hexId,
    selfTest,
    countryCode,
    country: countryName(countryCode),
    protocol: SECOND_GENERATION.name,
    protocolId: SECOND_GENERATION.id,
    testProtocol: isTest(bits),
    cancellation: valueOf(read.fields, 'rotatingField') === 15,
    position: located.position,
    // A Hex ID does not tell whether the beacon has the service.
    ...(valueOf(read.fields, 'rls') !== false && { moffset: moffset(hexId) }),
    checks: { bitSync: null, frameSync: null, bch1: null, bch2: null, bch: valid },
    correctedBits,
    fields: read.fields,
    findings: [...findings, ...read.findings, ...located.findings],
  };
}

/** Two bits lead the 250 to fill 63 digits, and the first marks a self-test. A BCH code that was left off is computed. */
function hexOf(given: string, selfTest: boolean): string {
  if (!isKnown(given)) return '';
  const parity = given.length < SECOND_GENERATION_BITS ? BCH_SECOND_GENERATION.parity(given) : '';
  return bitsToHex(`${selfTest ? 1 : 0}0${given}${parity}`);
}

/** The 92 bits of a 23 Hex ID, or its first 60. */
export function decodeSecondGenerationId(id: string): Message {
  let message = UNKNOWN_BIT.repeat(SECOND_GENERATION_BITS);
  let start = 0;
  for (const part of HEX_ID_PARTS) {
    const width = typeof part === 'string' ? part.length : part[1] - part[0] + 1;
    if (typeof part !== 'string') message = overwrite(message, part[0], id.slice(start, start + width));
    start += width;
  }
  return decodeSecondGeneration(message, false);
}

const PADDED_AT_THE_END: Finding = {
  rule: 'padding',
  severity: 'warning',
  firstBit: 1,
  lastBit: 202,
  clause: 'C/S T.018 B.1',
  text: 'Read with its two filler bits at the end. Ground stations put them first, and read that way it breaks the coding rules.',
};

/** 204 or 252 bits. Appendix B prints a message both ways: with the two filler bits first, and last. */
export function decodeGroundSegmentForm(bits: string): Message {
  const breaksRules = ({ findings }: Message): boolean =>
    findings.some(({ severity }) => severity === 'error');
  const usual = decodeSecondGeneration(bits.slice(2), bits.startsWith('1'));
  if (!breaksRules(usual) || !bits.endsWith('00')) return usual;
  const shifted = decodeSecondGeneration(bits.slice(0, -2), false);
  return breaksRules(shifted) ? usual : { ...shifted, findings: [PADDED_AT_THE_END, ...shifted.findings] };
}
