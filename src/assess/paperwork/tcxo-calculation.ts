import type { TcxoRequirement } from '../../standards/oscillator.js';

/** What the laboratory measured of the beacon, and the maker of its TCXO, at one point of the gradient. */
export interface Pair {
  total: number;
  oscillator: number;
}

/** One row of Table of C/S IP (TCXO). */
export interface Calculation extends Pair {
  /** The beacon's own share, in the worst case. */
  beacon: number;
  /** With the worst TCXO that its maker may deliver. */
  withLimit: number;
  fiveYears: number;
}

const signedSquare = (value: number): number => value * Math.abs(value);

/** The beacon's own share, as a magnitude in the sense of the requirement; zero if it has the other sense. */
function shareOf({ total, oscillator }: Pair, { characteristic, sign }: TcxoRequirement): number {
  // The note to section 2.
  if (characteristic === 'residual' && oscillator > total) return total;
  // The six cases of the table in section 3 are this one difference.
  return Math.sqrt(Math.max(0, sign * (signedSquare(total) - signedSquare(oscillator))));
}

function calculate(pair: Pair, requirement: TcxoRequirement, makerLimit: number): Calculation {
  const { sign, ageing } = requirement;
  const share = shareOf(pair, requirement);
  const withLimit = Math.hypot(share, makerLimit);
  return {
    ...pair,
    beacon: sign * share,
    withLimit: sign * withLimit,
    fiveYears: sign * (withLimit + ageing),
  };
}

/** Section 4: the beacon's extreme is set against the oscillator's opposite extreme, wherever each occurs. */
export function fastTrack(
  totals: number[],
  oscillators: number[],
  requirement: TcxoRequirement,
  makerLimit: number,
): Calculation {
  const { characteristic, sign } = requirement;
  const extreme = (values: number[], sense: number): number =>
    values.reduce((most, value) => (sense * value > sense * most ? value : most), 0);
  const oscillator = characteristic === 'residual' ? 0 : extreme(oscillators, -sign);
  return calculate({ total: extreme(totals, sign), oscillator }, requirement, makerLimit);
}

/** Sections 2 and 3. The worst pair is the one that leaves the beacon the greatest share. */
export function pointByPoint<Point extends Pair>(
  pairs: Point[],
  requirement: TcxoRequirement,
  makerLimit: number,
): Calculation & Point {
  const worst = pairs.reduce((a, b) => (shareOf(b, requirement) > shareOf(a, requirement) ? b : a));
  return { ...worst, ...calculate(worst, requirement, makerLimit) };
}
