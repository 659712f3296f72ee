import type { Random } from '../random.js';
import type { Circumstances, Traits } from './traits.js';

export const PPB_PER_C = 1;
/** The compensation lags the crystal while the temperature moves. */
const PPB_PER_C_PER_HOUR = 0.02;
const WARM_UP = { ppb: 12, timeConstantS: 150 };
const MISMATCH_PULL_PPB = 15;
const DRAINED_BATTERY_PPB = -10;
const JITTER_PPB = 0.3;
/** Of an alternating error over 18 bursts, the fitted line takes up 81 / 484.5 of 18 squares. */
const ALTERNATION_LEFT = Math.sqrt(1 - 81 / 484.5 / 18);

/** A temperature-compensated crystal oscillator. */
export class Oscillator {
  private readonly settingErrorHz: number;
  private last: { timeS: number; naturalPpb: number; ppb: number } | null = null;
  private sign = 1;

  constructor(private readonly random: Random) {
    this.settingErrorHz = random.between(-300, -100);
  }

  switchOn(): void {
    this.last = null;
  }

  /** The frequency of the burst that is sent `timeS` after switching on. */
  frequencyHz(timeS: number, now: Circumstances, traits: Traits): number {
    const { channelHz, frequencyOffsetHz, meanSlope, residualVariation } = traits;
    // A fault stands in for the natural drift, so that it shows with the very value that it was given.
    const naturalPpb = frequencyOffsetHz === null ? naturalDriftPpb(timeS, now) : 0;
    const last = this.last ?? { timeS, naturalPpb, ppb: naturalPpb };
    const minutes = (timeS - last.timeS) / 60;
    const falling = !now.shocked && now.rateCPerHour < -1;
    const stepPpb =
      meanSlope === null ? naturalPpb - last.naturalPpb : (falling ? -meanSlope : meanSlope) * minutes;
    this.last = { timeS, naturalPpb, ppb: last.ppb + stepPpb };

    this.sign = -this.sign;
    const scatterPpb =
      residualVariation === null
        ? this.random.gaussian(meanSlope === null ? JITTER_PPB : JITTER_PPB / 5)
        : (this.sign * residualVariation) / ALTERNATION_LEFT;
    return (
      channelHz + (frequencyOffsetHz ?? this.settingErrorHz) + channelHz * (this.last.ppb + scatterPpb) * 1e-9
    );
  }
}

function naturalDriftPpb(timeS: number, now: Circumstances): number {
  return (
    PPB_PER_C * (now.beaconC - 22) +
    PPB_PER_C_PER_HOUR * now.rateCPerHour +
    WARM_UP.ppb * Math.exp(-timeS / WARM_UP.timeConstantS) +
    (now.load === 'vswr-3' ? MISMATCH_PULL_PPB : 0) +
    DRAINED_BATTERY_PPB * Math.min(1, now.drained)
  );
}
