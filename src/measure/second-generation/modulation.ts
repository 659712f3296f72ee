import { rootMeanSquare } from '../../dsp/statistics.js';
import type { BurstMeasurement, BurstTraces } from '../measurement.js';
import { CUT_AT_END, CUT_AT_START, TOO_NOISY } from '../readings.js';
import { undoAliasing } from './aliasing.js';
import { frequencyTrace, meanFrequency, readFrequency, readStability } from './carrier.js';
import { type Precision, chipTimingTrace, readChipClock, readIqOffset } from './chip-clock.js';
import { PREAMBLE_SYMBOLS, RAILS, type Rail, SYMBOLS, SYMBOL_CHIPS, eachRail } from './codes.js';
import { constellationOf, constellationTrace, readAmplitudeRatio, readEvm } from './constellation.js';
import { clockSteps, isMiscoded } from './continuity.js';
import { type Frame, readFrame } from './message.js';
import { steadySpan } from './power.js';
import type { SpreadReadings } from './quantities.js';
import type { Despreading, Received } from './receive.js';
import { SETTLING_S } from './span.js';
import { type SymbolReading, readSymbols } from './symbols.js';

/** What the despread burst shows. */
export interface Modulation extends Despreading {
  symbols: SymbolReading[];
  /** The rails whose chips are known: they follow their code, or each can be told. */
  rails: Rail[];
  precision: Precision;
  frame: Frame;
  /** Symbols of which the capture holds the greater part, with the power on. */
  present: boolean[];
  /** The code is lost while the power is on, or the clock steps. */
  broken: boolean;
}

export const WRONG_CODE = 'The chips do not follow the spreading codes of C/S T.018 Table 2.2.';
const TOO_SHORT = 'The power is on for part of the 38 400 chips only.';
const LEAST_SYMBOLS = 8;
/** With more scatter in a symbol, noise turns a bit in one burst of 10 000. */
const MOST_SCATTER = 0.2;
/** Noise of this size in a chip may hide the code in a few symbols. */
const FADING_SCATTER = 1;
const MOST_FADED_SYMBOLS = 4;
/** The BCH code mends six bits. */
const MOST_MISSING_SYMBOLS = 3;

/** Null if too few symbols were sent at full power. */
export function analyseModulation(received: Received, despreading: Despreading): Modulation | null {
  const { span, edges } = received;
  const { foothold, track, chips } = despreading;
  const rails = RAILS.filter((rail) => foothold.coded[rail] || chips[rail].wrong !== null);
  const read = readSymbols(track, chips, rails, steadySpan(span, edges));
  if (read.length < LEAST_SYMBOLS) return null;
  const { symbols, aliasing } = undoAliasing(read, chips, received);
  const chipScatter = rootMeanSquare(rails.map((rail) => chips[rail].scatter));
  const precision = { scatter: chipScatter / Math.sqrt(SYMBOL_CHIPS), aliasing };

  const within = (share: number): boolean[] =>
    track.locks.map(
      ({ timeS, chipS }) =>
        Math.min(timeS - span.fromS, span.toS - timeS) > (share - 0.5) * SYMBOL_CHIPS * chipS,
    );
  const lost = within(0.85).flatMap((on, symbol) => (on && !track.held[symbol] ? [symbol] : []));
  const slipped =
    lost.length > (chipScatter > FADING_SCATTER ? MOST_FADED_SYMBOLS : 0) &&
    !isMiscoded(lost[lost.length >> 1], chips[rails[0]], foothold.codes, span);
  const present = within(0.5);
  return {
    ...despreading,
    symbols,
    rails,
    precision,
    frame: readFrame(
      eachRail((rail) => chips[rail].signs),
      present,
    ),
    present,
    broken: slipped || clockSteps(symbols, precision),
  };
}

/** Why some symbols are not in the capture; null if all are, or if the beacon did not send them. */
function whyCut({ wideband, span }: Received, { track: { locks } }: Modulation): string | null {
  const outside = (symbol: number, direction: number): number =>
    locks[symbol].timeS + direction * (SYMBOL_CHIPS / 2 - 2) * locks[symbol].chipS;
  if (outside(0, -1) < 0 && span.fromS < SETTLING_S) return CUT_AT_START;
  const { durationS } = wideband;
  return outside(SYMBOLS - 1, 1) > durationS && span.toS > durationS - SETTLING_S ? CUT_AT_END : null;
}

/** A count that may have missed some is a lower bound. */
function setCount(
  readings: SpreadReadings,
  id: 'preamble' | 'spreadingCode',
  value: number,
  missed: string | null,
): void {
  if (missed === null) readings.set(id, { value, noise: 0 });
  else if (value > 0) readings.setBound(id, { value, noise: 0 }, { truth: 'at-least', reason: missed });
  else readings.refuse([id], missed);
}

/** The code is not there at all, so that there is nothing to count against. */
export function readWrongCode(readings: SpreadReadings): void {
  setCount(readings, 'spreadingCode', 1, WRONG_CODE);
}

