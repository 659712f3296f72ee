import type { IqCapture } from '../../captures/capture.js';
import { median, quantile, toDecibels } from '../../dsp/statistics.js';
import { type Envelope, type PowerEdges, findPowerEdges } from '../power-edges.js';
import { hasZeroFill, isClipped, removeDcSpike } from '../receiver-flaws.js';
import { Baseband } from './baseband.js';
import { looksSquare, removeImage } from './carrier-flaws.js';
import { findCarrier } from './carrier.js';
import { type Located, locateBurst } from './locate.js';

import { cancelSpur } from './spur-canceller.js';

/** A burst that has been found, and freed of what the receiver added. It is valid until the next one. */
export interface Acquired {
  capture: IqCapture;
  /** With the beacon's spurs, for the mask. */
  emission: Float32Array;
  /** Without them, for everything else. */
  baseband: Baseband;
  burst: Located;
  envelope: Envelope;
  edges: PowerEdges;
  /** Standard deviation of the phase of one sample, were the noise as dense everywhere as it is in the band. */
  sampleNoiseRad: number;
  whiteNoise: number;
  /** The power that beats with the burst's first 20 ms. */
  startBeat: number;
  /** From the capture's centre, with the power that was taken out; null if no silence showed it. */
  dcSpike: { offsetHz: number; power: number | null };
  /** The usable band, from the carrier. */
  band: { lowHz: number; highHz: number };
  clipped: boolean;
  /** The envelope ripples with an image that is too close to the carrier to be taken out. */
  onImage: boolean;
  zeroFilled: boolean;
  overlapped: boolean;
  notes: string[];
}

const LEAST_RATE_HZ = 8000;
/** An image below -60 dBc moves nothing. */
const LEAST_IMAGE = 1e-6;
/** Nearer to the centre, the carrier and its image are one line. */
const NEAREST_IMAGE_HZ = 40;
/** An image of -40 dBc moves the phase by up to 0.01 rad. */
const LEAST_IMAGE_RIPPLE = 1e-4;

/** Another transmitter beats with part of the burst only, or goes on beside it. The beacon's spurs do neither. */
function isOverlapped(burst: Located, { power }: Baseband, whiteNoise: number): boolean {
  const { beats, level, fromS, toS } = burst;
  const usual = quantile(beats, 0.1);
  // As far as noise alone moves the beat of a window.
  const scatter = (200 * whiteNoise) / Math.sqrt(power.rateHz);
  if (beats.filter((beat) => beat > 1.6 * usual + scatter + 0.03 * level).length >= 3) return true;
  const least = Math.max(0.01 * level, 5 * whiteNoise);
  const goesOn = (beside: number, beat: number): boolean =>
    beside > least && beat > 0.3 * Math.min(beside, level);
  return (
    goesOn(power.mean(fromS - 0.025, fromS - 0.01), beats[0]) ||
    goesOn(power.mean(toS + 0.01, toS + 0.025), beats[beats.length - 1])
  );
}

function dbc(share: number): string {
  return `${toDecibels(share).toFixed(0)} dBc`;
}

/** Null if the capture holds no burst that starts with a carrier. */
export function acquire(capture: IqCapture): Acquired | null {
  const rateHz = capture.sampleRateHz;
  const rough = rateHz >= LEAST_RATE_HZ ? locateBurst(capture.samples, rateHz) : null;
  if (rough === null) return null;
  const notes: string[] = [];
  const relocate = (samples: Float32Array): Located => locateBurst(samples, rateHz) ?? rough;

  const spikeHz = capture.dcSpikeHz === undefined ? 0 : capture.dcSpikeHz - (capture.centerFrequencyHz ?? 0);
  const spikeInBand = Math.abs(spikeHz) < rateHz / 2;
  const spike = spikeInBand ? removeDcSpike(capture.samples, rateHz, spikeHz, rough) : null;
  let emission = spike?.samples ?? capture.samples;
  let burst = emission === capture.samples ? rough : relocate(emission);
  if (spike?.power) notes.push(`The receiver’s DC spike (${dbc(spike.power / burst.level)}) was taken out.`);

  let carrier = findCarrier(emission, rateHz, burst);
  if (carrier === null) return null;
  const mirrorHz = 2 * spikeHz - carrier.offsetHz;
  const mirrored = Math.abs(carrier.offsetHz - spikeHz) > NEAREST_IMAGE_HZ && Math.abs(mirrorHz) < rateHz / 2;
  // Noise alone makes no line as strong as the noise in 1 kHz.
  const leastImage = Math.max(LEAST_IMAGE, (1000 * carrier.whiteNoise) / rateHz / burst.level);
  const image =
    mirrored && carrier.shareAt(mirrorHz) > leastImage
      ? removeImage(emission, rateHz, { centreHz: spikeHz, carrierHz: carrier.offsetHz }, burst)
      : null;
  if (image) {
    emission = image.samples;
    burst = relocate(emission);
    carrier = findCarrier(emission, rateHz, burst) ?? carrier;
    notes.push(`The receiver’s I/Q image (${dbc(image.share)}) was taken out.`);
  }

  const { offsetHz: carrierHz, spursHz, whiteNoise } = carrier;
  const withSpurs = burst;
  const clean = spursHz.reduce(
    (rest, spurHz) => cancelSpur(rest, rateHz, withSpurs, { spurHz, carrierHz }),
    emission,
  );
  if (clean !== emission) burst = relocate(clean);
  const baseband = new Baseband(clean, rateHz, carrierHz);
  const { fromS, toS, level, noise } = burst;
  const ripple = Math.sqrt(2 * level * noise + noise ** 2) / level;
  const envelope = { power: baseband.power, fromS, toS, level, floor: noise, ripple };
  const halfBandHz = Math.min(rateHz, capture.usableBandwidthHz ?? 0.8 * rateHz) / 2;
  return {
    capture,
    emission,
    baseband,
    burst,
    envelope,
    edges: findPowerEdges(envelope),
    sampleNoiseRad: Math.sqrt(Math.max(noise, whiteNoise) / level / 2),
    whiteNoise,
    startBeat: withSpurs.beats[0],
    dcSpike: { offsetHz: spikeHz, power: spikeInBand ? (spike?.power ?? null) : 0 },
    band: { lowHz: -halfBandHz - carrierHz, highHz: halfBandHz - carrierHz },
    clipped:
      isClipped(capture, rough) ||
      (capture.clippedFraction === undefined && looksSquare(capture, rough, carrierHz)),
    onImage:
      Math.abs(carrierHz - spikeHz) <= NEAREST_IMAGE_HZ &&
      median(burst.beats) > 1.5 * whiteNoise + LEAST_IMAGE_RIPPLE * level,
    zeroFilled: hasZeroFill(capture, rough),
    overlapped: isOverlapped(withSpurs, baseband, whiteNoise),
    notes,
  };
}
