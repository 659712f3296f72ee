import type { ObservedBurst } from '../assess/observations.js';
import { median } from '../dsp/statistics.js';
import { OVERLONG_S } from '../measure/power-edges.js';
import { withHonestTimes } from './losses.js';
import type { Source } from './source.js';

/** No beacon repeats faster than an ELT(DT), every 5 s. */
const SHORTEST_PERIOD_S = 4;
/** Audio recorders often stop some seconds after the squelch closes. */
const SQUELCHED_PERIOD_S = 30;
const SAME_BURST_S = 0.4;

/**
 * The bursts of all sources in the order of time. Those whose time cannot be placed among the others
 * lose it and come last, so that no period is made up.
 */
export function mergeInTime(sources: Source[], warnings: string[]): ObservedBurst[] {
  const anyMessage = sources.some(({ bursts }) => bursts.some((burst) => burst?.bits));
  const lists = sources.map((source) =>
    withHonestTimes(source, watched(source, anyMessage, warnings), warnings),
  );
  const all = lists.flat();
  const timelines = [
    all.filter(({ start }) => start?.dated),
    ...lists.map((bursts) => bursts.filter(({ start }) => start?.dated === false)),
  ].sort((a, b) => b.length - a.length);
  if (timelines[1].length > 0) {
    warnings.push(
      'Not every file says when it starts, so some bursts have no place in time. Record the series as one file, or as dated files.',
    );
  }
  const inOrder = timelines[0].sort((a, b) => timeOf(a) - timeOf(b));
  const placed = new Set(inOrder);
  return [...inOrder, ...all.filter((burst) => !placed.has(burst)).map(untimed)];
}

/** What could not be measured may have been a burst, so the watch starts again after it. */
function watched({ name, bursts }: Source, dropFragments: boolean, warnings: string[]): ObservedBurst[] {
  const kept = bursts.map((burst) => (burst && dropFragments && isFragment(burst) ? null : burst));
  const dropped = bursts.filter((burst, index) => burst !== kept[index]);
  if (dropped.length > 0) {
    warnings.push(
      `${name}: bursts that show neither message nor length are left out: ${dropped.length}. ${dropped[0]?.bitsDoubt ?? ''}`,
    );
  }
  let sinceS = -Infinity;
  return kept.flatMap((burst, index) => {
    if (burst === null) return [];
    if (kept[index - 1] === null && burst.start) sinceS = burst.start.timeS;
    return burst.watchedSinceS === null
      ? burst
      : { ...burst, watchedSinceS: Math.max(burst.watchedSinceS, sinceS) };
  });
}

/** Part of a burst, as at the end of a file: it would only keep the whole ones from passing. */
function isFragment({ bits, snrDb, values, bounds }: ObservedBurst): boolean {
  const { burstDuration } = values;
  const noLength =
    burstDuration === undefined || (bounds.burstDuration !== undefined && burstDuration < OVERLONG_S);
  return bits === null && snrDb !== null && noLength;
}

/** One beacon's bursts, without the times that no beacon can have had. */
export function withPlausibleTimes(bursts: ObservedBurst[], warnings: string[]): ObservedBurst[] {
  const timed = bursts.filter(({ start }) => start !== null);
  const periodsS = timed.slice(1).map((burst, index) => timeOf(burst) - timeOf(timed[index]));
  const isAudio = timed.every(({ bits, snrDb }) => bits !== null && snrDb === null);
  if (median(periodsS) < (isAudio ? SQUELCHED_PERIOD_S : timed[0]?.start?.dated ? 0 : SHORTEST_PERIOD_S)) {
    warnings.push(
      'The bursts follow each other so closely that the pauses seem to be cut out. Their times are not used.',
    );
    return bursts.map(untimed);
  }
  // Bursts cannot overlap, so these are one burst twice. A counter's reading stays, so that the series is of one instrument.
  const repeats = new Set(
    periodsS.flatMap((periodS, index) =>
      periodS < SAME_BURST_S ? timed[timed[index + 1].bits ? index + 1 : index] : [],
    ),
  );
  if (repeats.size > 0)
    warnings.push(`Bursts that two files both hold count once in the series: ${repeats.size}.`);
  return [...bursts.filter((burst) => !repeats.has(burst)), ...[...repeats].map(untimed)];
}

function timeOf({ start }: ObservedBurst): number {
  return start?.timeS ?? NaN;
}

function untimed(burst: ObservedBurst): ObservedBurst {
  return { ...burst, start: null, watchedSinceS: null };
}
