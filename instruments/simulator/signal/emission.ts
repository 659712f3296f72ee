import { fromDecibels } from '../../../src/dsp/statistics.js';
import type { Envelope } from './envelope.js';

export interface Modulation {
  /** Fills I, Q pairs with the baseband signal, of mean power 1, from `firstS` after the burst's start. */
  write(samples: Float32Array, firstS: number, stepS: number): void;
}

export const UNMODULATED: Modulation = {
  write(samples) {
    for (let index = 0; index < samples.length; index++) samples[index] = 1 - (index & 1);
  },
};

/** A frequency at the burst's start, and its steady drift from there. */
export interface Tone {
  frequencyHz: number;
  driftHzPerS: number;
}

/** One transmission, at the beacon's port. */
export interface Emission {
  /** The 90 % point of the power rise, on the simulator's clock. */
  startS: number;
  powerDbm: number;
  envelope: Envelope;
  carrier: Tone;
  modulation: Modulation;
  /** Its frequency is counted from the carrier. */
  spur: (Tone & { levelDbc: number }) | null;
  /** Carrier that gets past the transmitter's switch, from and until these times after the start. */
  leakage: { levelDbm: number; fromS: number; untilS: number };
}

/** How a receiver samples. */
export interface Sampling {
  firstS: number;
  rateHz: number;
  centerHz: number;
  /** The magnitude of a sample at the burst's steady power. */
  magnitude: number;
}

/** Multiplies I, Q pairs by a drifting tone, turning a phasor so that no sample needs a sine. */
function mix(samples: Float32Array, tone: Tone, magnitude: number, firstS: number, stepS: number): void {
  const cycles = (timeS: number): number => (tone.frequencyHz + (tone.driftHzPerS * timeS) / 2) * timeS;
  const phase = 2 * Math.PI * cycles(firstS);
  const turn = 2 * Math.PI * stepS * (tone.frequencyHz + tone.driftHzPerS * (firstS + stepS / 2));
  const bend = 2 * Math.PI * tone.driftHzPerS * stepS * stepS;
  const bendRe = Math.cos(bend);
  const bendIm = Math.sin(bend);
  let re = magnitude * Math.cos(phase);
  let im = magnitude * Math.sin(phase);
  let turnRe = Math.cos(turn);
  let turnIm = Math.sin(turn);
  for (let index = 0; index < samples.length; index += 2) {
    const i = samples[index];
    const q = samples[index + 1];
    samples[index] = i * re - q * im;
    samples[index + 1] = i * im + q * re;
    const nextRe = re * turnRe - im * turnIm;
    im = re * turnIm + im * turnRe;
    re = nextRe;
    const nextTurnRe = turnRe * bendRe - turnIm * bendIm;
    turnIm = turnRe * bendIm + turnIm * bendRe;
    turnRe = nextTurnRe;
  }
}

function addSpur(
  samples: Float32Array,
  spur: Tone & { levelDbc: number },
  firstS: number,
  stepS: number,
): void {
  const tone = new Float32Array(samples.length);
  UNMODULATED.write(tone, firstS, stepS);
  mix(tone, spur, Math.sqrt(fromDecibels(spur.levelDbc)), firstS, stepS);
  for (let index = 0; index < samples.length; index++) samples[index] += tone[index];
}

/** Writes the emission into its stretch of a record of I, Q pairs. What lies outside the band is left out. */
export function render(emission: Emission, record: Float32Array, sampling: Sampling): void {
  const { envelope, carrier, spur, leakage } = emission;
  const offsetHz = carrier.frequencyHz - sampling.centerHz;
  const inBand = (frequencyHz: number): boolean => Math.abs(frequencyHz) < sampling.rateHz / 2;
  if (!inBand(offsetHz)) return;

  const stepS = 1 / sampling.rateHz;
  const recordStartS = sampling.firstS - emission.startS;
  const stretch = (fromS: number, untilS: number): { samples: Float32Array; firstS: number } => {
    const indexAt = (timeS: number): number => Math.max(0, Math.ceil((timeS - recordStartS) / stepS));
    const samples = record.subarray(2 * indexAt(fromS), 2 * indexAt(untilS));
    return { samples, firstS: recordStartS + indexAt(fromS) * stepS };
  };

  const whole = stretch(Math.min(leakage.fromS, envelope.onsetS), Math.max(leakage.untilS, envelope.endS));
  const leak = Math.sqrt(fromDecibels(leakage.levelDbm - emission.powerDbm));
  for (const { samples } of [
    stretch(leakage.fromS, envelope.onsetS),
    stretch(envelope.endS, leakage.untilS),
  ]) {
    for (let index = 0; index < samples.length; index += 2) samples[index] = leak;
  }

  const burst = stretch(envelope.onsetS, envelope.endS);
  emission.modulation.write(burst.samples, burst.firstS, stepS);
  if (spur && inBand(offsetHz + spur.frequencyHz)) addSpur(burst.samples, spur, burst.firstS, stepS);
  const ramps = [
    stretch(envelope.onsetS, envelope.steadyFromS),
    stretch(envelope.steadyUntilS, envelope.endS),
  ];
  for (const { samples, firstS } of ramps) {
    for (let index = 0; index < samples.length; index++) {
      samples[index] *= Math.sqrt(envelope.at(firstS + (index >> 1) * stepS));
    }
  }
  mix(whole.samples, { ...carrier, frequencyHz: offsetHz }, sampling.magnitude, whole.firstS, stepS);
}

/** A quarter of a chip: no modulation turns the phase by half a cycle in this time. */
const UNWRAP_STEP_S = 6.5e-6;

/** What a counter finds: the cycles between two times after the start, modulation included, over that time. */
export function meanFrequencyHz({ carrier, modulation }: Emission, fromS: number, untilS: number): number {
  const gateS = untilS - fromS;
  const steps = modulation === UNMODULATED ? 1 : Math.ceil(gateS / UNWRAP_STEP_S);
  const samples = new Float32Array(2 * (steps + 1));
  modulation.write(samples, fromS, gateS / steps);
  let turnRad = 0;
  for (let index = 2; index < samples.length; index += 2) {
    const cross = samples[index + 1] * samples[index - 2] - samples[index] * samples[index - 1];
    if (cross === 0) continue;
    turnRad += Math.atan2(
      cross,
      samples[index] * samples[index - 2] + samples[index + 1] * samples[index - 1],
    );
  }
  return carrier.frequencyHz + (carrier.driftHzPerS * (fromS + untilS)) / 2 + turnRad / (2 * Math.PI * gateS);
}

/** The highest power between two times on the simulator's clock, as a share of the steady power. */
export function peakShare(emission: Emission, fromS: number, untilS: number): number {
  const { envelope, leakage, startS } = emission;
  const nearestSteadyS = Math.min(Math.max(envelope.steadyFromS, fromS - startS), untilS - startS);
  const leaks = untilS - startS >= leakage.fromS && fromS - startS <= leakage.untilS;
  return Math.max(
    envelope.at(nearestSteadyS),
    leaks ? fromDecibels(leakage.levelDbm - emission.powerDbm) : 0,
  );
}
