import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BCH_1, BCH_2, BCH_SECOND_GENERATION } from './bch.js';
import { invert } from './bits.js';
import { SEEDED } from './testing/messages.js';

const CODES = [
  { name: 'BCH(82,61)', code: BCH_1, length: 82, capacity: 3 },
  { name: 'BCH(38,26)', code: BCH_2, length: 38, capacity: 2 },
  { name: 'BCH(250,202)', code: BCH_SECOND_GENERATION, length: 250, capacity: 6 },
];

function* patterns(length: number, weight: number, from = 0): Generator<number[]> {
  yield [];
  for (let index = from; weight > 0 && index < length; index++) {
    for (const rest of patterns(length, weight - 1, index + 1)) yield [index, ...rest];
  }
}

const flip = (word: string, indices: number[]) =>
  invert(
    word,
    indices.map((index) => index + 1),
  );

describe.each(CODES)('$name', ({ code, length, capacity }) => {
  const dataBits = length - code.parityBits;
  const words = fc
    .string({ unit: fc.constantFrom('0', '1'), minLength: dataBits, maxLength: dataBits })
    .map((data) => data + code.parity(data));
  const errors = (minLength: number, maxLength: number) =>
    fc.subarray([...Array(length).keys()], { minLength, maxLength });

  test('locates any errors up to its capacity', () => {
    fc.assert(
      fc.property(words, errors(0, capacity), (word, wrong) => {
        expect(code.errors(flip(word, wrong))).toEqual(wrong);
      }),
      { ...SEEDED, numRuns: 400 },
    );
  });

  test('beyond its capacity, gives up or leads to a code word, and never calls the word clean', () => {
    fc.assert(
      fc.property(words, errors(capacity + 1, 2 * capacity), (word, wrong) => {
        const received = flip(word, wrong);
        const found = code.errors(received);
        expect(found).not.toEqual([]);
        if (found) expect(code.errors(flip(received, found))).toEqual([]);
      }),
      { ...SEEDED, numRuns: 400 },
    );
  });
});

// The codes are linear, so one code word stands for all.
test.each([
  { ...CODES[0], weight: 3, count: 1 + 82 + 3321 + 88_560 },
  { ...CODES[1], weight: 2, count: 1 + 38 + 703 },
  { ...CODES[2], weight: 1, count: 1 + 250 },
])('$name locates every pattern of up to $weight errors', ({ code, length, weight, count }) => {
  const located = [...patterns(length, weight)].filter(
    (wrong) => code.errors(flip('0'.repeat(length), wrong))?.join() === wrong.join(),
  );
  expect(located.length).toBe(count);
});
