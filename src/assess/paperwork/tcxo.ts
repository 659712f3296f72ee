import { mediumTermStability, type Estimate } from '../../measure/series.js';
import {
  TCXO_ALLOWANCE,
  TCXO_PROCEDURE,
  TCXO_REQUIREMENTS,
  type TcxoRequirement,
} from '../../standards/oscillator.js';
import { WINDOW_BURSTS } from '../../standards/procedures.js';
import type { Result } from '../../standards/result.js';
import { MINUTE_S } from '../../standards/standard.js';
import { timeOf, type Context, type Trial } from '../context.js';
import type { TcxoData, TcxoPoint } from '../paperwork.js';
import { shortestPeriodS } from '../repetition.js';
import { assessStability } from '../stability.js';
import { captureNoise } from '../tally.js';
import { eventsOf, unbrokenRuns } from '../timeline.js';
import { benchBudget } from '../uncertainty.js';
import { NO_OSCILLATOR } from './frequency-budget.js';
import { cornersOf, isChanging, sameMoment, type Corners } from './gradient-profile.js';
import { outcomesOf, rounded, type Outcomes } from './imported.js';
import { trialsOf, type ValueOf } from './measured.js';
import { fastTrack, pointByPoint, type Calculation } from './tcxo-calculation.js';

/** The beacon over 18 bursts, and the maker's point that matches their end. */
interface Window {
  slope: Estimate;
  residual: Estimate;
  changing: boolean;
  match: TcxoPoint;
}

/** The two gradient tests, side by side. */
interface Comparison extends TcxoData {
  makerCorners: Corners;
  windows: Window[];
  /** What keeps the run's test from showing a pass. */
  lacking: string | null;
}

/** C/S IP (TCXO): the medium-term stability of this design with the worst TCXO of its model, after five years. */
export function assessTcxo(context: Context): Result[] {
  if (context.standard.id !== TCXO_PROCEDURE.standard) return [];
  const exemption = exemptionOf(context);
  const comparison = exemption ?? compare(context);
  return TCXO_REQUIREMENTS.map((requirement) => {
    const { id, sign, limit } = requirement;
    const outcomes = outcomesOf(
      context,
      id,
      TCXO_PROCEDURE.clause,
      sign > 0 ? { max: limit } : { min: -limit },
    );
    if (exemption) return outcomes.exempt(exemption);
    if (typeof comparison === 'string') return outcomes.open(comparison);
    return assessCharacteristic(context, comparison, requirement, outcomes);
  });
}

function exemptionOf({ traits, observations }: Context): string | null {
  if (traits.eltDt) return 'Medium-term stability is not asked of an ELT(DT).';
  const type = observations.paperwork.oscillator?.type ?? 'TCXO';
  return type === 'TCXO' ? null : `The beacon has no TCXO: its oscillator table states the type "${type}".`;
}

/** A text says what is missing. */
function compare(context: Context): Comparison | string {
  const { oscillator } = context.observations.paperwork;
  if (!oscillator) return NO_OSCILLATOR;
  if (!oscillator.tcxo)
    return "The oscillator table has no rows. Add the maker's gradient test of this TCXO.";
  const { points } = oscillator.tcxo;
  const makerCorners = cornersOf(points, context.parameters);
  if (typeof makerCorners === 'string') return `The oscillator table does not serve: ${makerCorners}`;

  const trial = trialsOf(context, ['gradient']).findLast(({ whole }) => whole);
  const corners = trial && cornersOfRun(trial);
  if (!trial || !corners) return 'This needs a whole temperature gradient test in the same run.';
  const unshown = assessStability(trial).find(
    ({ id, verdict }) => id !== 'shortTermStability' && verdict === 'not-measured',
  );
  const lacking = unshown
    ? `The gradient test does not settle the medium-term stability. ${unshown.reason}`
    : null;

  const windows = stabilityOf(trial).map(({ timeS, slope, residual }) => ({
    slope,
    residual,
    changing: isChanging(timeS, corners),
    match: nearest(points, sameMoment(timeS, corners, makerCorners)),
  }));
  return { ...oscillator.tcxo, makerCorners, windows, lacking };
}

function cornersOfRun({ procedure }: Trial): Corners | null {
  const holds = eventsOf(procedure, 'hold');
  const times = eventsOf(procedure, 'ramp').flatMap(({ timeS }) => [
    timeS,
    ...holds
      .filter((hold) => hold.timeS > timeS)
      .slice(0, 1)
      .map((hold) => hold.timeS),
  ]);
  return times.length === 4 ? (times as Corners) : null;
}

