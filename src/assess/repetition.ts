import {
  periodStatistics,
  type Estimate,
  type PeriodStatistics,
  type SeriesPoint,
} from '../measure/series.js';
import { WINDOW_BURSTS } from '../standards/procedures.js';
import type { Result } from '../standards/result.js';
import { requirementFor } from '../standards/standard.js';
import { type Timed, type Trial } from './context.js';
import { burstTiming, REQUIRED_SHARE, Tally, type Reading } from './tally.js';
import { periodBetween, tooFewBursts, unbrokenRuns, unendedPeriod } from './timeline.js';

/**
 * Over 18 periods a truly uniform beacon strays past the limits on mean and deviation now and then, and a
 * day holds 1700 such windows. Over 54 the chance is negligible, so a series that long is judged on windows of 54.
 */
const LONG_WINDOW_PERIODS = 3 * WINDOW_BURSTS;

/** The shortest period that a beacon may settle to. */
export function shortestPeriodS({ standard, traits }: Trial): number {
  return requirementFor(
    standard,
    standard.schedule(traits) ? 'scheduleFinalPeriod' : 'repetitionMin',
    traits,
  )!.min!;
}

/** The periods of a beacon that has one nominal period. */
export function assessRepetition(trial: Trial): Result[] {
  const tallies = (['repetitionMin', 'repetitionMax', 'repetitionMean', 'repetitionDeviation'] as const).map(
    (id) => new Tally(trial, id),
  );
  const [shortest, longest, mean, deviation] = tallies;
  const runs = unbrokenRuns(trial, shortestPeriodS(trial));
  const longestRun = runs.reduce((most, run) => Math.max(most, run.length), 0);

  let periods = 0;
  for (const run of runs) {
    for (let i = 1; i < run.length; i++, periods++) {
      const period = periodBetween(run[i - 1], run[i]);
      shortest.add(period);
      longest.add(period);
    }
  }
  const unended = unendedPeriod(trial);
  if (unended) {
    longest.add(unended);
    longest.note('The beacon fell silent while the bench listened.');
  }

  const windowPeriods = longestRun > LONG_WINDOW_PERIODS ? LONG_WINDOW_PERIODS : WINDOW_BURSTS;
  for (const run of runs) {
    for (let first = 0; first + windowPeriods < run.length; first++) {
      const statistics = statisticsOf(run.slice(first, first + windowPeriods + 1));
      mean.add(statistics.mean);
      deviation.add(statistics.deviation);
    }
  }
  if (windowPeriods > WINDOW_BURSTS)
    for (const tally of [mean, deviation]) tally.note(`Over windows of ${windowPeriods} periods.`);

  const tooFew = tooFewBursts(trial, WINDOW_BURSTS + 1, longestRun);
  if (longestRun <= WINDOW_BURSTS) for (const tally of [mean, deviation]) tally.withhold(tooFew);
  if (periods < WINDOW_BURSTS) for (const tally of [shortest, longest]) tally.withhold(tooFew);
  const due = trial.bursts.length + trial.setAside.length - 1;
  if (trial.continuous && periods < REQUIRED_SHARE * due) {
    for (const tally of tallies)
      tally.withhold(`Only ${periods} of ${due} periods were watched from end to end.`);
  }
  return tallies.flatMap((tally) => tally.results());
}

/** Of the periods between successive bursts. */
export function statisticsOf(bursts: Timed[]): Record<keyof PeriodStatistics, Reading> {
  const { min, max, mean, deviation } = periodStatistics(bursts.map(pointOf));
  return {
    min: readingOf(bursts, min),
    max: readingOf(bursts, max),
    mean: readingOf(bursts, mean),
    deviation: readingOf(bursts, deviation),
  };
}

function pointOf({ burst: { start } }: Timed): Pick<SeriesPoint, 'timeS' | 'noise'> {
  return { timeS: start.timeS, noise: { timeS: start.uncertaintyS ?? 0 } };
}

function readingOf(bursts: Timed[], { value, noise }: Estimate): Reading {
  const known = bursts.every(({ burst }) => burst.start.uncertaintyS !== null);
  return {
    value,
    burst: bursts[0].index,
    lastBurst: bursts[bursts.length - 1].index,
    own: burstTiming(known ? noise : null),
  };
}
