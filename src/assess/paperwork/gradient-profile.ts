import { clamp } from '../../dsp/statistics.js';
import type { ProcedureParameters } from '../../standards/procedures.js';
import { HOUR_S, MINUTE_S } from '../../standards/standard.js';
import type { TcxoPoint } from '../paperwork.js';
import { rounded } from './imported.js';

/** When the temperature starts and stops rising, and starts and stops falling. */
export type Corners = [number, number, number, number];

/** A stability value speaks of the 15 minutes before it, and a ramp's limit holds for 15 minutes after the ramp. */
const LINGERING_S = 30 * MINUTE_S;
/** C/S IP (TCXO) asks for a point a minute; the rest is for rounded times. */
const MAX_STEP_S = 65;
const TOLERANCE = { celsius: 3, rate: 0.2 };
/** The ramps are timed between these shares of the range, where neither noise nor overshoot moves them. */
const [LOW, HIGH] = [0.1, 0.9];

export function isChanging(timeS: number, [up, hot, down, cold]: Corners): boolean {
  return (timeS > up && timeS < hot + LINGERING_S) || (timeS > down && timeS < cold + LINGERING_S);
}

/** The same moment of another test: on a ramp the same temperature, in a hold the same time from the ramp. */
export function sameMoment(timeS: number, from: Corners, to: Corners): number {
  const passed = from.findLastIndex((corner) => corner <= timeS);
  if (passed === -1) return to[0] + timeS - from[0];
  const sinceS = timeS - from[passed];
  if (passed % 2 === 1) return clamp(to[passed] + sinceS, to[passed], to.at(passed + 1) ?? Infinity);
  return to[passed] + (sinceS * (to[passed + 1] - to[passed])) / (from[passed + 1] - from[passed]);
}

/** The corners of the maker's test, or why it is not the gradient test of the beacon's class. */
export function cornersOf(
  points: TcxoPoint[],
  { temperatureC, gradient }: ProcedureParameters,
): Corners | string {
  if (!temperatureC) return 'the beacon file states no temperature class. Add it.';
  const { minimum, maximum } = temperatureC;
  const mend = `Give the maker's test from ${rounded(minimum)} °C to ${maximum} °C and back, at ${gradient.rateCPerHour} °C/h.`;
  const gap = points.findIndex(({ timeS }, i) => i > 0 && timeS - points[i - 1].timeS > MAX_STEP_S);
  if (gap !== -1) {
    const [fromMin, toMin] = [points[gap - 1], points[gap]].map(({ timeS }) => rounded(timeS / MINUTE_S));
    return `it has no row between minutes ${fromMin} and ${toMin}. Give a row for every minute.`;
  }

  const sorted = points.toSorted((a, b) => a.celsius - b.celsius);
  const [coldest, hottest] = [sorted[0], sorted[sorted.length - 1]];
  if (Math.max(Math.abs(coldest.celsius - minimum), Math.abs(hottest.celsius - maximum)) > TOLERANCE.celsius)
    return `it runs from ${rounded(coldest.celsius)} °C to ${rounded(hottest.celsius)} °C. ${mend}`;

  const shareOf = ({ celsius }: TcxoPoint): number => (celsius - minimum) / (maximum - minimum);
  const peak = points.indexOf(hottest);
  const rising = rampOf(points.slice(0, peak + 1).reverse(), shareOf);
  const falling = rampOf(points.slice(peak), shareOf);
  if (!rising || !falling) return `it does not go from cold to hot and back. ${mend}`;

  for (const { hotS, coldS } of [rising, falling]) {
    const rate = ((maximum - minimum) * HOUR_S) / Math.abs(hotS - coldS);
    if (!(Math.abs(rate / gradient.rateCPerHour - 1) <= TOLERANCE.rate))
      return `its temperature changes by ${rounded(rate, 1)} °C/h. ${mend}`;
  }
  const holdsS = [
    rising.coldS - points[0].timeS,
    falling.hotS - rising.hotS,
    points[points.length - 1].timeS - falling.coldS,
  ];
  if (holdsS.some((holdS) => holdS < LINGERING_S))
    return 'it does not show 30 minutes of steady temperature before, between and after the ramps. Give the whole test.';
  return [rising.coldS, rising.hotS, falling.hotS, falling.coldS];
}

/** `points` lead away from the hottest one, forward or backward in time. */
function rampOf(
  points: TcxoPoint[],
  shareOf: (point: TcxoPoint) => number,
): { hotS: number; coldS: number } | null {
  const [high, low] = [HIGH, LOW].map((share) => points.find((point) => shareOf(point) <= share));
  if (!high || !low) return null;
  const spanS = (low.timeS - high.timeS) / (shareOf(high) - shareOf(low));
  return { hotS: high.timeS - (1 - shareOf(high)) * spanS, coldS: low.timeS + shareOf(low) * spanS };
}
