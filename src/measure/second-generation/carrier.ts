import type { IqCapture } from '../../captures/capture.js';
import { fitLine } from '../../dsp/least-squares.js';
import type { Curve } from '../measurement.js';
import type { Estimate } from '../series.js';
import { PREAMBLE_SYMBOLS } from './codes.js';
import type { SpreadReadings } from './quantities.js';
import type { SymbolReading } from './symbols.js';

/** C/S T.018 2.3.1.1. */
export const NOMINAL_HZ = 406.05e6;
const TOLERANCE_HZ = 1200;
const STABILITY_SYMBOLS = PREAMBLE_SYMBOLS;
/** The frequency at an instant is that over this many symbols, 47 ms. */
const GATE_SYMBOLS = 7;
/** Noise raises the greatest swing by up to this many deviations of one gate. */
const SWING_OF_NOISE = 3;
/** What the analysis itself leaves in the phase of a symbol. */
const PHASE_FLOOR_RAD = 1e-4;

/** @param scatter of one rail of a symbol, as a share of its amplitude. */
function frequencyOver(symbols: SymbolReading[], scatter: number): Estimate & { timeS: number } {
  const { slope, spreadX, meanX } = fitLine(
    symbols.map((symbol) => symbol.phaseTimeS),
    symbols.map((symbol) => symbol.phase),
  );
  const noiseRad = Math.hypot(PHASE_FLOOR_RAD, scatter / Math.SQRT2);
  return { value: slope / (2 * Math.PI), noise: noiseRad / Math.sqrt(spreadX) / (2 * Math.PI), timeS: meanX };
}

function gatesOf(symbols: SymbolReading[], scatter: number): (Estimate & { timeS: number })[] {
  return symbols
    .slice(GATE_SYMBOLS - 1)
    .map((_, i) => frequencyOver(symbols.slice(i, i + GATE_SYMBOLS), scatter));
}

/** The mean carrier frequency against the baseband. */
export function meanFrequency(symbols: SymbolReading[], scatter: number): Estimate {
  return frequencyOver(symbols, scatter);
}

/** @param inverted whether Q is inverted against I, as it also is when the receiver has swapped them. */
export function readFrequency(
  readings: SpreadReadings,
  capture: IqCapture,
  offset: Estimate,
  inverted: boolean,
): void {
  if (capture.centerFrequencyHz === null) {
    readings.refuse(
      ['frequency'],
      'The capture does not state its centre frequency: give it with --center-frequency.',
    );
    return;
  }
  const value = capture.centerFrequencyHz + offset.value;
  const mirroredHz = 2 * (capture.dcSpikeHz ?? capture.centerFrequencyHz) - value;
  const errorHz = Math.abs(value - NOMINAL_HZ);
  if (
    inverted &&
    errorHz > TOLERANCE_HZ &&
    Math.abs(mirroredHz - NOMINAL_HZ) < Math.max(TOLERANCE_HZ, errorHz / 2)
  ) {
    readings.refuse(
      ['frequency'],
      'I and Q seem to be swapped, which mirrors the frequency: use --iq-sense swapped.',
    );
  } else readings.set('frequency', { value, noise: Math.hypot(0.001, offset.noise) });
}

/** The greatest difference between two frequencies that lie within 166.7 ms of each other. */
export function readStability(readings: SpreadReadings, symbols: SymbolReading[], scatter: number): void {
  const gates = gatesOf(symbols, scatter);
  if (gates.length <= STABILITY_SYMBOLS) return;
  const swings = gates.map((_, i) => {
    const within = gates.slice(i, i + STABILITY_SYMBOLS + 1).map((gate) => gate.value);
    return Math.max(...within) - Math.min(...within);
  });
  const ppb = 1e9 / NOMINAL_HZ;
  readings.set('shortTermStability', {
    value: Math.max(...swings) * ppb,
    noise: SWING_OF_NOISE * gates[0].noise * ppb,
  });
}

export function frequencyTrace(symbols: SymbolReading[], zeroS: number): Curve {
  const gates = gatesOf(symbols, 0);
  const { value } = meanFrequency(symbols, 0);
  return { x: gates.map((gate) => gate.timeS - zeroS), y: gates.map((gate) => gate.value - value) };
}
