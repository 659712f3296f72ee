import type { Result } from '../src/standards/result.js';
import { failedBursts, type Stage } from './stage.js';

/** The results that limit a single period. */
export function periodResults({ results }: Stage): Result[] {
  return results.filter(({ id }) => /^repetition(Min|Max)$|^(schedule|cancellation)\w*Period$/.test(id));
}

/** The bursts after which a failing period starts. */
export function failedPeriods(stage: Stage): Set<number> {
  return new Set(periodResults(stage).flatMap((result) => [...failedBursts(result)]));
}

/** Seconds from each burst, by its index, to the next. None where the bench may have missed one in between. */
export function periodsOf(stage: Stage): Map<number, number> {
  const periods = new Map<number, number>();
  const judged = periodResults(stage).filter((result) => result.value !== null);
  if (judged.length === 0) return periods;
  const shortestS = Math.min(...judged.map((result) => result.limit?.min ?? Infinity));
  const gaps = (stage.procedure?.events ?? []).filter((event) => event.type === 'gap');
  const sent = stage.entries.filter(({ burst }) => !burst.selfTest);
  sent.slice(1).forEach(({ burst: next }, place) => {
    const { index, burst } = sent[place];
    if (!burst.start || !next.start || burst.benchFault !== null || next.benchFault !== null) return;
    const [fromS, toS] = [burst.start.timeS, next.start.timeS];
    const deaf = gaps.some((gap) => gap.fromS < toS && gap.timeS > fromS);
    const watched = !deaf && (next.watchedSinceS ?? Infinity) <= fromS + shortestS;
    if (toS > fromS && (watched || toS - fromS < 2 * shortestS)) periods.set(index, toS - fromS);
  });
  return periods;
}
