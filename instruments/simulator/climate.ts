import { Random } from './random.js';

export const ROOM_C = 22;
const FASTEST_C_PER_HOUR = 180;
/** Time constant with which the inside of the beacon follows the air. */
const BEACON_LAG_S = 480;
const SENSOR_NOISE_C = 0.03;

/** The air in the chamber, and the beacon's temperature behind it. */
export class Climate {
  airC = ROOM_C;
  beaconC = ROOM_C;
  setPointC = ROOM_C;
  private rateCPerS = FASTEST_C_PER_HOUR / 3600;
  private timeS = 0;
  private readonly random: Random;

  constructor(seed: number) {
    this.random = new Random(seed, 'climate');
  }

  get beaconRateCPerHour(): number {
    return ((this.airC - this.beaconC) / BEACON_LAG_S) * 3600;
  }

  /** What the chamber's own sensor shows. */
  readC(): number {
    return this.airC + this.random.within(SENSOR_NOISE_C);
  }

  setTo(celsius: number, rateCPerHour: number | null = null): void {
    this.setPointC = celsius;
    this.rateCPerS = Math.min(rateCPerHour || Infinity, FASTEST_C_PER_HOUR) / 3600;
  }

  jumpTo(celsius: number): void {
    this.setTo(celsius);
    this.airC = celsius;
  }

  advanceTo(timeS: number): void {
    const elapsedS = timeS - this.timeS;
    const rampS = Math.min(elapsedS, Math.abs(this.setPointC - this.airC) / this.rateCPerS);
    this.follow(Math.sign(this.setPointC - this.airC) * this.rateCPerS, rampS);
    this.follow(0, elapsedS - rampS);
    this.timeS = timeS;
  }

  /** The exact response of a first-order lag to a ramp. */
  private follow(rateCPerS: number, durationS: number): void {
    const settledLagC = rateCPerS * BEACON_LAG_S;
    const transientC = (this.airC - this.beaconC - settledLagC) * Math.exp(-durationS / BEACON_LAG_S);
    this.airC += rateCPerS * durationS;
    this.beaconC = this.airC - settledLagC - transientC;
  }
}
