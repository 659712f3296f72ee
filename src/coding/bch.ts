import { remainder } from './bits.js';
import { GaloisField } from './galois-field.js';

/** A shortened binary BCH code: data bits, then parity bits. */
export class BchCode {
  readonly parityBits: number;
  private readonly field: GaloisField;

  constructor(
    private readonly generator: string,
    primitivePolynomial: number,
    /** How many wrong bits it corrects. */
    readonly capacity: number,
  ) {
    this.parityBits = generator.length - 1;
    this.field = new GaloisField(primitivePolynomial);
  }

  parity(data: string): string {
    return remainder(data, this.generator);
  }

  /** The wrong bits' indices from 0: none for a code word, null if there are too many to locate. */
  errors(word: string): number[] | null {
    const received = word.slice(-this.parityBits);
    const expected = this.parity(word.slice(0, -this.parityBits));
    if (received === expected) return [];
    const { field } = this;
    // At the generator's roots, the word and its much shorter remainder have the same values.
    const bits = [...expected].map((bit, index) => Number(bit !== received[index]));
    const syndromes = Array.from({ length: 2 * this.capacity }, (_, index) =>
      field.evaluate(bits, field.alpha(index + 1)),
    );
    const locator = this.errorLocator(syndromes);
    const count = locator.length - 1;
    if (count > this.capacity) return null;
    // Read highest power first, the locator's roots are the error locations themselves.
    const wrong = [...Array(word.length).keys()].filter(
      (index) => field.evaluate(locator, field.alpha(word.length - 1 - index)) === 0,
    );
    // A root among the bits that shortening left out means that the word is beyond repair.
    return wrong.length === count ? wrong : null;
  }

  /** Berlekamp-Massey. Coefficients come lowest power first. */
  private errorLocator(syndromes: number[]): number[] {
    const { field } = this;
    let locator = [1];
    let previous = [1];
    let errors = 0;
    for (const step of syndromes.keys()) {
      previous = [0, ...previous];
      let discrepancy = 0;
      for (let power = 0; power <= errors; power++) {
        discrepancy ^= field.multiply(locator[power] ?? 0, syndromes[step - power]);
      }
      if (discrepancy === 0) continue;
      const next = Array.from(
        { length: Math.max(locator.length, previous.length) },
        (_, power) => (locator[power] ?? 0) ^ field.multiply(discrepancy, previous[power] ?? 0),
      );
      if (2 * errors <= step) {
        previous = locator.map((coefficient) => field.divide(coefficient, discrepancy));
        errors = step + 1 - errors;
      }
      locator = next;
    }
    return locator.slice(0, errors + 1);
  }
}

/** C/S T.001 B1: BCH(82,61) over bits 25 to 106. */
export const BCH_1 = new BchCode('1001101101100111100011', 0b10001001, 3);
/** C/S T.001 B2: BCH(38,26) over bits 107 to 144. */
export const BCH_2 = new BchCode('1010100111001', 0b1000011, 2);
/** C/S T.018 B.1: BCH(250,202) over the whole message. */
export const BCH_SECOND_GENERATION = new BchCode(
  '1110001111110101110000101110111110011110010010111',
  0b100011101,
  6,
);
