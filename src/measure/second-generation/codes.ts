/** The frame and the spreading codes of C/S T.018 2.2. A symbol is one bit on I and one on Q. */

export const CHIP_RATE = 38_400;
export const CHIPS = 38_400;
export const SYMBOL_CHIPS = 256;
export const SYMBOLS = CHIPS / SYMBOL_CHIPS;
export const PREAMBLE_SYMBOLS = 25;

/** One thing for I and one for Q. */
export type Pair<T> = [T, T];
export type Rail = 0 | 1;
export const RAILS: Pair<Rail> = [0, 1];

export function eachRail<T>(make: (rail: Rail) => T): Pair<T> {
  return [make(0), make(1)];
}

/** Table 2.2, registers 22 to 0. */
const NORMAL: Pair<number> = [0b00000000000000000000001, 0b00110101100000111111100];
const SELF_TEST: Pair<number> = [0b10100101100100111110000, 0b01111001110100100101000];

/** Figure 2-2, as the signal levels of Table 2.3. */
function generate(initial: number): Int8Array {
  const levels = new Int8Array(CHIPS);
  let register = initial;
  for (let chip = 0; chip < CHIPS; chip++) {
    levels[chip] = register & 1 ? -1 : 1;
    register = (register >> 1) | (((register ^ (register >> 18)) & 1) << 22);
  }
  return levels;
}

const generated = new Map<boolean, Pair<Int8Array>>();

export function spreadingCodes(selfTest: boolean): Pair<Int8Array> {
  const codes =
    generated.get(selfTest) ?? eachRail((rail) => generate((selfTest ? SELF_TEST : NORMAL)[rail]));
  generated.set(selfTest, codes);
  return codes;
}

/** The chip index at the middle of a symbol. */
export function middleOf(symbol: number): number {
  return SYMBOL_CHIPS * (symbol + 0.5) - 0.5;
}
