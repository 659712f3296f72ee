import { type Complex, polar, powerOf, subtract } from '../../dsp/complex.js';
import { mean } from '../../dsp/statistics.js';
import type { Curve } from '../measurement.js';
import { TOO_NOISY } from '../readings.js';
import { ALIASED, type Precision, dilution } from './chip-clock.js';
import { PREAMBLE_SYMBOLS, type Pair, eachRail } from './codes.js';
import { localFit } from './local-fit.js';
import type { SpreadReadings } from './quantities.js';
import type { SymbolReading } from './symbols.js';

/** The carrier is followed over the 166.7 ms for which C/S T.018 limits its variation by another rule. */
const CARRIER_SYMBOLS = PREAMBLE_SYMBOLS;
const CARRIER_DEGREE = 3;
/** Percent that the analysis itself leaves. */
const EVM_FLOOR = 0.03;
/** Scatter of the chips that is not noise may be the receiver's aliases, up to this much of a symbol. */
const MOST_DISTORTION = 0.005;

/** A symbol as it was sent, and where it should lie: at ±1 ± j. */
export interface Point {
  sent: Complex;
  ideal: Complex;
}

function meanAmplitudes(symbols: SymbolReading[]): Pair<number> {
  return eachRail((rail) => mean(symbols.map((symbol) => symbol.amplitudes[rail])));
}

/** Each rail is scaled by its own mean, since their ratio has its own limit. */
export function constellationOf(symbols: SymbolReading[], signs: Pair<number[]>): Point[] {
  const scales = meanAmplitudes(symbols);
  const times = symbols.map((symbol) => symbol.phaseTimeS);
  const phases = symbols.map((symbol) => symbol.phase);
  return symbols.map(({ symbol, phase, phaseTimeS, amplitudes, skews }) => {
    const stray = phase - localFit(times, phases, phaseTimeS, CARRIER_SYMBOLS, CARRIER_DEGREE).value;
    const [i, q] = eachRail((rail) =>
      polar((signs[rail][symbol] * amplitudes[rail]) / scales[rail], stray + skews[rail]),
    );
    return {
      sent: { re: i.re - q.im, im: i.im + q.re },
      ideal: { re: signs[0][symbol], im: signs[1][symbol] },
    };
  });
}

export function readAmplitudeRatio(
  readings: SpreadReadings,
  symbols: SymbolReading[],
  precision: Precision,
): void {
  const { scatter, aliasing } = precision;
  const [i, q] = meanAmplitudes(symbols);
  const share =
    Math.SQRT2 * Math.hypot(scatter / Math.sqrt(symbols.length), aliasing.gain * dilution(aliasing, 2));
  const noise = Math.hypot(1e-4, share * Math.max(1, q / i));
  readings.set('iqAmplitudeRatio', { value: q / i, noise }, aliasing.gain > scatter ? ALIASED : TOO_NOISY);
}

/** @param noiseScatter the part of the scatter that the capture's noise causes. Its power is taken out. */
export function readEvm(
  readings: SpreadReadings,
  points: Point[],
  { scatter, aliasing }: Precision,
  noiseScatter: number,
): void {
  const errorPower = mean(points.map(({ sent, ideal }) => powerOf(subtract(sent, ideal)))) / 2;
  const noisePower = 2 * noiseScatter ** 2;
  const own = Math.max(0, errorPower - noisePower);
  // The noise power is itself known to some percent only.
  const doubt = Math.hypot(
    Math.sqrt((noisePower * (noisePower + 2 * own)) / points.length),
    0.05 * noisePower,
  );
  const share = Math.sqrt(own + doubt + aliasing.gain ** 2) - Math.sqrt(own);
  const distortion = Math.min(MOST_DISTORTION ** 2, 2 * scatter ** 2 - noisePower);
  const excess = Math.sqrt(own) - Math.sqrt(Math.max(0, own - distortion));
  const estimate = { value: 100 * Math.sqrt(own), noise: Math.hypot(EVM_FLOOR, 100 * share, 50 * excess) };
  readings.set('evm', estimate, aliasing.gain > scatter ? ALIASED : TOO_NOISY);
}

export function constellationTrace(points: Point[]): Curve {
  return { x: points.map(({ sent }) => sent.re), y: points.map(({ sent }) => sent.im) };
}
