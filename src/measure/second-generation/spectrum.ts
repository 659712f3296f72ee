import { clamp, fromDecibels, toDecibels } from '../../dsp/statistics.js';
import { plotDecibels, thin } from '../curves.js';
import type { Bound, BurstTraces } from '../measurement.js';
import { TOO_NOISY } from '../readings.js';
import { SPECTRUM, type SpreadReadings } from './quantities.js';
import type { Received } from './receive.js';

/** C/S T.018 Figure 2-5, about the carrier. It defines `spuriousMargin`; the limit on that is the standard's. */
export const HALF_BAND_HZ = 50e3;
const SHOULDER_HZ = 40e3;
const MASK_DBC = { inner: -20, shoulder: -35, outer: -40 };
const RESOLUTION_HZ = 100;

/** Of the Gaussian filter, whose power falls to half at ±50 Hz. */
const SIGMA_HZ = RESOLUTION_HZ / Math.sqrt(8 * Math.LN2);
const NOISE_BANDWIDTH_HZ = SIGMA_HZ * Math.sqrt(2 * Math.PI);
const CELL_HZ = 10;
/** Half-sine chips have 0.07 % of their power beyond this. */
const WIDE_ENOUGH_HZ = 88e3;
const LINE_WIDTH_HZ = 300;
const MOST_STEADY_LINES = 8;
/** A spread signal's level in 100 Hz over one second scatters by 0.4 dB, so the worst of many is no more sure. */
const SPECTRUM_FLOOR_DB = 0.1;

export function maskDbc(offsetHz: number): number {
  const share = (Math.abs(offsetHz) - SHOULDER_HZ) / (HALF_BAND_HZ - SHOULDER_HZ);
  return share < 0
    ? MASK_DBC.inner
    : MASK_DBC.shoulder + Math.min(1, share) * (MASK_DBC.outer - MASK_DBC.shoulder);
}

/** Shares of the burst's mean power, at even steps from the carrier. */
interface Spectrum {
  firstHz: number;
  stepHz: number;
  shares: Float64Array;
}

/** The mean output of the filter over the burst is the burst's energy spectrum, weighted by the filter. */
function averagedSpectrum({ wideband, band, carrierHz, envelope }: Received): Spectrum {
  const cellHz = Math.max(1, Math.round(CELL_HZ / wideband.binHz)) * wideband.binHz;
  const reach = Math.ceil((4.5 * SIGMA_HZ) / cellHz);
  const firstHz = Math.round(band.lowHz / wideband.binHz) * wideband.binHz;
  const count = Math.floor((band.highHz - firstHz) / cellHz);
  const cells = new Float64Array(count + 2 * reach);
  for (let i = 0; i < cells.length; i++) {
    cells[i] = wideband.energy(firstHz + (i - reach) * cellHz, firstHz + (i - reach + 1) * cellHz);
  }
  const energy = envelope.level * (envelope.toS - envelope.fromS);
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, i) =>
    Math.exp(-0.5 * (((i - reach) * cellHz) / SIGMA_HZ) ** 2),
  );
  const shares = new Float64Array(count >> 1);
  for (let i = 0; i < shares.length; i++) {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * cells[2 * i + k];
    shares[i] = sum / energy;
  }
  return { firstHz: firstHz + cellHz / 2 - carrierHz, stepHz: 2 * cellHz, shares };
}

interface Worst {
  offsetHz: number;
  share: number;
}

function worstOf({ firstHz, stepHz, shares }: Spectrum): Worst {
  const outer = fromDecibels(MASK_DBC.outer);
  const inner = fromDecibels(MASK_DBC.inner);
  let worst = { offsetHz: 0, share: 0, excess: 0 };
  for (let i = 0; i < shares.length; i++) {
    const offsetHz = firstHz + i * stepHz;
    const away = Math.abs(offsetHz);
    const excess =
      shares[i] / (away < SHOULDER_HZ ? inner : away > HALF_BAND_HZ ? outer : fromDecibels(maskDbc(away)));
    if (excess > worst.excess) worst = { offsetHz, share: shares[i], excess };
  }
  return worst;
}

/** What a power that lasts through the whole capture adds to the spectrum. */
function shareOfSteady({ wideband, envelope }: Received, power: number): number {
  return (power * wideband.durationS) / (envelope.level * (envelope.toS - envelope.fromS));
}

/** The spectrum without the lines that would decide the margin though they are there while the beacon is off. */
function beaconSpectrum(received: Received): { spectrum: Spectrum; worst: Worst; steadyHz: number[] } {
  const { silence, carrierHz } = received;
  const spectrum = averagedSpectrum(received);
  const { firstHz, stepHz, shares } = spectrum;
  const steadyHz: number[] = [];
  for (;;) {
    const worst = worstOf(spectrum);
    const indexAt = (hz: number): number =>
      clamp(Math.round((worst.offsetHz + hz - firstHz) / stepHz), 0, shares.length - 1);
    const beside = Math.min(shares[indexAt(-LINE_WIDTH_HZ)], shares[indexAt(LINE_WIDTH_HZ)]);
    const steady = worst.share > 2 * beside ? silence.linePower(carrierHz + worst.offsetHz) : null;
    if (
      steady === null ||
      shareOfSteady(received, steady) < worst.share / 3 ||
      steadyHz.length === MOST_STEADY_LINES
    ) {
      return { spectrum, worst, steadyHz };
    }
    steadyHz.push(worst.offsetHz);
    shares.fill(beside, indexAt(-LINE_WIDTH_HZ), indexAt(LINE_WIDTH_HZ) + 1);
  }
}