const gateOf: ValueOf = ({ values }) => values.frequencyS2 ?? values.frequency;

function stabilityOf(trial: Trial): { timeS: number; slope: Estimate; residual: Estimate }[] {
  return unbrokenRuns(trial, shortestPeriodS(trial), ({ burst }) => gateOf(burst) !== undefined).flatMap(
    (run) => {
      const series = run.map((seen) => ({
        timeS: timeOf(seen),
        s2: gateOf(seen.burst) ?? NaN,
        noise: { s2: seen.burst.noise.frequencyS2 ?? seen.burst.noise.frequency },
      }));
      return series.slice(WINDOW_BURSTS - 1).map(({ timeS }, first) => {
        const { meanSlope, residualVariation } = mediumTermStability(
          series.slice(first, first + WINDOW_BURSTS),
        );
        return { timeS, slope: meanSlope, residual: residualVariation };
      });
    },
  );
}

function nearest(points: TcxoPoint[], timeS: number): TcxoPoint {
  let [low, high] = [0, points.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle].timeS <= timeS) low = middle;
    else high = middle;
  }
  return timeS - points[low].timeS <= points[high].timeS - timeS ? points[low] : points[high];
}

function assessCharacteristic(
  context: Context,
  comparison: Comparison,
  requirement: TcxoRequirement,
  outcomes: Outcomes,
): Result {
  const { characteristic, sign, ageing, limit } = requirement;
  const quantity = characteristic === 'residual' ? 'residual' : 'slope';
  const counts = (changing: boolean): boolean =>
    quantity === 'residual' || changing === (characteristic === 'changingSlope');
  const pairs = comparison.windows
    .filter(({ changing }) => counts(changing))
    .map((window) => ({ ...window, total: window[quantity].value, oscillator: window.match[quantity] }));
  if (pairs.length === 0)
    return outcomes.open('The gradient test has no 18 successive bursts in this part of the profile.');

  const ownValues = (aheadS: number): number[] =>
    comparison.points
      .filter(({ timeS }) =>
        [timeS, timeS + aheadS].every((at) => counts(isChanging(at, comparison.makerCorners))),
      )
      .map((point) => point[quantity]);
  const stated = comparison.limits[characteristic];
  const makerLimit = sign < 0 && 'min' in stated ? stated.min : stated.max;
  // A maker may date a window by its start, so the last one before a ramp proves nothing against the steady limit.
  const beyond = ownValues(15 * MINUTE_S).find((value) => sign * value > sign * makerLimit);
  const lacking =
    beyond !== undefined
      ? `This TCXO's own value of ${rounded(beyond, 3)} is past its maker's limit of ${rounded(makerLimit, 3)}, so that limit bounds nothing.`
      : comparison.lacking;

  const resultOf = (method: string, row: Calculation): Result => {
    const { total, oscillator, beacon, withLimit, fiveYears } = row;
    const figures = Object.entries({
      measured: total,
      oscillator,
      'beacon alone': beacon,
      "maker's limit": makerLimit,
      together: withLimit,
      ageing: sign * ageing,
    });
    const excess = sign * fiveYears - limit;
    const allowance =
      excess > 0 && excess <= TCXO_ALLOWANCE
        ? ` The allowance of ${TCXO_ALLOWANCE} for a marginal case would cover this; it is not applied.`
        : '';
    const note = `${method}: ${figures.map(([name, value]) => `${name} ${rounded(value, 3)}`).join(', ')}.${allowance}`;
    const noise = pairs.find((pair) => pair.total === total)?.[quantity].noise ?? 0;
    const id = quantity === 'slope' ? 'meanSlope' : 'residualVariation';
    const sensitivity = Math.abs(total / withLimit);
    const budget = [
      ...captureNoise(noise),
      ...benchBudget(id, '', total, context.observations.setup.uncertainty),
    ].map(({ source, standard }) => ({ source, standard: standard && standard * sensitivity }));
    return outcomes.judged({ value: fiveYears, budget }, note, lacking);
  };

  const fast = resultOf(
    'Fast track',
    fastTrack(
      pairs.map(({ total }) => total),
      ownValues(0),
      requirement,
      makerLimit,
    ),
  );
  if (fast.verdict === 'pass') return fast;
  const worst = pointByPoint(pairs, requirement, makerLimit);
  const { timeS, celsius } = worst.match;
  return resultOf(
    `Point by point, worst at minute ${rounded(timeS / MINUTE_S, 0)} of the maker's table and ${rounded(celsius, 1)} °C`,
    worst,
  );
}
