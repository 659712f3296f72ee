import { against, multiply, powerOf } from '../../dsp/complex.js';
import { clamp, mean } from '../../dsp/statistics.js';
import type { Foothold } from './acquire.js';
import { CURVATURE } from './baseband.js';
import { RAILS, SYMBOLS, SYMBOL_CHIPS } from './codes.js';
import { type Lock, advance, combOf, despread } from './despread.js';
import { localFit } from './local-fit.js';

/** The chip clock and the carrier through the burst. The carrier may be half a turn off throughout. */
export interface Track {
  /** For every symbol; carried on from the neighbours where the code was not held. */
  locks: Lock[];
  held: boolean[];
  /** Of Q behind I, in chips. */
  delay: number;
}

interface Fix {
  symbol: number;
  timeS: number;
  phase: number;
  delay: number;
}

/** What one symbol says of the lock it was read with. */
interface Errors {
  power: number;
  /** Chips by which I, Q and both together come later than expected. */
  late: number[];
  lateBoth: number;
  phase: number;
  turning: number;
}

const LOOP_GAINS = { timing: 0.4, chipRate: 0.06, delay: 0.15, frequency: 0.35 };
const LEAST_POWER_HELD = 0.2;
const LEAST_SYMBOLS = 12;
const SMOOTHED_SYMBOLS = { timing: 25, phase: 7 };

function errorsAt({ baseband, codes, coded }: Foothold, lock: Lock, delay: number, symbol: number): Errors {
  const late = [0, 0];
  const squared = { re: 0, im: 0 };
  const turned = { re: 0, im: 0 };
  let power = 0;
  let lateSum = 0;
  for (const rail of RAILS.filter((each) => coded[each])) {
    const sums = despread(baseband, combOf(lock, rail, rail * delay), codes[rail], symbol, 2);
    const railPower = powerOf(sums.mean);
    late[rail] = clamp(against(sums.slope, sums.mean).re / (CURVATURE * railPower || 1), -0.4, 0.4);
    lateSum += late[rail] * railPower;
    power += railPower;
    // Squaring takes out the bit. What each rail leaks into the other cancels in the sum.
    const square = multiply(sums.mean, sums.mean);
    const turn = against(sums.parts[1], sums.parts[0]);
    squared.re += square.re;
    squared.im += square.im;
    turned.re += turn.re;
    turned.im += turn.im;
  }
  // A symbol that is half silent says nothing of the frequency.
  const weight = Math.min(1, Math.hypot(turned.re, turned.im) / power);
  return {
    power,
    late,
    lateBoth: lateSum / power,
    phase: Math.atan2(squared.im, squared.re) / 2,
    turning: (weight * Math.atan2(turned.im, turned.re)) / ((SYMBOL_CHIPS / 2) * lock.chipS),
  };
}

type State = Pick<Foothold, 'symbol' | 'lock' | 'delay'>;

/** Runs the loops from one symbol to an end of the burst. Gives what they saw, and their last state in lock. */
function follow(foothold: Foothold, start: State, direction: 1 | -1): { fixes: Fix[]; last: State } {
  const fixes: Fix[] = [];
  const both = foothold.coded[0] && foothold.coded[1];
  let last = start;
  for (let symbol = start.symbol; symbol >= 0 && symbol < SYMBOLS; symbol += direction) {
    const lock = advance(last.lock, symbol - last.symbol);
    const errors = errorsAt(foothold, lock, last.delay, symbol);
    if (!(errors.power > LEAST_POWER_HELD * foothold.power)) continue;
    const lateS = errors.lateBoth * lock.chipS;
    const delayError = both ? errors.late[1] - errors.late[0] : 0;
    const phase = lock.phase + errors.phase;
    fixes.push({ symbol, timeS: lock.timeS + lateS, phase, delay: last.delay + delayError });
    last = {
      symbol,
      delay: last.delay + LOOP_GAINS.delay * delayError,
      lock: {
        timeS: lock.timeS + LOOP_GAINS.timing * lateS,
        chipS: lock.chipS + (direction * LOOP_GAINS.chipRate * lateS) / SYMBOL_CHIPS,
        phase,
        turning: lock.turning + LOOP_GAINS.frequency * errors.turning,
      },
    };
  }
  return { fixes, last };
}

/** Null if the code is held for too few symbols to be a burst. */
export function track(foothold: Foothold): Track | null {
  // The loops settle on the way to the farther end, and then read the whole burst on the way back.
  const outward = foothold.symbol < SYMBOLS / 2 ? 1 : -1;
  const { last } = follow(foothold, foothold, outward);
  const { fixes } = follow(foothold, last, outward > 0 ? -1 : 1);
  if (fixes.length < LEAST_SYMBOLS) return null;
  fixes.sort((a, b) => a.symbol - b.symbol);

  const symbols = fixes.map((fix) => fix.symbol);
  const times = fixes.map((fix) => fix.timeS);
  const phases = fixes.map((fix) => fix.phase);
  const locks = Array.from({ length: SYMBOLS }, (_, symbol): Lock => {
    const time = localFit(symbols, times, symbol, SMOOTHED_SYMBOLS.timing, 2);
    const phase = localFit(symbols, phases, symbol, SMOOTHED_SYMBOLS.phase, 2);
    return {
      timeS: time.value,
      chipS: time.slope / SYMBOL_CHIPS,
      phase: phase.value,
      turning: phase.slope / time.slope,
    };
  });
  return {
    locks,
    held: locks.map((_, symbol) => symbols.includes(symbol)),
    delay: mean(fixes.map((fix) => fix.delay)),
  };
}
