/**
 * The mean over any span of a sampled signal, in constant time. Spans are in seconds and need not fall on
 * samples: sample n stands for the time from n - ½ to n + ½.
 */
export class RunningSum {
  /** @param sums element n is the sum of the first n samples. */
  constructor(
    private readonly sums: Float64Array,
    readonly rateHz: number,
  ) {}

  static of(values: ArrayLike<number>, rateHz: number): RunningSum {
    const sums = new Float64Array(values.length + 1);
    for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
    return new RunningSum(sums, rateHz);
  }

  /** The time of the last sample. */
  get endS(): number {
    return (this.sums.length - 2) / this.rateHz;
  }

  /** A span that passes either end is cut there; one that lies wholly outside gives 0. */
  mean(fromS: number, toS: number): number {
    const from = this.position(fromS);
    const to = this.position(toS);
    return to > from ? (this.sumTo(to) - this.sumTo(from)) / (to - from) : 0;
  }

  private position(timeS: number): number {
    const position = timeS * this.rateHz + 0.5;
    const end = this.sums.length - 1.000001;
    return position > 0 ? (position < end ? position : end) : 0;
  }

  private sumTo(position: number): number {
    const whole = position | 0;
    return this.sums[whole] + (position - whole) * (this.sums[whole + 1] - this.sums[whole]);
  }
}
