import { powerOf } from '../../dsp/complex.js';
import { toDecibels } from '../../dsp/statistics.js';
import type { MeasurementMethod } from '../measurement.js';
import { readPowerTimes, strongestBefore } from '../power-edges.js';
import { CUT_AT_START, LEVELS, type Readings } from '../readings.js';
import type { Acquired } from './acquire.js';

/** Closer to the DC spike than this, leakage cannot be told from it in the silence that a capture has. */
const ON_SPIKE_HZ = 100;
/** What ends this long before the burst does not lead into it. */
const LEAD_IN_S = 0.015;

/**
 * Leakage is weak and on the carrier's frequency, or it leads into the burst and is gone once that is on.
 * Another transmitter's signal ends apart from the burst, or goes on and beats with it.
 */
function isLeakage(
  { baseband, burst, startBeat }: Acquired,
  window: { fromS: number; toS: number },
  excess: number,
): boolean {
  const onCarrier = powerOf(baseband.mean(window.fromS, window.toS)) > excess / 2;
  const leadInS = burst.fromS - LEAD_IN_S;
  const leadsIn = window.toS > leadInS || baseband.power.mean(leadInS, leadInS + 2e-3) > excess / 4;
  return leadsIn ? onCarrier || excess > 3 * startBeat : onCarrier && excess < 0.01 * burst.level;
}

function readPreBurst(
  readings: Readings,
  acquired: Acquired,
  method: MeasurementMethod,
  scaleDbm: number,
): void {
  const { baseband, burst, dcSpike, edges } = acquired;
  const strongest = strongestBefore(baseband.power, edges.rise, method);
  if (strongest === null) {
    readings.refuse(['preBurstPower'], CUT_AT_START);
    return;
  }
  const atMost = (power: number, reason: string): void =>
    readings.setBound(
      'preBurstPower',
      { value: scaleDbm + toDecibels(power), noise: 0.3 },
      { truth: 'at-most', reason },
    );

  // The envelope's ripple also holds the dips that a modulator makes at each edge; the carrier's spectrum does not.
  const floor = Math.min(burst.noise, 1.5 * acquired.whiteNoise);
  const excess = strongest.power - floor;
  if (excess > floor && isLeakage(acquired, strongest, excess)) {
    const scatter = Math.sqrt((2 * excess * floor + floor ** 2) / (method.preBurstWindowS * baseband.rateHz));
    // The highest of many windows is high by their noise, too.
    const value = scaleDbm + toDecibels(excess - Math.min(excess / 2, 1.5 * scatter));
    // On the foot of a slow rise, the level also depends on just where the 10 % point lies.
    const doubtS = 2 * (edges.rise?.ten?.noise ?? 0);
    const later = baseband.power.mean(strongest.fromS + doubtS, strongest.toS + doubtS) - strongest.power;
    const noise = Math.hypot(0.05, toDecibels(1 + Math.hypot(scatter, Math.max(0, later)) / excess));
    readings.set('preBurstPower', { value, noise });
  } else if (dcSpike.power && Math.abs(baseband.carrierHz - dcSpike.offsetHz) < ON_SPIKE_HZ) {
    const reason = 'The beacon lies on the receiver’s DC spike: tune the receiver 10 kHz away from it.';
    atMost(strongest.power + dcSpike.power, reason);
  } else {
    // A converter's steps can hide in silence the noise that they show in the burst.
    const reason = 'Noise or another signal hides the level before the burst: use less attenuation.';
    atMost(Math.max(strongest.power, floor), reason);
  }
}

/** The steady level, the level before the burst, the rise time and the duration. */
export function readPower(readings: Readings, acquired: Acquired, method: MeasurementMethod): void {
  const { capture, burst, band, envelope, edges } = acquired;
  readPowerTimes(readings, envelope, edges, 1 / capture.sampleRateHz);
  if (capture.fullScaleDbm === null) {
    readings.refuse(LEVELS, 'The capture has no power calibration: give it with --full-scale-dbm.');
    return;
  }
  if (band.lowHz > 0 || band.highHz < 0) {
    readings.refuse(
      LEVELS,
      'The beacon lies outside the flat part of the capture’s band: tune the receiver to it.',
    );
    return;
  }
  const ratio = burst.noise / burst.level;
  const count = (burst.toS - burst.fromS) * capture.sampleRateHz;
  const scatter = 1.3 * Math.sqrt((2 * ratio + 4 * ratio ** 2 + 4 * ratio ** 3 + ratio ** 4) / count);
  const value = capture.fullScaleDbm + toDecibels(burst.level);
  readings.set('power', { value, noise: Math.hypot(0.002, 4.34 * scatter) });
  readPreBurst(readings, acquired, method, capture.fullScaleDbm);
}
