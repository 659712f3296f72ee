/** The modified Baudot code: C/S T.001 Table A3, C/S T.018 Table 3.2. */
// prettier-ignore
const BAUDOT: Record<string, string> = {
  A: '111000', B: '110011', C: '101110', D: '110010', E: '110000', F: '110110', G: '101011',
  H: '100101', I: '101100', J: '111010', K: '111110', L: '101001', M: '100111', N: '100110',
  O: '100011', P: '101101', Q: '111101', R: '101010', S: '110100', T: '100001', U: '111100',
  V: '101111', W: '111001', X: '110111', Y: '110101', Z: '110001',
  ' ': '100100', '-': '011000', '/': '010111',
  0: '001101', 1: '011101', 2: '011001', 3: '010000', 4: '001010',
  5: '000001', 6: '010101', 7: '011100', 8: '001100', 9: '000011',
};

/** The characters that one place of a text field can hold, and their codes. */
export type Alphabet = Map<string, string>;

function subset(characters: RegExp, droppedBits = 0): Alphabet {
  const entries = Object.entries(BAUDOT).filter(([character]) => characters.test(character));
  return new Map(entries.map(([character, code]) => [character, code.slice(droppedBits)]));
}

export const BAUDOT_ALL = subset(/./);
export const BAUDOT_DIGITS = subset(/\d/);
export const BAUDOT_LETTERS = subset(/[A-Z]/);
export const BAUDOT_ALPHANUMERIC = subset(/[A-Z\d]/);
/** Every letter's code starts with 1, which the five-bit form leaves out. */
export const BAUDOT_SHORT_LETTERS = subset(/[A-Z]/, 1);
/** Binary-coded decimal, with 1010 for a space (C/S T.001 A2.3). */
export const BCD: Alphabet = new Map(
  [...'0123456789 '].map((character, code) => [character, code.toString(2).padStart(4, '0')]),
);
