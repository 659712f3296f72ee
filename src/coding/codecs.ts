import { bitsToHex, toBits, toNumber } from './bits.js';
import type { FieldValue } from './message.js';
import { computed, error, key, readOnly, row, type Codec, type Reading, type Row } from './table.js';
import { asNumber, asText, isNone, sameName } from './values.js';

/** A binary number. Without a maximum it may fill its bits. */
export function whole(minimum = 0, maximum?: number, explain: (value: number) => string = String): Codec {
  const top = (width: number): number => maximum ?? 2 ** width - 1;
  const fits = (value: number, width: number): boolean =>
    Number.isInteger(value) && value >= minimum && value <= top(width);
  return {
    read(bits) {
      const value = toNumber(bits);
      if (fits(value, bits.length)) return { value, meaning: explain(value) };
      const problem = error('range', `${value} is outside ${minimum} to ${top(bits.length)}.`);
      return { value, meaning: `${value} (out of range)`, problem };
    },
    write: (value, width) => (fits(asNumber(value), width) ? toBits(asNumber(value), width) : null),
    accepts: (width) => `${minimum} to ${top(width)}`,
  };
}

/** Bits whose meaning the standard leaves to others. */
export const DATA: Codec = {
  ...whole(),
  read: (bits) => ({ value: toNumber(bits), meaning: `0x${bitsToHex(bits)}` }),
  accepts: (width) => `a number of ${width} bits (decimal, 0x or 0b)`,
};

export type Option = [bits: string, value: FieldValue, meaning: string, ...aliases: string[]];

function readSpare(bits: string): Reading {
  return {
    value: null,
    meaning: 'Not assigned',
    problem: error('unassignedCode', `code ${bits} is not assigned.`),
  };
}

/** Named codes. Every other code is spare, and so an error. */
export function choice(...options: Option[]): Codec {
  return {
    read(bits) {
      const option = options.find(([code]) => code === bits);
      return option ? { value: option[1], meaning: option[2] } : readSpare(bits);
    },
    write: (given) =>
      options.find(([, value, , ...aliases]) =>
        [value, ...aliases].some((name) => sameName(name, given)),
      )?.[0] ?? null,
    accepts: () => options.map(([, value]) => String(value)).join(', '),
  };
}

export function flag(set = 'Yes', clear = 'No'): Codec {
  return choice(['1', true, set, 'yes', '1'], ['0', false, clear, 'no', '0']);
}

/** The key of a branch that applies to these codes. The first is the preset. */
export function selector(id: string, firstBit: number, label: string, ...options: Option[]): Row {
  const [code, preset] = options[0];
  return key(row(id, firstBit, firstBit + code.length - 1, label, choice(...options), preset));
}

/** Takes the place of a selector in the branch for the codes that are left over. */
export function unassigned(id: string, firstBit: number, lastBit: number, label: string): Row {
  return readOnly(row(id, firstBit, lastBit, label, choice()));
}

export function undefinedBits(firstBit: number, lastBit: number): Row {
  return readOnly(row(`undefined${firstBit}`, firstBit, lastBit, 'Undefined bits', DATA));
}

function constant(name: 'fixed' | 'spare', label: string, firstBit: number, pattern: string): Row {
  const read = (bits: string): Reading =>
    bits === pattern
      ? { value: bits, meaning: 'As required' }
      : {
          value: bits,
          meaning: `Must be ${pattern}`,
          problem: error(`${name}Bits`, `${bits} must be ${pattern}.`),
        };
  return computed(`${name}${firstBit}`, firstBit, firstBit + pattern.length - 1, label, () => pattern, read);
}

export function fixed(firstBit: number, pattern: string): Row {
  return constant('fixed', 'Fixed bits', firstBit, pattern);
}

export function spare(firstBit: number, lastBit: number, fill: '0' | '1' = '0'): Row {
  return constant('spare', 'Spare bits', firstBit, fill.repeat(lastBit - firstBit + 1));
}

/** Adds a code that stands for no value. */
export function orNone(codec: Codec, code: string, meaning = 'Not available'): Codec {
  return {
    read: (bits, message) => (bits === code ? { value: null, meaning } : codec.read(bits, message)),
    write: (value, width, message) => (isNone(value) ? code : codec.write(value, width, message)),
    accepts: (width) => `${codec.accepts(width)}, or none`,
  };
}

/**
 * Codes 0, 1, 2 ... for the bands that end at these limits, inclusive; the last limit may be Infinity.
 * It reads as a band's name, and writes from that or from a figure.
 */
export function bands(limits: number[], unit: string, minimum = 0): Codec {
  const named = limits.map((limit, index): [name: string, meaning: string] => {
    const below = limits[index - 1];
    if (index === 0) return [`<=${limit}`, `Up to ${limit}`];
    return limit === Infinity
      ? [`>${below}`, `Over ${below}`]
      : [`${below}-${limit}`, `Over ${below}, up to ${limit}`];
  });
  return {
    read(bits) {
      const band = named.at(toNumber(bits));
      return band ? { value: band[0], meaning: `${band[1]} ${unit}`.trim() } : readSpare(bits);
    },
    write(value, width) {
      const figure = asNumber(value);
      const index = limits.findIndex(
        (limit, band) => (figure >= minimum && figure <= limit) || named[band][0] === asText(value),
      );
      return index < 0 ? null : toBits(index, width);
    },
    accepts: () => `a figure${unit && ` in ${unit}`}, a band such as ${named[1][0]}`,
  };
}
