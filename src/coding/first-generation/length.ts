import { bitRange, isKnown, isUniform } from '../bits.js';
import type { Finding } from '../message.js';
import { correct, SECOND_BLOCK } from '../protection.js';
import { LONG_MESSAGE_BITS, SHORT_MESSAGE_BITS } from '../sync.js';
import { error, warning, type Problem } from '../table.js';

export interface Circumstances {
  selfTest: boolean;
  /** It may have passed through a ground station, which pads short messages and blanks a PDF-2 that it cannot correct. */
  relayed: boolean;
  protocolId: string;
  hasBch2: boolean;
}

export interface Length {
  /** What bits 113 to 144 are, if they are given. */
  tail: 'message' | 'padding' | 'blanked' | 'surplus';
  findings: Finding[];
}

function found(
  tail: Length['tail'],
  problem: Problem,
  firstBit: number,
  lastBit: number,
  clause: string,
): Length {
  return { tail, findings: [{ ...problem, firstBit, lastBit, clause: `C/S T.001 ${clause}` }] };
}

/** Holds the format flag against the number of bits. */
export function judgeLength(message: string, circumstances: Circumstances): Length {
  const flag = bitRange(message, 25, 25);
  if (flag === '1' && message.length === SHORT_MESSAGE_BITS) return judgeTruncation(message, circumstances);
  if (message.length < LONG_MESSAGE_BITS) return { tail: 'message', findings: [] };

  const filled = circumstances.relayed && isUniform(bitRange(message, 113, 144));
  if (flag === '0') {
    if (filled) return { tail: 'padding', findings: [] };
    return found(
      'surplus',
      error('formatFlag', 'The format flag says short, but the message has 144 bits.'),
      25,
      25,
      '2.2.4.3',
    );
  }
  if (!filled || !circumstances.hasBch2) return { tail: 'message', findings: [] };
  const sign = `Bits 113-144 are all ${message.endsWith('1') ? 'ones' : 'zeros'}, as ground stations leave them when they cannot correct PDF-2.`;
  // All zeros are a code word too, but a lawful one only in a user protocol: a position of 0° N, 0° E, say.
  return bitRange(message, 26, 26) === '1' && correct(message, SECOND_BLOCK).valid
    ? found('message', warning('blanked', `${sign} They are decoded, since BCH-2 fits.`), 113, 144, '3.2')
    : found(
        'blanked',
        warning('blanked', `${sign} They are not decoded, and BCH-2 is not checked.`),
        113,
        144,
        '3.2',
      );
}

function judgeTruncation(message: string, { selfTest, protocolId }: Circumstances): Length {
  const flagged = (problem: Problem, clause: string): Length => found('message', problem, 25, 25, clause);
  const mismatch = 'The format flag says long, but the message ends at bit 112.';
  if (!isKnown(bitRange(message, 16, 24))) {
    return protocolId === 'elt-dt'
      ? flagged(error('formatFlag', mismatch), '2.2.4.3')
      : flagged(
          warning(
            'formatFlag',
            `${mismatch} Only a self-test may, and without bits 16-24 that cannot be told.`,
          ),
          '4.5.4',
        );
  }
  if (!selfTest) return flagged(error('formatFlag', mismatch), '2.2.4.3');
  if (protocolId === 'elt-dt')
    return flagged(error('formatFlag', 'The self-test of an ELT(DT) must be a long message.'), '4.5.4');
  return flagged(
    { rule: 'shortSelfTest', severity: 'note', text: 'The self-test stops at bit 112, as it may.' },
    '4.5.4',
  );
}
