import type { IqCapture } from '../../captures/capture.js';
import { mean, quantile, strongestRun } from '../../dsp/statistics.js';
import { hasZeroFill, isClipped, removeDcSpike } from '../receiver-flaws.js';
import type { Envelope, PowerEdges } from '../power-edges.js';
import { type Foothold, acquire } from './acquire.js';
import { Baseband } from './baseband.js';
import { NOMINAL_HZ } from './carrier.js';
import { type RailChips, readChips } from './chips.js';
import { findChipLines } from './code-search.js';
import { CHIP_RATE, type Pair } from './codes.js';
import { envelopeOf } from './envelope.js';
import { edgesOf } from './power.js';
import { Silence } from './silence.js';
import { SETTLING_S, type Span, blockPowers, findSpan, silencesAround } from './span.js';
import { type Track, track } from './track.js';
import { Wideband } from './wideband.js';

/** The chips of a burst whose code was found. */
export interface Despreading {
  foothold: Foothold;
  track: Track;
  chips: Pair<RailChips>;
}

/** A burst that has been found. Frequencies are from the capture's centre. It is valid until the next one. */
export interface Received {
  /** Cut down to the burst's surroundings, if it was long. */
  capture: IqCapture;
  /** Without the receiver's DC spike, as is `wideband`. */
  samples: Float32Array;
  wideband: Wideband;
  /** Null if the chips follow none of the codes. */
  despreading: Despreading | null;
  carrierHz: number;
  /** The flat part of the capture's band, and how far it goes to both sides of the carrier. */
  band: { lowHz: number; highHz: number };
  reachHz: number;
  span: Span;
  envelope: Envelope;
  edges: PowerEdges | null;
  silence: Silence;
  /** The noise power after the chip filter; null if there is no silence. */
  filteredNoise: number | null;
  /** Without silence, the share of the envelope's level that may be noise. Otherwise 0. */
  hiddenNoise: number;
  dcSpike: { offsetHz: number; power: number };
  clipped: boolean;
  zeroFilled: boolean;
}

const LEAST_RATE_HZ = 2 * CHIP_RATE;
const SHORTEST_BURST_S = 0.1;
/** In a shorter piece of a burst the right code may go unseen, so that its absence shows nothing. */
const SHORTEST_UNCODED_S = 0.7;
const LONGEST_CAPTURE_S = 2.5;
const LEAD_S = 0.5;
/** The code is found with the filter this far off the carrier. */
const SAME_PLACE_HZ = 5e3;

/** A transmitter that is stuck on, or a long wait, would otherwise cost memory without end. */
function aroundBurst(capture: IqCapture): IqCapture {
  const { samples, sampleRateHz, start } = capture;
  const most = 2 * Math.round(LONGEST_CAPTURE_S * sampleRateHz);
  if (samples.length <= most) return capture;
  const size = Math.round(0.02 * sampleRateHz);
  const powers = blockPowers(samples, size);
  const strong = quantile(powers, 1 - 25 / powers.length);
  const { from } = strongestRun(powers, (quantile(powers, 0.02) + strong) / 2);
  const first = Math.max(0, from * size - Math.round(LEAD_S * sampleRateHz));
  return {
    ...capture,
    samples: samples.subarray(2 * first, 2 * first + most),
    start: start && { ...start, timeS: start.timeS + first / sampleRateHz },
  };
}

interface Found {
  baseband: Baseband;
  despreading: Despreading | null;
}

function despreadAt(wideband: Wideband, nearHz: number, chipRate: number): Found | null {
  const foothold = acquire(wideband, nearHz, chipRate);
  const followed = foothold && track(foothold);
  if (!foothold || !followed) return null;
  return {
    baseband: foothold.baseband,
    despreading: { foothold, track: followed, chips: readChips(foothold, followed) },
  };
}