function readCodes(readings: SpreadReadings, received: Received, modulation: Modulation): void {
  const { chips, foothold, frame, present, precision } = modulation;
  const coded = foothold.coded[0] && foothold.coded[1];
  const sure = precision.scatter < MOST_SCATTER;
  const [i, q] = chips.map((rail) => rail.wrong);
  const wrong = i && q ? [...i, ...q].reduce((sum, count) => sum + count) : null;
  const missed = whyCut(received, modulation) ?? (present.every(Boolean) ? null : TOO_SHORT);
  if (wrong !== null && !(received.clipped && wrong > 0)) setCount(readings, 'spreadingCode', wrong, missed);
  else if (!coded && precision.scatter < MOST_SCATTER / 2) readWrongCode(readings);
  else if (wrong === null) {
    readings.refuse(['spreadingCode'], `Single chips are lost in the noise. ${TOO_NOISY}`);
  }

  if (!coded || !sure) readings.refuse(['preamble'], sure ? WRONG_CODE : TOO_NOISY);
  const whole = present.slice(0, PREAMBLE_SYMBOLS).every(Boolean);
  setCount(readings, 'preamble', frame.preambleErrors, whole ? null : missed);
}

export function readModulation(readings: SpreadReadings, received: Received, modulation: Modulation): void {
  const { symbols, precision, frame, chips, foothold, rails, present } = modulation;
  const { scatter } = precision;
  if (frame.inverted && rails.length === 2) {
    readings.note('Q is inverted against I: the beacon sends it so, or the receiver has swapped I and Q.');
  }
  readCodes(readings, received, modulation);

  const phaseScatter =
    rootMeanSquare(rails.map((rail) => chips[rail].phaseScatter)) / Math.sqrt(SYMBOL_CHIPS);
  const residual = meanFrequency(symbols, phaseScatter);
  readFrequency(
    readings,
    received.capture,
    { ...residual, value: foothold.baseband.offsetHz + residual.value },
    frame.inverted,
  );
  readStability(readings, symbols, phaseScatter);
  readChipClock(readings, symbols, precision);
  if (rails.length === 2) {
    readIqOffset(readings, symbols, precision);
    readAmplitudeRatio(readings, symbols, precision);
    // Noise that the silence does not have is the beacon's.
    const amplitude = rootMeanSquare(chips.map((rail) => 1 / rail.amplitude)) ** -1;
    const heard = Math.sqrt((received.filteredNoise ?? Infinity) / 2 / SYMBOL_CHIPS) / amplitude;
    const points = constellationOf(
      symbols,
      eachRail((rail) => chips[rail].signs),
    );
    const bothAxes = { ...precision, scatter: rootMeanSquare([scatter, phaseScatter]) };
    readEvm(readings, points, bothAxes, Math.min(scatter, phaseScatter, heard));
  } else
    readings.refuse(
      ['iqOffset', 'iqAmplitudeRatio', 'evm'],
      scatter < MOST_SCATTER / 2 ? WRONG_CODE : TOO_NOISY,
    );

  const cut = whyCut(received, modulation);
  if (cut !== null && present.filter(Boolean).length < SYMBOLS - MOST_MISSING_SYMBOLS) {
    readings.refuse(
      ['shortTermStability', 'chipRate', 'chipRateVariation', 'iqOffset', 'iqAmplitudeRatio', 'evm'],
      cut,
    );
  }
}

/** @param spoiled why the capture cannot be trusted, if it cannot. */
export function bitsOf(
  received: Received,
  modulation: Modulation,
  spoiled: string | null,
): Pick<BurstMeasurement, 'bits' | 'bitsDoubt'> {
  const { foothold, frame, track, precision } = modulation;
  const noisy = precision.scatter >= MOST_SCATTER ? TOO_NOISY : null;
  if (!foothold.coded[0] || !foothold.coded[1])
    return { bits: null, bitsDoubt: spoiled ?? noisy ?? WRONG_CODE };
  const missing = track.held.slice(PREAMBLE_SYMBOLS).filter((held) => !held).length;
  const ended = modulation.present[SYMBOLS - 1] ? WRONG_CODE : TOO_SHORT;
  const bitsDoubt = spoiled ?? noisy ?? (missing > 0 ? (whyCut(received, modulation) ?? ended) : null);
  return { bits: missing > MOST_MISSING_SYMBOLS && !frame.decodes ? null : frame.bits, bitsDoubt };
}

export function modulationTraces({ symbols, chips, rails }: Modulation, zeroS: number): BurstTraces {
  const points = constellationOf(
    symbols,
    eachRail((rail) => chips[rail].signs),
  );
  return {
    ...(rails.length === 2 && { constellation: constellationTrace(points) }),
    chipTimingError: chipTimingTrace(symbols, zeroS),
    frequency: frequencyTrace(symbols, zeroS),
  };
}
