import type { Complex } from '../../dsp/complex.js';
import { type Baseband, type Comb, samplesIn } from './baseband.js';
import { SYMBOL_CHIPS, type Rail } from './codes.js';

/** The chip clock and the carrier at the middle of a symbol of I. */
export interface Lock {
  timeS: number;
  chipS: number;
  phase: number;
  /** Radians a second, against the baseband. */
  turning: number;
}

/** The chips of a symbol that lie `delay` chips behind the lock. Q is turned onto the real axis. */
export function combOf({ timeS, chipS, phase, turning }: Lock, rail: Rail, delay: number): Comb {
  const firstS = (delay - (SYMBOL_CHIPS - 1) / 2) * chipS;
  return {
    timeS: timeS + firstS,
    stepS: chipS,
    phase: phase + turning * firstS + (rail * Math.PI) / 2,
    phaseStep: turning * chipS,
  };
}

/** The lock as it would be some symbols later, or earlier, if nothing changed. */
export function advance(lock: Lock, symbols: number): Lock {
  const elapsedS = symbols * SYMBOL_CHIPS * lock.chipS;
  return { ...lock, timeS: lock.timeS + elapsedS, phase: lock.phase + lock.turning * elapsedS };
}

/** A symbol's chips times their code: the mean, the mean slope, and the means of its equal parts. */
export interface Despread {
  mean: Complex;
  slope: Complex;
  parts: Complex[];
}

const chips = samplesIn(new Float32Array(4 * SYMBOL_CHIPS));

export function despread(
  baseband: Baseband,
  comb: Comb,
  code: Int8Array,
  symbol: number,
  partCount = 1,
): Despread {
  baseband.sample(comb, SYMBOL_CHIPS, chips);
  const { re, im, slopeRe, slopeIm } = chips;
  const length = SYMBOL_CHIPS / partCount;
  const mean = { re: 0, im: 0 };
  const parts: Complex[] = [];
  let slopeX = 0;
  let slopeY = 0;
  for (let first = 0; first < SYMBOL_CHIPS; first += length) {
    let x = 0;
    let y = 0;
    for (let i = first; i < first + length; i++) {
      const level = code[symbol * SYMBOL_CHIPS + i];
      x += level * re[i];
      y += level * im[i];
      slopeX += level * slopeRe[i];
      slopeY += level * slopeIm[i];
    }
    parts.push({ re: x / length, im: y / length });
    mean.re += x / SYMBOL_CHIPS;
    mean.im += y / SYMBOL_CHIPS;
  }
  return { mean, slope: { re: slopeX / SYMBOL_CHIPS, im: slopeY / SYMBOL_CHIPS }, parts };
}
