import type { ObservedBurst } from '../assess/observations.js';
import { median } from '../dsp/statistics.js';
import type { Source } from './survey.js';

/** No beacon repeats faster than an ELT(DT), every 5 s. */
const SHORTEST_PERIOD_S = 4;

/**
 * The bursts of all sources in the order of time. Those whose time cannot be placed among the others
 * lose it and come last, so that no period is made up.
 */
export function mergeInTime(sources: Source[], notes: string[]): ObservedBurst[] {
  const timelines = new Map<Source | 'dated', ObservedBurst[]>();
  const bursts = sources.flatMap((source) => watched(source).map((burst) => ({ burst, source })));
  for (const { burst, source } of bursts.filter(({ burst }) => burst.start !== null)) {
    const key = burst.start?.dated ? 'dated' : source;
    if (!timelines.has(key)) timelines.set(key, []);
    timelines.get(key)?.push(burst);
  }
  const [longest = []] = [...timelines.values()].sort((a, b) => b.length - a.length);
  if (timelines.size > 1) {
    notes.push(
      'Not every file says when it starts, so some bursts have no place in time. Record the series as one file, or as dated files.',
    );
  }
  const placed = new Set(longest);
  return [
    ...longest.sort((a, b) => timeOf(a) - timeOf(b)),
    ...bursts.flatMap(({ burst }) => (placed.has(burst) ? [] : untimed(burst))),
  ];
}

/** Something that could not be measured may have been a burst, so the watch starts again after it. */
function watched({ bursts }: Source): ObservedBurst[] {
  let brokenAtS = -Infinity;
  return bursts.flatMap((burst, index) => {
    if (burst === null) return [];
    if (bursts[index - 1] === null && burst.start) brokenAtS = burst.start.timeS;
    return burst.watchedSinceS === null
      ? burst
      : { ...burst, watchedSinceS: Math.max(burst.watchedSinceS, brokenAtS) };
  });
}

/** One beacon's bursts, without the times that no beacon can have had. */
export function withPlausibleTimes(bursts: ObservedBurst[], notes: string[]): ObservedBurst[] {
  const timed = bursts.filter(({ start }) => start !== null);
  const periodsS = timed.slice(1).map((burst, index) => timeOf(burst) - timeOf(timed[index]));
  if (!timed[0]?.start?.dated && median(periodsS) < SHORTEST_PERIOD_S) {
    notes.push(
      'The bursts follow each other faster than any beacon sends them, so the pauses have been cut out and their times are not used.',
    );
    return bursts.map(untimed);
  }
  return bursts;
}

function timeOf({ start }: ObservedBurst): number {
  return start?.timeS ?? NaN;
}

function untimed(burst: ObservedBurst): ObservedBurst {
  return { ...burst, start: null, watchedSinceS: null };
}
