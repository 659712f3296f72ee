/** The power rises and falls linearly, as C/S T.001 2.3.2 assumes. Time 0 is the 90 % point of the rise. */
export class Envelope {
  /** Where the ramps begin and end. */
  readonly onsetS: number;
  readonly endS: number;
  /** Between these the power is steady. */
  readonly steadyFromS: number;
  readonly steadyUntilS: number;

  /** `durationS` lies between the 90 % points; `riseS` and `fallS` between 10 % and 90 %. */
  constructor({ durationS, riseS, fallS }: { durationS: number; riseS: number; fallS: number }) {
    this.onsetS = (-0.9 * riseS) / 0.8;
    this.steadyFromS = (0.1 * riseS) / 0.8;
    this.steadyUntilS = durationS - (0.1 * fallS) / 0.8;
    this.endS = durationS + (0.9 * fallS) / 0.8;
  }

  /** Share of the steady power. */
  at(timeS: number): number {
    const rising = (timeS - this.onsetS) / (this.steadyFromS - this.onsetS);
    const falling = (this.endS - timeS) / (this.endS - this.steadyUntilS);
    return Math.max(0, Math.min(1, rising, falling));
  }

  risesThroughS(share: number): number {
    return this.onsetS + share * (this.steadyFromS - this.onsetS);
  }

  fallsThroughS(share: number): number {
    return this.endS - share * (this.endS - this.steadyUntilS);
  }
}
