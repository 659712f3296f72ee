/** Arithmetic in GF(2^m) by tables of logarithms. Addition is exclusive or. */
export class GaloisField {
  private readonly powers: number[] = [];
  private readonly logarithms: number[] = [];

  constructor(primitivePolynomial: number) {
    const size = 1 << (31 - Math.clz32(primitivePolynomial));
    for (let exponent = 0, element = 1; exponent < size - 1; exponent++) {
      this.powers[exponent] = element;
      this.logarithms[element] = exponent;
      element <<= 1;
      if (element & size) element ^= primitivePolynomial;
    }
  }

  /** The primitive element raised to any whole power. */
  alpha(exponent: number): number {
    const order = this.powers.length;
    return this.powers[((exponent % order) + order) % order];
  }

  multiply(a: number, b: number): number {
    return a && b && this.alpha(this.logarithms[a] + this.logarithms[b]);
  }

  divide(a: number, b: number): number {
    return a && this.alpha(this.logarithms[a] - this.logarithms[b]);
  }

  /** Coefficients come highest power first. */
  evaluate(coefficients: number[], x: number): number {
    return coefficients.reduce((sum, coefficient) => this.multiply(sum, x) ^ coefficient, 0);
  }
}
