import type { Complex } from '../../dsp/complex.js';
import { RunningSum } from '../../dsp/running-sum.js';
import { scratch } from '../../dsp/scratch.js';

const [reBuffer, imBuffer, powerBuffer] = [0, 1, 2].map(() => scratch(Float64Array));

/**
 * The capture with the carrier moved to about zero, as running sums: every later step asks only for means
 * over spans, and so never touches most samples. It is valid until the next one is made.
 */
export class Baseband {
  readonly power: RunningSum;
  /** Element n is the sum of the first n samples. */
  readonly sumsRe: Float64Array;
  readonly sumsIm: Float64Array;
  private readonly re: RunningSum;
  private readonly im: RunningSum;

  constructor(
    samples: Float32Array,
    readonly rateHz: number,
    readonly carrierHz: number,
  ) {
    const length = samples.length / 2 + 1;
    const sumsPower = powerBuffer(length);
    this.sumsRe = reBuffer(length);
    this.sumsIm = imBuffer(length);
    accumulate(samples, (-2 * Math.PI * carrierHz) / rateHz, this.sumsRe, this.sumsIm, sumsPower);
    this.re = new RunningSum(this.sumsRe, rateHz);
    this.im = new RunningSum(this.sumsIm, rateHz);
    this.power = new RunningSum(sumsPower, rateHz);
  }

  mean(fromS: number, toS: number): Complex {
    return { re: this.re.mean(fromS, toS), im: this.im.mean(fromS, toS) };
  }
}

function accumulate(
  samples: Float32Array,
  radiansPerSample: number,
  sumsRe: Float64Array,
  sumsIm: Float64Array,
  sumsPower: Float64Array,
): void {
  const stepRe = Math.cos(radiansPerSample);
  const stepIm = Math.sin(radiansPerSample);
  let turnRe = 1;
  let turnIm = 0;
  let re = 0;
  let im = 0;
  let power = 0;
  sumsRe[0] = sumsIm[0] = sumsPower[0] = 0;
  for (let n = 1; n < sumsRe.length; n++) {
    const x = samples[2 * n - 2];
    const y = samples[2 * n - 1];
    sumsRe[n] = re += x * turnRe - y * turnIm;
    sumsIm[n] = im += x * turnIm + y * turnRe;
    sumsPower[n] = power += x * x + y * y;
    const next = turnRe * stepRe - turnIm * stepIm;
    turnIm = turnRe * stepIm + turnIm * stepRe;
    turnRe = next;
  }
}