function readMargin(readings: SpreadReadings, received: Received, reachHz: number): void {
  const { silence, carrierHz, dcSpike, hiddenNoise, capture } = received;
  const { worst, steadyHz } = beaconSpectrum(received);
  for (const hz of steadyHz) {
    readings.note(
      `A line ${(hz / 1e3).toFixed(1)} kHz from the carrier is there while the beacon is off, and was left out.`,
    );
  }
  const hz = carrierHz + worst.offsetHz;
  const density =
    silence.power(hz - 5e3, hz + 5e3) / 10e3 + (hiddenNoise * received.envelope.level) / capture.sampleRateHz;
  const noiseShare = shareOfSteady(received, density * NOISE_BANDWIDTH_HZ) / worst.share;
  const estimate = {
    value: maskDbc(worst.offsetHz) - toDecibels(worst.share),
    noise: Math.hypot(SPECTRUM_FLOOR_DB, 4.34 * noiseShare),
  };
  const doubts: Bound[] = [];
  if (noiseShare > 0.1) doubts.push({ truth: 'at-least', reason: TOO_NOISY });
  if (silence.windows.length === 0 && Math.abs(hz - dcSpike.offsetHz) < RESOLUTION_HZ) {
    doubts.push({
      truth: 'at-least',
      reason: 'The worst line may be the receiver’s DC spike: record 50 ms to each side of the burst.',
    });
  }
  if (reachHz < HALF_BAND_HZ) {
    doubts.push({
      truth: 'at-most',
      reason: 'The capture shows part of the mask: record at 160 kS/s or more, centred on 406.05 MHz.',
    });
  }
  const reason = doubts.map((doubt) => doubt.reason).join(' ');
  if (doubts.length === 0) readings.set('spuriousMargin', estimate);
  else if (noiseShare > 0.5 && estimate.value < 0) readings.refuse(['spuriousMargin'], reason);
  else if (doubts.some(({ truth }) => truth !== doubts[0].truth)) readings.refuse(['spuriousMargin'], reason);
  else readings.setBound('spuriousMargin', estimate, { truth: doubts[0].truth, reason });
}

function readOutOfBand(readings: SpreadReadings, received: Received, reachHz: number): void {
  const { wideband, silence, carrierHz, envelope, hiddenNoise } = received;
  const { rateHz, durationS } = wideband;
  const sides = [
    [-rateHz / 2, carrierHz - HALF_BAND_HZ],
    [carrierHz + HALF_BAND_HZ, rateHz / 2],
  ];
  const sum = (of: (lowHz: number, highHz: number) => number): number =>
    of(sides[0][0], sides[0][1]) + of(sides[1][0], sides[1][1]);
  const all = shareOfSteady(received, sum((lowHz, highHz) => wideband.energy(lowHz, highHz)) / durationS);
  const foreign = shareOfSteady(
    received,
    sum((lowHz, highHz) => silence.power(lowHz, highHz)),
  );
  const count = Math.max(1, silence.durationS * (rateHz - 2 * HALF_BAND_HZ));
  const doubt = Math.hypot(
    foreign * Math.hypot(0.02, 1.5 / Math.sqrt(count)),
    hiddenNoise,
    (0.01 * envelope.floor * all) / envelope.level,
  );
  const estimate = { value: 100 * Math.max(0, all - foreign), noise: Math.hypot(0.02, 100 * doubt) };
  const reason =
    'The capture shows too little beyond the band: record at 250 kS/s or more, centred on 406.05 MHz.';
  if (reachHz >= WIDE_ENOUGH_HZ) readings.set('outOfBandPower', estimate);
  else if (reachHz > HALF_BAND_HZ && estimate.value > 4 * estimate.noise) {
    readings.setBound('outOfBandPower', estimate, { truth: 'at-least', reason });
  } else readings.refuse(['outOfBandPower'], reason);
}

export function readSpectrum(readings: SpreadReadings, received: Received): void {
  if (!(received.envelope.level > 0)) readings.refuse(SPECTRUM, TOO_NOISY);
  readMargin(readings, received, received.reachHz);
  readOutOfBand(readings, received, received.reachHz);
}

export function spectrumTraces(received: Received): BurstTraces {
  const { firstHz, stepHz, shares } = beaconSpectrum(received).spectrum;
  const x = Array.from(shares, (_, i) => firstHz + i * stepHz);
  const [lowHz, highHz] = [x[0], x[x.length - 1]];
  const corners = [-HALF_BAND_HZ, -SHOULDER_HZ, 1 - SHOULDER_HZ, SHOULDER_HZ - 1, SHOULDER_HZ, HALF_BAND_HZ];
  const outline = [lowHz, ...corners.filter((hz) => hz > lowHz && hz < highHz), highHz];
  return {
    spectrum: thin({ x, y: Array.from(shares, plotDecibels) }),
    mask: { x: outline, y: outline.map(maskDbc) },
  };
}
