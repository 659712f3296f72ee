import type { ObservedBurst, Setup } from '../assess/observations.js';
import { median } from '../dsp/statistics.js';
import { expectedCarriers, isOnChannel } from './channels.js';
import { type AnalyzeOptions, ASSUMED_CLOCK_ERROR_PPM } from './options.js';

export interface ClockTrust extends Pick<Setup, 'untrustedClock'> {
  /** For the report. */
  note: string;
}

const NOMINAL_RATES = { 1: 400, 2: 38_400 };
/** Errors that are plainly a crystal's. */
const CRYSTAL_ERROR_PPM = { least: 10, most: 200 };
/** An oven or an atomic standard, which has none of a TCXO's jumps. */
const LABORATORY_PPM = 0.1;
/** The steepest line over 18 bursts (14 minutes) that stays within ±1 ppm: that of a step in their middle. */
const SLOPE_PPB_PER_MIN_A_PPM = (3 * 1000) / 14;

/** How far the clock of the receiver that recorded one beacon's bursts is believed. */
export function trustInClock(
  calibrated: boolean,
  bursts: ObservedBurst[],
  channelHz: number | null,
  options: AnalyzeOptions,
): ClockTrust {
  const { referenceAccuracyPpm: declaredPpm, referenceDriftPpbPerMin: declaredDrift } = options;
  const untrusted = (ppm: number, why: string, drift: number | null = null): ClockTrust => {
    const maxDriftPpbPerMin = declaredDrift ?? drift;
    const driftNote =
      maxDriftPpbPerMin === null
        ? 'Its drift is unknown (--reference-drift).'
        : `It is taken to drift by ${Number(maxDriftPpbPerMin.toPrecision(2))} ppb/min at most.`;
    return {
      untrustedClock: { maxError: ppm / 1e6, maxDriftPpbPerMin, declared: declaredPpm !== undefined },
      note: `${why} ${driftNote} A result that this could turn either way is not measured.`,
    };
  };

  if (declaredPpm !== undefined) {
    const drift =
      declaredPpm > LABORATORY_PPM ? null : calibrated ? 0 : SLOPE_PPB_PER_MIN_A_PPM * declaredPpm;
    return untrusted(
      declaredPpm,
      `The receiver's reference is declared to be within ${declaredPpm} ppm.`,
      drift,
    );
  }
  if (!calibrated) {
    const why = `Without a power calibration, the receiver's clock is taken to be up to ${ASSUMED_CLOCK_ERROR_PPM} ppm off (--reference-accuracy).`;
    return untrusted(ASSUMED_CLOCK_ERROR_PPM, why);
  }
  const errorPpm = commonClockErrorPpm(bursts, channelHz);
  if (errorPpm !== null) {
    const why = `Carrier and modulation rate are both ${errorPpm.toFixed(0)} ppm off, as they are when the receiver's clock is (--reference-accuracy).`;
    return untrusted(Math.max(ASSUMED_CLOCK_ERROR_PPM, Math.ceil(Math.abs(errorPpm))), why);
  }
  const why =
    "The recording is calibrated or comes from an instrument, so its clock is taken to be a laboratory's.";
  return declaredDrift === undefined ? { untrustedClock: null, note: why } : untrusted(0, why);
}

/** A receiver's clock moves the carrier and the bit or chip rate by the same share. */
function commonClockErrorPpm(bursts: ObservedBurst[], channelHz: number | null): number | null {
  const { generation } = bursts[0];
  const rate = generation === 1 ? 'bitRate' : 'chipRate';
  const frequencyHz = median(bursts.flatMap(({ values }) => values.frequency ?? []));
  const ratePpm =
    1e6 * (median(bursts.flatMap(({ values }) => values[rate] ?? [])) / NOMINAL_RATES[generation] - 1);
  const noisePpm =
    (1e6 * median(bursts.flatMap(({ noise }) => noise[rate] ?? []))) / NOMINAL_RATES[generation];
  const carriersHz = expectedCarriers(generation, channelHz);
  if (isOnChannel(frequencyHz, carriersHz, -1000)) return null;
  const errorsPpm = carriersHz.map((carrierHz) => 1e6 * (frequencyHz / carrierHz - 1));
  // The beacon's own carrier may be 2.5 ppm off, and the rate must be clearly off too.
  const agreesWithRate = (ppm: number): boolean =>
    Math.abs(ppm - ratePpm) < Math.min(3 + 3 * noisePpm, Math.abs(ppm) / 2);
  return (
    errorsPpm.find(
      (ppm) =>
        Math.abs(ppm) >= CRYSTAL_ERROR_PPM.least &&
        Math.abs(ppm) <= CRYSTAL_ERROR_PPM.most &&
        agreesWithRate(ppm),
    ) ?? null
  );
}
