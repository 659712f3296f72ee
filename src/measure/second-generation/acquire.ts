import { powerOf } from '../../dsp/complex.js';
import { fft } from '../../dsp/fft.js';
import { mean, median } from '../../dsp/statistics.js';
import { Baseband } from './baseband.js';
import { type Sighting, sightCodes } from './code-search.js';
import { type Pair, SYMBOLS, eachRail, middleOf, spreadingCodes, SYMBOL_CHIPS } from './codes.js';
import { type Lock, advance, combOf, despread } from './despread.js';
import type { Wideband } from './wideband.js';

/** A symbol at which the receiver is in step with the burst, and from which it can follow it. */
export interface Foothold {
  /** Centred on the carrier. */
  baseband: Baseband;
  selfTest: boolean;
  codes: Pair<Int8Array>;
  /** Whether each rail carries its code. At least one does. */
  coded: Pair<boolean>;
  symbol: number;
  lock: Lock;
  /** Of Q behind I, in chips. */
  delay: number;
  /** Of a despread symbol, both rails together. */
  power: number;
}

/** Parts of 8 chips show a carrier within ±2.4 kHz. */
const PARTS = 32;
const BINS = 4 * PARTS;
/** Symbols to each side that are taken together. */
const REACH = 3;
/** Delays in chips at which each rail is looked for. */
const DELAYS = Array.from({ length: 33 }, (_, i) => (i - 16) / 4);
const LEAST_PEAK_TO_MEDIAN = 5;

function indexOfGreatest(values: readonly number[]): number {
  return values.indexOf(Math.max(...values));
}

function lockAt({ startS }: Sighting, chipS: number, symbol: number, residualHz: number): Lock {
  return { timeS: startS + middleOf(symbol) * chipS, chipS, phase: 0, turning: 2 * Math.PI * residualHz };
}

/** The symbol around which the code fits best, and the carrier there, to some 20 Hz. */
function bestFit(
  baseband: Baseband,
  sighting: Sighting,
  chipS: number,
): { symbol: number; offsetHz: number } {
  const code = spreadingCodes(sighting.selfTest)[sighting.rail];
  const spectrum = new Float32Array(2 * BINS);
  const powers = Array.from({ length: SYMBOLS }, (_, symbol) => {
    const comb = combOf(lockAt(sighting, chipS, symbol, sighting.residualHz), 0, 0);
    spectrum.fill(0);
    despread(baseband, comb, code, symbol, PARTS).parts.forEach(({ re, im }, i) => {
      spectrum[2 * i] = re;
      spectrum[2 * i + 1] = im;
    });
    fft(spectrum);
    const power = new Float32Array(BINS);
    for (let bin = 0; bin < BINS; bin++) power[bin] = spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
    return power;
  });
  let best = { symbol: REACH, bin: 0, power: 0 };
  for (let symbol = REACH; symbol < SYMBOLS - REACH; symbol++) {
    for (let bin = 0; bin < BINS; bin++) {
      let power = 0;
      for (let near = symbol - REACH; near <= symbol + REACH; near++) power += powers[near][bin];
      if (power > best.power) best = { symbol, bin, power };
    }
  }
  const binHz = PARTS / BINS / (SYMBOL_CHIPS * chipS);
  const residualHz = sighting.residualHz + (best.bin < BINS / 2 ? best.bin : best.bin - BINS) * binHz;
  return { symbol: best.symbol, offsetHz: baseband.offsetHz + residualHz };
}

/** Where a code lies against a lock, and its power; null if it is not there. */
function findRail(
  baseband: Baseband,
  lock: Lock,
  code: Int8Array,
  symbol: number,
): { delay: number; power: number } | null {
  const steps = Array.from({ length: 2 * REACH + 1 }, (_, i) => i - REACH);
  const powerAt = (delay: number, step: number): number =>
    powerOf(despread(baseband, combOf(advance(lock, step), 0, delay), code, symbol + step).mean);
  const powers = DELAYS.map((delay) => mean(steps.map((step) => powerAt(delay, step))));
  const best = indexOfGreatest(powers);
  return powers[best] > LEAST_PEAK_TO_MEDIAN * median(powers)
    ? { delay: DELAYS[best], power: powers[best] }
    : null;
}

/** Null if none of the four codes is in the capture near that frequency and chip rate. */
export function acquire(wideband: Wideband, nearHz: number, chipRate: number): Foothold | null {
  const chipS = 1 / chipRate;
  let baseband = new Baseband(wideband, nearHz);
  for (const sighting of sightCodes(baseband, chipRate)) {
    const { symbol, offsetHz } = bestFit(baseband, sighting, chipS);
    baseband = new Baseband(wideband, offsetHz);
    const { selfTest } = sighting;
    const codes = spreadingCodes(selfTest);
    const lock = lockAt(sighting, chipS, symbol, 0);
    const [i, q] = eachRail((rail) => findRail(baseband, lock, codes[rail], symbol));
    const delayOfI = i?.delay ?? (q ? q.delay - 0.5 : null);
    if (delayOfI !== null) {
      return {
        baseband,
        selfTest,
        codes,
        coded: [i !== null, q !== null],
        symbol,
        lock: { ...lock, timeS: lock.timeS + delayOfI * chipS },
        delay: q ? q.delay - delayOfI : 0.5,
        power: (i?.power ?? 0) + (q?.power ?? 0),
      };
    }
    baseband = new Baseband(wideband, nearHz);
  }
  return null;
}