/** By its code where the spectrum has a hump, or where it should be; else by its chip clock, whatever the rate. */
function find(wideband: Wideband, centreHz: number | null): Found | null {
  const humpHz = wideband.humpHz();
  const dueHz = centreHz === null ? 0 : NOMINAL_HZ - centreHz;
  const elsewhere = Math.abs(dueHz - humpHz) > SAME_PLACE_HZ && Math.abs(dueHz) < wideband.rateHz / 2;
  const found =
    despreadAt(wideband, humpHz, CHIP_RATE) ?? (elsewhere ? despreadAt(wideband, dueHz, CHIP_RATE) : null);
  const lines = found ? null : findChipLines(new Baseband(wideband, humpHz));
  if (lines === null) return found;
  const carrierHz = humpHz + lines.residualHz;
  return (
    despreadAt(wideband, carrierHz, lines.chipRate) ?? {
      baseband: new Baseband(wideband, carrierHz),
      despreading: null,
    }
  );
}

function codedSpan({ track: { locks, held }, chips }: Despreading): Span & { power: number } {
  const power = chips[0].amplitude ** 2 + chips[1].amplitude ** 2;
  return { fromS: locks[held.indexOf(true)].timeS, toS: locks[held.lastIndexOf(true)].timeS, power };
}

/** The chips' scatter, were it all noise, and as dense over the whole band. */
function noiseByScatter({ chips }: Despreading, rateHz: number): number {
  return (Math.min(chips[0].scatter, chips[1].scatter) ** 2 * rateHz) / CHIP_RATE;
}

function meanTurningHz({ track: { locks, held } }: Despreading): number {
  return mean(locks.filter((_, symbol) => held[symbol]).map((lock) => lock.turning)) / (2 * Math.PI);
}

/** Null if the capture holds no spread-spectrum burst. */
export function receive(whole: IqCapture): Received | null {
  const rateHz = whole.sampleRateHz;
  if (!(rateHz >= LEAST_RATE_HZ) || whole.samples.length < 2 * SHORTEST_BURST_S * rateHz) return null;
  const capture = aroundBurst(whole);
  const heard = new Wideband(capture.samples, rateHz);
  const found = find(heard, capture.centerFrequencyHz);
  if (found === null) return null;
  const { baseband, despreading } = found;
  const { noise: filteredNoise, ...span } = findSpan(baseband, despreading && codedSpan(despreading));
  if (span.toS - span.fromS < (despreading ? SHORTEST_BURST_S / 2 : SHORTEST_UNCODED_S)) return null;

  const spikeHz = capture.dcSpikeHz === undefined ? 0 : capture.dcSpikeHz - (capture.centerFrequencyHz ?? 0);
  const level = heard.energy(-rateHz / 2, rateHz / 2) / heard.durationS;

  const spike =
    Math.abs(spikeHz) < rateHz / 2
      ? removeDcSpike(capture.samples, rateHz, spikeHz, { ...span, level })
      : null;
  const samples = spike?.samples ?? capture.samples;
  const wideband = samples === capture.samples ? heard : new Wideband(samples, rateHz);

  const carrierHz = baseband.offsetHz + (despreading ? meanTurningHz(despreading) : 0);
  const halfBandHz = Math.min(rateHz, capture.usableBandwidthHz ?? 0.8 * rateHz) / 2;
  const envelope = envelopeOf(samples, rateHz, span, despreading && { ...despreading, baseband });
  const silence = new Silence(samples, rateHz, silencesAround(span, wideband.durationS, SETTLING_S));
  return {
    capture,
    samples,
    wideband,
    despreading,
    carrierHz,
    band: { lowHz: -halfBandHz, highHz: halfBandHz },
    reachHz: halfBandHz - Math.abs(carrierHz),
    span,
    envelope,
    edges: edgesOf(envelope),
    silence,
    filteredNoise,
    hiddenNoise: silence.windows.length === 0 && despreading ? noiseByScatter(despreading, rateHz) : 0,
    dcSpike: { offsetHz: spikeHz, power: spike?.power ?? 0 },
    clipped: isClipped(capture, span),
    zeroFilled: hasZeroFill(capture, { ...span, level: envelope.level }),
  };
}
