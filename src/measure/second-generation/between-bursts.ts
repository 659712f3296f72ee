import { toDecibels } from '../../dsp/statistics.js';
import type { Bound } from '../measurement.js';
import { UNCALIBRATED } from './power.js';
import type { SpreadReadings } from './quantities.js';
import type { Received } from './receive.js';
import { Silence } from './silence.js';
import { silencesAround } from './span.js';
import { HALF_BAND_HZ } from './spectrum.js';

/** C/S T.018 2.4.1. */
const GUARD_S = 0.025;
/** Leakage lies on the carrier; if it is spread, 1 ms of it shows its middle no better than this. */
const ON_CARRIER_HZ = 8e3;
/** Closer to the DC spike than this, leakage cannot be told from it in the silence that a capture has. */
const ON_SPIKE_HZ = 20;
/** The highest of many windows of noise stays below this many times their mean. */
const NOISE_REACH = 2;
/** The capture may lack this much of the band, as when the carrier is off its centre. */
const SLACK_HZ = 2e3;

/** The highest mean over 1 ms in the beacon's band, 25 ms or more from the burst. */
export function readInterBurstPower(readings: SpreadReadings, received: Received): void {
  const { capture, samples, span, edges, wideband, carrierHz, band, dcSpike } = received;
  const { fullScaleDbm, sampleRateHz } = capture;
  const burst = { fromS: edges?.rise?.ten?.value ?? span.fromS, toS: edges?.fall?.ten?.value ?? span.toS };
  const spans = silencesAround(burst, wideband.durationS, GUARD_S);
  const silence = new Silence(samples, sampleRateHz, spans);
  if (fullScaleDbm === null || silence.windows.length === 0) {
    const reason =
      'The capture holds nothing from 25 ms before the burst or 25 ms after it: record 50 ms to each side.';
    readings.refuse(['interBurstPower'], fullScaleDbm === null ? UNCALIBRATED : reason);
    return;
  }
  if (spans.length === 1) readings.note('The level between bursts was seen on one side of the burst only.');

  const [lowHz, highHz] = [carrierHz - HALF_BAND_HZ, carrierHz + HALF_BAND_HZ];
  const powers = silence.powers(lowHz, highHz);
  const highest = Math.max(...powers);
  const noise = silence.noiseDensity(band.lowHz, band.highHz) * Math.min(highHz - lowHz, sampleRateHz);
  const awayHz = silence.middleHz(powers.indexOf(highest), lowHz, highHz) - carrierHz;
  const whole = band.lowHz < lowHz + SLACK_HZ && band.highHz > highHz - SLACK_HZ;
  const dbm = (power: number): number => fullScaleDbm + toDecibels(power);
  const bound = (power: number, truth: Bound['truth'], reason: string): void =>
    readings.setBound('interBurstPower', { value: dbm(power), noise: 0.3 }, { truth, reason });
  const narrow =
    'The capture does not cover 406.0 to 406.1 MHz: record at 160 kS/s or more, centred on 406.05 MHz.';

  if (highest > (1 + NOISE_REACH) * noise && highest > 0 && Math.abs(awayHz) < ON_CARRIER_HZ) {
    const excess = highest - noise;
    const scatter = Math.sqrt((2 * excess * noise + noise ** 2) / 100);
    // The highest of many windows is high by their noise, too.
    const leak = excess - 2 * scatter;
    if (whole)
      readings.set('interBurstPower', { value: dbm(leak), noise: Math.hypot(0.1, (4.34 * scatter) / leak) });
    else bound(leak, 'at-least', narrow);
  } else if (!whole) readings.refuse(['interBurstPower'], narrow);
  else if (dcSpike.power > 0 && Math.abs(carrierHz - dcSpike.offsetHz) < ON_SPIKE_HZ) {
    bound(
      highest + dcSpike.power,
      'at-most',
      'The beacon lies on the receiver’s DC spike: tune the receiver 10 kHz away from it.',
    );
  } else if (highest > (1 + NOISE_REACH) * noise) {
    const reason = `Between bursts there is a signal ${(awayHz / 1e3).toFixed(0)} kHz from the carrier, which may not be the beacon’s: see whether it goes when the beacon is off.`;
    bound(highest, 'at-most', reason);
  } else {
    // A converter's steps can hide in silence the noise that they show in the burst.
    const hidden =
      highest > 0 ? highest : received.envelope.level * Math.max(1e-12, received.envelope.ripple ** 2);
    bound(hidden, 'at-most', 'Noise hides the level between bursts: use less attenuation.');
  }
}
