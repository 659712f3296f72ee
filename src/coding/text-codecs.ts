import { BAUDOT_ALL, BAUDOT_SHORT_LETTERS, type Alphabet } from './baudot.js';
import { bitsToHex, hexToBits } from './bits.js';
import { error, warning, type Codec, type Problem } from './table.js';
import { asText } from './values.js';

type Justification = 'left' | 'right';

export function places(count: number, alphabet: Alphabet): Alphabet[] {
  return Array<Alphabet>(count).fill(alphabet);
}

/** An illegal code reads as a question mark. */
function spell(bits: string, alphabets: Alphabet[]): { text: string; illegal: string[] } {
  let text = '';
  let start = 0;
  const illegal: string[] = [];
  for (const alphabet of alphabets) {
    const [anyCode] = alphabet.values();
    const code = bits.slice(start, (start += anyCode.length));
    const character = [...alphabet].find((entry) => entry[1] === code)?.[0];
    text += character ?? '?';
    if (!character) illegal.push(`character ${text.length} (${code})`);
  }
  return { text, illegal };
}

function spacingProblem(text: string, justification: Justification): Problem | undefined {
  if (text.trim() === '') return error('blank', 'it holds only spaces.');
  if (justification === 'left' ? text.startsWith(' ') : text.endsWith(' ')) {
    return error('justification', `"${text}" must be ${justification}-justified.`);
  }
  return text.trim().includes(' ')
    ? warning('innerSpace', `"${text.trim()}" has a space inside.`)
    : undefined;
}

/** One alphabet a place. Shorter text is padded with spaces, where the alphabet has one. */
export function characters(
  alphabets: Alphabet[],
  accepts: string,
  justification: Justification = 'right',
): Codec {
  return {
    read(bits) {
      const { text, illegal } = spell(bits, alphabets);
      const problem =
        illegal.length > 0
          ? error('illegalCharacter', `illegal code for ${illegal.join(', ')}.`)
          : spacingProblem(text, justification);
      return { value: text.trim(), meaning: text.trim() || 'Blank', problem };
    },
    write(value) {
      const text = typeof value === 'boolean' ? '' : asText(value).toUpperCase();
      if (text === '' || text.length > alphabets.length) return null;
      const padded =
        justification === 'left' ? text.padEnd(alphabets.length) : text.padStart(alphabets.length);
      const codes = alphabets.map((alphabet, place) => alphabet.get(padded[place]));
      return codes.includes(undefined) ? null : codes.join('');
    },
    accepts: () => accepts,
  };
}

export function baudotText(length: number, justification: Justification): Codec {
  return characters(
    places(length, BAUDOT_ALL),
    `up to ${length} characters of A-Z, 0-9, - and /`,
    justification,
  );
}

export const OPERATOR_DESIGNATOR = characters(places(3, BAUDOT_SHORT_LETTERS), '3 letters');

export const AIRCRAFT_ADDRESS: Codec = {
  read: (bits) => ({ value: bitsToHex(bits), meaning: `${bitsToHex(bits)} (hex)` }),
  write(value) {
    // A file's 004567 arrives as the number 4567.
    const digits =
      typeof value === 'number' ? String(value).padStart(6, '0') : asText(value).replace(/^0x/i, '');
    return /^[\da-f]{6}$/i.test(digits) ? hexToBits(digits) : null;
  },
  accepts: () => '6 hex digits',
};
