import { mean } from '../../dsp/statistics.js';
import { CURVATURE } from './baseband.js';
import type { RailChips } from './chips.js';
import { type Pair, SYMBOL_CHIPS, eachRail, middleOf } from './codes.js';
import type { Span } from './span.js';
import type { Track } from './track.js';

/** One rail of a symbol, against the track. */
interface RailSymbol {
  amplitude: number;
  phase: number;
  /** In chips. */
  late: number;
}

/** A despread symbol, or the part of it that was sent at full power. */
export interface SymbolReading {
  symbol: number;
  /** The index of its middle chip, and when the chip clock reached it. */
  chip: number;
  timeS: number;
  /** The carrier against the baseband, and when it had that phase. */
  phase: number;
  phaseTimeS: number;
  /** Of Q behind I, in chips. */
  delay: number;
  amplitudes: Pair<number>;
  /** Of each rail against `phase`. */
  skews: Pair<number>;
}

const LEAST_CHIPS = SYMBOL_CHIPS / 2;

function readRail({ samples, sent, amplitude }: RailChips, from: number, to: number): RailSymbol {
  const { re, im, slopeRe } = samples;
  let x = 0;
  let y = 0;
  let slope = 0;
  for (let chip = from; chip < to; chip++) {
    x += sent[chip] * re[chip];
    y += sent[chip] * im[chip];
    slope += sent[chip] * slopeRe[chip];
  }
  const count = to - from;
  return { amplitude: x / count, phase: Math.atan2(y, x), late: slope / (count * CURVATURE * amplitude) };
}

/** @param rails those that carry a signal to go by. */
export function readSymbols(
  track: Track,
  chips: Pair<RailChips>,
  rails: number[],
  steady: Span,
): SymbolReading[] {
  return track.locks.flatMap((lock, symbol) => {
    const middle = middleOf(symbol);
    const chipAt = (timeS: number): number => Math.round(middle + (timeS - lock.timeS) / lock.chipS);
    const from = Math.max(symbol * SYMBOL_CHIPS, chipAt(steady.fromS));
    const to = Math.min((symbol + 1) * SYMBOL_CHIPS, chipAt(steady.toS));
    if (!track.held[symbol] || to - from < LEAST_CHIPS) return [];

    const read = eachRail((rail) => readRail(chips[rail], from, to));
    const chip = (from + to - 1) / 2;
    const sinceS = (chip - middle) * lock.chipS;
    const phaseError = mean(rails.map((rail) => read[rail].phase));
    return {
      symbol,
      chip,
      timeS: lock.timeS + sinceS + mean(rails.map((rail) => read[rail].late)) * lock.chipS,
      phase: lock.phase + lock.turning * sinceS + phaseError,
      phaseTimeS: lock.timeS + sinceS,
      delay: track.delay + read[1].late - read[0].late,
      amplitudes: eachRail((rail) => read[rail].amplitude),
      skews: eachRail((rail) => read[rail].phase - phaseError),
    };
  });
}
